"""Microchip MCP9808, a temperature sensor on I2C (data sheet DS20005095B)."""

from seebeck.chips.base import Chip, Job, require
from seebeck.chips.buses import I2cDevice
from seebeck.compat import const
from seebeck.fixed_point import millicelsius_of
from seebeck.reading import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

_CONFIG = const(0x01)
_T_UPPER = const(0x02)
_T_AMBIENT = const(0x05)
_MANUFACTURER_ID = const(0x06)
_DEVICE_ID = const(0x07)
_RESOLUTION = const(0x08)
# After a reset the chip reads 0 °C with no flag. A marker in an unused limit shows the reset.
_MARKER = const(0x0A54)
# If other code has locked the limits, the lock does as well: only a reset clears it.
_WINDOW_LOCK = const(0x0040)
_LOCK_SHUTDOWN_AND_UNUSED = const(0xF940)
_FIRST_CONVERSION_MS = const(500)  # 250 ms is typical, and no maximum is given


class MCP9808(Chip):
    """Converts all the time, so a result is up to one conversion old."""

    cold_ms = 5

    def __init__(self, i2c: "I2C", address: int = 0x18) -> None:
        super().__init__()
        self._bus = I2cDevice(i2c, address)
        self._is_locked = False

    def _set_up(self) -> int:
        bus = self._bus
        require(bus.read(_MANUFACTURER_ID) == 0x0054 and bus.read(_DEVICE_ID) >> 8 == 0x04)
        bus.write(_CONFIG, 0)
        bus.write(_RESOLUTION, 3, 1)
        bus.write(_T_UPPER, _MARKER)
        self._is_locked = bus.read(_CONFIG) & _LOCK_SHUTDOWN_AND_UNUSED == _WINDOW_LOCK
        return _FIRST_CONVERSION_MS

    def _resume(self, job: Job) -> str:
        bus = self._bus
        if self._is_locked:
            code = bus.read_guarded(_T_AMBIENT, _CONFIG, _WINDOW_LOCK, 2, _LOCK_SHUTDOWN_AND_UNUSED)
        else:
            code = bus.read_guarded(_T_AMBIENT, _T_UPPER, _MARKER)
        job.cold_millicelsius = millicelsius_of(code, 13, 4)  # the top three bits are flags
        return OK
