"""Maxim DS18B20, a temperature sensor on 1-Wire (data sheet revision 4).

Most that are sold are copies (github.com/cpetrich/counterfeit_DS18B20). Their reserved bytes
differ, some keep to 12 bits, one shows that it is busy 1 ms late and one never does, and one takes
523 ms at any resolution, which the retries cover.
"""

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
_12_BITS = const(0x7F)
_FAILED_CONVERSION = const(0x07FE)
_POWER_ON_CODE = const(0x0550)
_BUSY_SLOTS = const(20)  # of at least 60 µs
_CONVERSION_MS = const(375)


class DS18B20(Chip):
    """Alone on its pin, and powered by a wire of its own. A read holds the processor for 8 ms."""

    cold_ms = _CONVERSION_MS + 20

    def __init__(self, onewire: "OneWire") -> None:
        super().__init__()
        self._onewire = onewire
        self._scratchpad = bytearray(9)
        self._shows_busy = self._has_converted = False

    def _set_up(self) -> int:
        self._command(_WRITE_SCRATCHPAD)
        self._onewire.write(_SETTINGS)
        self._shows_busy = self._has_converted = False
        return 0

    def _begin(self, job: Job) -> int:
        self._command(_CONVERT_T)
        for _ in range(_BUSY_SLOTS):
            if not self._onewire.readbit():  # busy, so it has heard
                self._shows_busy = True
                return _CONVERSION_MS
        require(not self._shows_busy)
        return _CONVERSION_MS

    def _resume(self, job: Job) -> int | str:
        if not self._onewire.readbit():
            return NOT_READY
        scratchpad = self._scratchpad
        self._command(_READ_SCRATCHPAD)
        self._onewire.readinto(scratchpad)
        require(not self._onewire.crc8(scratchpad))
        require(scratchpad[2] == _SETTINGS[0] and scratchpad[3] == _SETTINGS[1])
        code = scratchpad[1] << 8 | scratchpad[0]
        require(code & ~1 != _FAILED_CONVERSION)
        if scratchpad[4] != _12_BITS:
            # The copy that is never busy keeps to 12 bits, so this is not that one.
            require(scratchpad[4] == _SETTINGS[2] and self._shows_busy)
            code &= ~1  # undefined at 11 bits
        require(self._shows_busy or self._has_converted or code != _POWER_ON_CODE)
        self._has_converted = True
        job.cold_millicelsius = millicelsius_of(code, 16, 4)
        return OK

    def _command(self, command: int) -> None:
        require(self._onewire.reset())
        self._onewire.writebyte(_SKIP_ROM)
        self._onewire.writebyte(command)
