"""TI ADS1115, a 16-bit ADC on I2C (data sheet SBAS444D). Inputs: AIN0/AIN1 and AIN2/AIN3."""

from seebeck.chips.adc import MAIN, Adc
from seebeck.chips.base import NOT_READY, Job, require
from seebeck.chips.buses import I2cDevice
from seebeck.compat import const
from seebeck.fixed_point import signed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

_CONVERSION = const(0)
_CONFIG = const(1)
_OS = const(0x8000)  # written: start; read: idle
_MUX_AIN2_AIN3 = const(0x3000)
_SINGLE_SHOT_256_MV = const(0x0B03)  # comparator off
# By phase: 8, 64 and 860 samples a second. The oscillator may be 10 % slow.
_DR = const(b"\x00\x60\xe0")
_WAIT_MS = (140, 18, 2)


class ADS1115(Adc):
    inputs = 2
    input_ms = sum(_WAIT_MS) + 12

    def __init__(self, i2c: "I2C", address: int = 0x48) -> None:
        super().__init__(16, 256_000_000)
        self.i2c = i2c
        self.address = address
        self._bus = I2cDevice(i2c, address)
        self._config = 0

    def _set_up(self) -> int:
        self._config = _SINGLE_SHOT_256_MV  # other code may have left it converting continuously
        self._bus.write(_CONFIG, self._config)
        return 0 if self._is_idle() else _WAIT_MS[MAIN]

    def _begin(self, job: Job) -> int:
        # A start is ignored while a conversion runs, and that one's result would pass for ours.
        return self._measure(job.source) if self._is_idle() else NOT_READY

    def _start(self, source: int, phase: int) -> int:
        self._config = _SINGLE_SHOT_256_MV | source * _MUX_AIN2_AIN3 | _DR[phase]
        self._bus.write(_CONFIG, self._config | _OS)
        return _WAIT_MS[phase]

    def _code(self) -> int | None:
        if not self._is_idle():
            return None
        code = self._bus.read(_CONVERSION)
        # A glitch that spoils both reads spoils the configuration between them too.
        require(self._is_idle() and self._bus.read(_CONVERSION) == code)
        return signed(code, 16)

    def _is_idle(self) -> bool:
        config = self._bus.read(_CONFIG)
        require(config & ~_OS == self._config)  # a chip that has reset looks idle too
        return config >= _OS
