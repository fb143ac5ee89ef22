"""Maxim MAX31856, a thermocouple converter on SPI (data sheet revision 0)."""

from seebeck.chips.base import COLD, NOT_READY, Chip, Job, check_span, require
from seebeck.chips.buses import SpiDevice
from seebeck.compat import const
from seebeck.fixed_point import factor, millicelsius_of, scale, signed
from seebeck.reading import COLD_JUNCTION, OK, OPEN, OVER_RANGE, SHORT, UNDER_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import SPI, Pin

_WRITE_CR0 = const(0x80)
_ONE_SHOT = const(0x40)
_OCFAULT = const(0x10)  # for leads under 5 kΩ. The reset value never finds an open probe.
_CJ_OFF = const(0x08)
_TYPES = const("BEJKNRST")
# Nothing says when the one-shot bit clears, so a marker in the cold-junction register shows
# whether a conversion has taken place. This writes it, and no offset.
_WRITE_MARKER = const(b"\x89\x00\xc0\x00")
_MARKER = const(0xC000)
_COLD_CLAMP = const(0x7FFC)
_READ_ALL = bytes(17)
_CJ_RANGE = const(0x80)
_TC_RANGE = const(0x40)
_OVUV = const(0x02)
_OPEN = const(0x01)
_RATED_CODE = const(1 << 17)  # half of what the register can hold
_MS_AT_50_HZ = const(200)  # with the open test
_MS_AT_60_HZ = const(170)


class MAX31856(Chip):
    """Measures the voltage, unless `linearise` asks for the chip's own temperature."""

    inputs = 1
    input_ms = cold_ms = _MS_AT_50_HZ + 5
    cold_comes_with_input = True

    def __init__(self, spi: "SPI", cs: "Pin", gain: int = 8, linearise: bool = False) -> None:
        if gain not in (8, 32):
            raise ValueError("gain must be 8 or 32")
        super().__init__()
        self._bus = SpiDevice(spi, cs, 1)
        self._gain = gain
        self._linearise = linearise
        self._step = factor(625_000_000, gain * _RATED_CODE)
        self._command = bytearray((_WRITE_CR0, 0, 0))
        self._registers = bytearray(len(_READ_ALL))
        self._second_registers = bytearray(len(_READ_ALL))

    def check_type(self, letter: str, highest_nanovolts: int) -> None:
        if not self._linearise:
            check_span(letter, highest_nanovolts, 625_000_000 // self._gain)
        elif letter not in _TYPES:
            raise ValueError("type %s is not one of the chip's own: turn linearise off" % letter)

    def _begin(self, job: Job) -> int:
        command, is_50_hz = self._command, self.mains_hz == 50
        command[1] = _OCFAULT | _CJ_OFF | is_50_hz
        command[2] = _TYPES.find(job.type) if self._linearise else 8 if self._gain == 8 else 12
        self._bus.transfer(command, None)
        self._bus.transfer(_WRITE_MARKER, None)
        command[1] = _OCFAULT | _ONE_SHOT | is_50_hz
        self._bus.transfer(command, None)
        return _MS_AT_50_HZ if is_50_hz else _MS_AT_60_HZ

    def _resume(self, job: Job) -> int | str:
        registers = self._read(self._registers)
        cold = registers[11] << 8 | registers[12]
        code = signed((registers[13] << 16 | registers[14] << 8 | registers[15]) >> 5, 19)
        faults = registers[16]
        is_busy = registers[1] & _ONE_SHOT or cold == _MARKER
        if faults & _OVUV:  # which also suspends conversions
            self._read(registers)  # unless it was the line that failed
            return SHORT
        if is_busy:
            return NOT_READY
        # The settings come before the data, so only a second frame vouches for the first.
        again = self._read(self._second_registers)
        again[15] = again[15] & 0xE0 | registers[15] & 0x1F  # those five bits are undefined
        again[0] = registers[0]
        require(again == registers)
        if cold != _COLD_CLAMP:
            job.cold_millicelsius = millicelsius_of(cold, 16, 8)
        if job.source == COLD:
            return OK
        if faults & _OPEN:
            return OPEN
        if not self._linearise:
            job.nanovolts = scale(code, self._step)
            return OK if abs(code) < _RATED_CODE - 1 else OVER_RANGE if code > 0 else UNDER_RANGE
        if faults & _CJ_RANGE:
            return COLD_JUNCTION
        job.hot_millicelsius = hot = millicelsius_of(code, 19, 7)
        if faults & _TC_RANGE:  # clamped: every type's ends lie on either side of 300 °C
            return OVER_RANGE if hot > 300_000 else UNDER_RANGE
        return OK

    def _read(self, registers: bytearray) -> bytearray:
        """Each register at its address plus one."""
        command = self._command
        self._bus.transfer(_READ_ALL, registers)
        require(registers[1] | _ONE_SHOT == command[1] and registers[2] == command[2])
        return registers
