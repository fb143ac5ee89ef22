"""Microchip MCP9800, a temperature sensor on I2C (data sheet DS21909)."""

from seebeck.chips.base import Chip, Job, require
from seebeck.chips.buses import I2cDevice
from seebeck.compat import const
from seebeck.fixed_point import millicelsius_of
from seebeck.reading import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

_T_AMBIENT = const(0x00)
_CONFIG = const(0x01)
_T_HYST = const(0x02)
_T_SET = const(0x03)
_UNUSED_IN_A_LIMIT = const(0x7F)
_CONTINUOUS_12_BITS = const(0x60)  # a reset goes back to 9 bits, and reads 0 °C at first
_FIRST_CONVERSION_MS = const(680)  # the 9-bit one under way, then a 12-bit one


class MCP9800(Chip):
    """Converts all the time, so a result is up to one conversion old."""

    cold_ms = 5

    def __init__(self, i2c: "I2C", address: int = 0x48) -> None:
        super().__init__()
        self._bus = I2cDevice(i2c, address)

    def _set_up(self) -> int:
        # It has no ID, and other code may have changed its limits. Their unused bits, and then a
        # configuration of one byte, tell it from the other chips at these addresses.
        require(not (self._bus.read(_T_HYST) | self._bus.read(_T_SET)) & _UNUSED_IN_A_LIMIT)
        self._bus.write(_CONFIG, _CONTINUOUS_12_BITS, 1)
        return _FIRST_CONVERSION_MS

    def _resume(self, job: Job) -> str:
        code = self._bus.read_guarded(_T_AMBIENT, _CONFIG, _CONTINUOUS_12_BITS, 1)
        job.cold_millicelsius = millicelsius_of(code, 16, 8)
        return OK
