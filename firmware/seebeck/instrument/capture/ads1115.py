"""Capture on the ADS1115 (data sheet SBAS444D).

With time to spare, it waits for the ready flag, reads, and starts. At high rates the bus is too
slow for that, so it starts first, and reads the last result while the next is being made.
"""

from seebeck.chips.ads1115 import ADS1115
from seebeck.chips.base import require
from seebeck.chips.buses import I2cDevice
from seebeck.compat import const, time
from seebeck.instrument.capture.ads111x import Ads111x
from seebeck.instrument.capture.converter import INPUT, Converter, Stalled, sleep_until

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.capture.plan import Plan

_CONVERSION = const(0)
_CONFIG = const(1)
_HIGH_THRESHOLD = const(3)
_OS = const(0x8000)
_COMPARATOR_OFF = const(0x03)
_CANARY = const(0x5A69)  # in a register that has no use, and that only a reset changes
_BITS_BETWEEN_CONVERSIONS = const(171)
_CODE_BETWEEN_CONVERSIONS_US = const(300)
_LONGER_US = const(4)


class FastADS1115(Ads111x):
    has_sensor = False

    def __init__(self, chip: "ADS1115", plan: "Plan") -> None:
        bus_us = _BITS_BETWEEN_CONVERSIONS * 1_000_000 // plan.bus_hz + _CODE_BETWEEN_CONVERSIONS_US
        super().__init__(plan.input, plan.rate, bus_us, _COMPARATOR_OFF)
        self._is_pressed &= plan.has_fast_bus
        self._bus = I2cDevice(chip.i2c, chip.address)
        # At the highest rates there is no time to go through `_bus`.
        self._write, self._read_into = chip.i2c.writeto, chip.i2c.readfrom_mem_into
        self._address = chip.address
        self._word = bytearray(2)
        self._frames = {
            source: bytes((_CONFIG, config >> 8, config & 0xFF))
            for source, config in self._configs.items()
        }
        self._config = self._code = 0
        self._starts_first = self._may_not_have_started = False

    def tune(self) -> None:
        Ads111x.tune(self)
        # One that fails every trial, as the faster ADS1015 does, would show the wrong result.
        self._starts_first = self.spacing_us < self.safe_spacing_us

    def await_idle(self) -> None:
        sleep_until(self.ready_us)
        while not self._is_idle():
            if time.ticks_diff(time.ticks_us(), self.ready_us) > 10_000 and not self._is_idle():
                raise Stalled

    def _try_early(self) -> int | None:
        self._starts_first = True
        code = self.exchange(INPUT, self.ready_us)
        self._starts_first = self._may_not_have_started = False
        self.spacing_us = self.safe_spacing_us
        return code

    def _set_up(self) -> None:
        self._starts_first = self._may_not_have_started = False
        self._bus.write(_HIGH_THRESHOLD, _CANARY)
        self._config = self._configs[INPUT]
        self._bus.write(_CONFIG, self._config & ~_OS)

    def _begin(self, source: int) -> None:
        if not self._starts_first:
            self.await_idle()
            self._code = self._bus.read(_CONVERSION)
            require(self._is_idle())
        self._config = self._configs[source]
        if self._write(self._address, self._frames[source]) != 3:
            raise OSError

    def _result(self) -> int | None:
        if not self._starts_first:
            return (self._code ^ 0x8000) - 0x8000
        word = self._word
        self._read_into(self._address, _CONVERSION, word)
        code = word[0] << 8 | word[1]
        is_spoilt, self._may_not_have_started = self._may_not_have_started, False
        if not code:  # as after a reset, which the write has hidden
            require(self._bus.read(_HIGH_THRESHOLD) == _CANARY)
        elif self._is_idle():  # the start came too soon, or the read too late
            self._may_not_have_started = is_spoilt = True
            if time.ticks_diff(time.ticks_us(), self.ready_us) < 0:
                self.spacing_us += _LONGER_US
        return None if is_spoilt else (code ^ 0x8000) - 0x8000

    def _is_idle(self) -> bool:
        word = self._word
        self._read_into(self._address, _CONFIG, word)
        config = word[0] << 8 | word[1]
        if config | _OS != self._config:
            raise OSError
        return config >= _OS


def create(plan: "Plan") -> Converter:
    assert isinstance(plan.chip, ADS1115)
    return FastADS1115(plan.chip, plan)
