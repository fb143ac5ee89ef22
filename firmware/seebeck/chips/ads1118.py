"""TI ADS1118, a 16-bit ADC on SPI (data sheet SBAS457F). Inputs: AIN0/AIN1 and AIN2/AIN3."""

from seebeck.chips.adc import GLANCE, MAIN, Adc
from seebeck.chips.base import COLD, require
from seebeck.chips.buses import SpiDevice
from seebeck.compat import const
from seebeck.fixed_point import signed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import SPI, Pin

_SS = const(0x8000)
_MUX_AIN2_AIN3 = const(0x3000)
_SINGLE_SHOT_256_MV = const(0x0B0A)  # with the pull-up on, and the bits that allow a write
# Against ground. The bias holds a pin near mid-supply, a code that no probe or die can give.
_SINGLE_SHOT_AIN0_2_V = const(0x450A)
_SINGLE_SHOT_AIN2_2_V = const(0x650A)
_TS_MODE = const(0x0010)
_ECHOED = const(0x7FF8)  # bit 0 has been seen to vary, and the NOP bits to read 00
_NO_WRITE = const(b"\x00\x00\x00\x00")
# By phase: 8, 64 and 860 samples a second. The oscillator may be 10 % slow.
_DR = const(b"\x00\x60\xe0")
_WAIT_MS = (140, 18, 2)


class ADS1118(Adc):
    inputs = 2
    input_ms = sum(_WAIT_MS) + 14
    cold_ms = _WAIT_MS[MAIN] + 14
    _witnesses = 2
    _margin_shift = 15  # any difference, as grounded pins are all that a die near 0 °C may have
    sensor_shift = 2

    def __init__(self, spi: "SPI", cs: "Pin") -> None:
        super().__init__(16, 256_000_000)
        self.bus = SpiDevice(spi, cs, 1)
        self._command = bytearray(4)
        self._reply = bytearray(4)
        self._config = 0

    def _set_up(self) -> int:
        # A start is ignored while a conversion runs, and there is no telling whether one does.
        return super()._set_up() + _WAIT_MS[MAIN]

    def _start(self, source: int, phase: int) -> int:
        if phase == GLANCE + 1:
            config = _SINGLE_SHOT_AIN2_2_V if source == 1 else _SINGLE_SHOT_AIN0_2_V
        elif phase == GLANCE + 2 and source == COLD:
            config = _SINGLE_SHOT_AIN2_2_V
        elif phase == GLANCE + 2 or source == COLD:
            config = _SINGLE_SHOT_256_MV | _TS_MODE
        else:
            config = _SINGLE_SHOT_256_MV | source * _MUX_AIN2_AIN3
        phase = min(phase, GLANCE)
        config |= _DR[phase]
        self._config = config & _ECHOED
        self._command[0] = (config | _SS) >> 8
        self._command[1] = config & 0xFF | 1
        self._exchange(self._command)
        return _WAIT_MS[phase]

    def _code(self) -> int:
        # The echo comes after the data, so only a second frame vouches for the start of the first.
        code = self._exchange(_NO_WRITE)
        require(self._exchange(_NO_WRITE) == code)
        return signed(code, 16)

    def _exchange(self, sent: bytes | bytearray) -> int:
        reply = self._reply
        self.bus.transfer(sent, reply)
        require((reply[2] << 8 | reply[3]) & _ECHOED == self._config)
        return reply[0] << 8 | reply[1]
