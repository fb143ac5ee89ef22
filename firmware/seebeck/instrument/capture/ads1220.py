"""Capture on the ADS1220 (data sheet SBAS501C), in its turbo mode."""

from seebeck.chips.ads1220 import ADS1220
from seebeck.chips.base import COLD, require
from seebeck.compat import const, time
from seebeck.instrument.capture.converter import INPUT, WITNESS, Converter, slowest_that_fits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.capture.plan import Plan

_SHORTED = const(2)
_RESET = const(b"\x06")
# RDATA between two RREGs of registers 0 and 1, then WREG of both, then START.
_FRAME = const(b"\x21\x00\x00\x10\x00\x00\x00\x21\x00\x00\x41\x00\x00\x08")
_BITS_FROM_DATA_TO_START = const(88)
_TURBO = const(0x10)
_TS = const(0x02)
# By rate code: a single shot, in cycles of 4.096 MHz. The oscillator may be 2 % slow.
_CYCLES = (102_434, 45_618, 23_122, 11_890, 6290, 3506, 2130)
_WAKE_UP_US = const(60)
_OFFSET_US = const(20_000)  # averaged for so long


class FastADS1220(Converter):
    def __init__(self, chip: "ADS1220", input: int, rate: int, bus_hz: int) -> None:
        extra_us = _WAKE_UP_US + _BITS_FROM_DATA_TO_START * 1_000_000 // bus_hz
        spacings_us = [cycles * 1021 // 4096 + extra_us for cycles in _CYCLES]
        rate_code = slowest_that_fits(spacings_us, rate)
        super().__init__(spacings_us[rate_code])
        self._chip = chip
        self._transfer = chip.bus.transfer
        mode, mux = rate_code << 5 | _TURBO, 0x50 * input
        self._frames = {
            source: _FRAME[:11] + bytes((mux_bits | chip.gain_bits, mode | sensor)) + _FRAME[13:]
            for source, mux_bits, sensor in (
                (INPUT, mux, 0),
                (COLD, mux, _TS),
                (WITNESS, 0xD0, 0),  # a quarter of the supply
                (_SHORTED, 0xE0, 0),
            )
        }
        self._reply = bytearray(len(_FRAME))
        self._earlier = self._latest = self._frames[WITNESS]

    def tune(self) -> None:
        count = 1 + _OFFSET_US // self.spacing_us
        self._exchange_slowly(_SHORTED)
        total = sum(self._exchange_slowly(_SHORTED) for _ in range(count))
        self.offset_code = (total + count // 2) // count
        require(abs(self.offset_code) < self._chip.top_code >> 6)

    def _set_up(self) -> None:
        self._transfer(_RESET, None)
        time.sleep_us(100)
        self._latest = self._frames[WITNESS]
        self._transfer(self._latest, None)
        self.ready_us = time.ticks_add(time.ticks_us(), self.spacing_us)

    def _begin(self, source: int) -> None:
        self._earlier = self._latest
        self._latest = frame = self._frames[source]
        self._transfer(frame, self._reply)

    def _result(self) -> int:
        reply, sent = self._reply, self._earlier
        require(reply[1] == reply[8] == sent[11] and reply[2] == reply[9] == sent[12])
        return ((reply[4] ^ 0x80) << 16 | reply[5] << 8 | reply[6]) - 0x80_0000


def create(plan: "Plan") -> Converter:
    assert isinstance(plan.chip, ADS1220)
    return FastADS1220(plan.chip, plan.input, plan.rate, plan.bus_hz)
