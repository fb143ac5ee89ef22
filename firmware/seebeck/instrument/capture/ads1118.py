"""Capture on the ADS1118 (data sheet SBAS457F)."""

from seebeck.chips.ads1118 import ADS1118
from seebeck.chips.base import COLD, require
from seebeck.compat import const, time
from seebeck.instrument.capture.ads111x import Ads111x
from seebeck.instrument.capture.converter import INPUT, WITNESS, Converter

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.capture.plan import Plan

_PULL_UP_AND_WRITE = const(0x0B)
_TS_MODE = const(0x10)
_ECHOED = const(0x7FF8)
_NO_WRITE = const(b"\x00\x00\x00\x00")
_BITS_FROM_DATA_TO_START = const(16)


class FastADS1118(Ads111x):
    still_ms = 1000  # a test costs a sample at high rates, so the cold junction's serves

    def __init__(self, chip: "ADS1118", input: int, rate: int, bus_hz: int) -> None:
        bus_us = _BITS_FROM_DATA_TO_START * 1_000_000 // bus_hz
        super().__init__(input, rate, bus_us, _PULL_UP_AND_WRITE)
        self._transfer = chip.bus.transfer
        self._configs[COLD] = self._configs[INPUT] | _TS_MODE
        self._frames = {
            source: bytes((config >> 8, config & 0xFF, 0, 0))
            for source, config in self._configs.items()
        }
        self._before = bytearray(4)
        self._reply = bytearray(4)
        self._earlier = self._latest = WITNESS

    def _set_up(self) -> None:
        self._latest = WITNESS
        self._transfer(self._frames[WITNESS], None)
        self.ready_us = time.ticks_add(time.ticks_us(), self.safe_spacing_us)

    def _begin(self, source: int) -> None:
        self._transfer(_NO_WRITE, self._before)  # a write would hide that the chip has reset
        self._transfer(self._frames[source], self._reply)
        self._earlier, self._latest = self._latest, source

    def _result(self) -> int:
        before, reply, configs = self._before, self._reply, self._configs
        differences = (before[2] << 8 | before[3]) ^ configs[self._earlier]
        differences |= (reply[2] << 8 | reply[3]) ^ configs[self._latest]
        require(not differences & _ECHOED)
        return ((reply[0] ^ 0x80) << 8 | reply[1]) - 0x8000


def create(plan: "Plan") -> Converter:
    assert isinstance(plan.chip, ADS1118)
    return FastADS1118(plan.chip, plan.input, plan.rate, plan.bus_hz)
