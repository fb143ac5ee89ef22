"""Maxim DS18B20, a temperature sensor on 1-Wire (data sheet revision 4)."""

from seebeck.chips.base import NOT_READY, Chip, Job, require
from seebeck.compat import const
from seebeck.fixed_point import millicelsius_of
from seebeck.reading import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from onewire import OneWire

_SKIP_ROM = const(0xCC)
_CONVERT_T = const(0x44)
_WRITE_SCRATCHPAD = const(0x4E)
_READ_SCRATCHPAD = const(0xBE)
# Two alarm limits and 11 bits. A reset replaces them from the EEPROM, which gives away the
# power-on temperature whatever that is: 85 °C on genuine parts, 25 °C on some copies.
_SETTINGS = const(b"\x5a\xa5\x5f")
_FAILED_CONVERSION = const(0x07FE)
_CONVERSION_MS = const(375)


class DS18B20(Chip):
    """Alone on its pin, and powered by a wire of its own. A read holds the processor for 8 ms."""

    cold_ms = _CONVERSION_MS + 20

    def __init__(self, onewire: "OneWire") -> None:
        super().__init__()
        self._onewire = onewire
        self._scratchpad = bytearray(9)
        self._settings = memoryview(self._scratchpad)[2:5]

    def _set_up(self) -> int:
        self._command(_WRITE_SCRATCHPAD)
        self._onewire.write(_SETTINGS)
        return 0

    def _begin(self, job: Job) -> int:
        self._command(_CONVERT_T)
        require(not self._onewire.readbit())  # busy, so it has heard
        return _CONVERSION_MS

    def _resume(self, job: Job) -> int | str:
        if not self._onewire.readbit():
            return NOT_READY
        scratchpad = self._scratchpad
        self._command(_READ_SCRATCHPAD)
        self._onewire.readinto(scratchpad)
        code = scratchpad[1] << 8 | scratchpad[0] & 0xFE  # the last bit is undefined at 11 bits
        require(not self._onewire.crc8(scratchpad) and self._settings == _SETTINGS)
        require(code != _FAILED_CONVERSION and scratchpad[5] == 0xFF)
        job.cold_millicelsius = millicelsius_of(code, 16, 4)
        return OK

    def _command(self, command: int) -> None:
        require(self._onewire.reset())
        self._onewire.writebyte(_SKIP_ROM)
        self._onewire.writebyte(command)
