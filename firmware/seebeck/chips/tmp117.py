"""TI TMP117, a temperature sensor on I2C (data sheet SNOSD82B)."""

from seebeck.chips.base import NOT_READY, Chip, Job, require
from seebeck.chips.buses import I2cDevice
from seebeck.compat import const
from seebeck.fixed_point import millicelsius_of
from seebeck.reading import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

_TEMP_RESULT = const(0x00)
_CONFIGURATION = const(0x01)
_EEPROM_UNLOCK = const(0x04)
_TEMP_OFFSET = const(0x07)
_DEVICE_ID = const(0x0F)
_DATA_READY = const(0x2000)
_ONE_SHOT = const(0x0C20)  # averaging eight conversions
_SETTINGS = const(0x07FC)  # less the bit that tells one-shot from the shutdown that ends it
_NO_DATA_YET = const(0x8000)
_CONVERSION_MS = const(140)


class TMP117(Chip):
    cold_ms = _CONVERSION_MS + 5

    def __init__(self, i2c: "I2C", address: int = 0x48) -> None:
        super().__init__()
        self._bus = I2cDevice(i2c, address)

    def _set_up(self) -> int:
        require(self._bus.read(_DEVICE_ID) & 0x0FFF == 0x0117)
        self._bus.write(_EEPROM_UNLOCK, 0)  # left unlocked, every write would wear the EEPROM
        return 2  # it loads its EEPROM after a reset

    def _begin(self, job: Job) -> int:
        self._bus.write(_TEMP_OFFSET, 0)  # any reset loads what an earlier owner stored
        self._bus.write(_CONFIGURATION, _ONE_SHOT)
        self._bus.read(_CONFIGURATION)  # clears a ready flag left from an earlier conversion
        return _CONVERSION_MS

    def _resume(self, job: Job) -> int | str:
        bus = self._bus
        config = bus.read(_CONFIGURATION)
        require(config & _SETTINGS == _ONE_SHOT & _SETTINGS)
        if not config & _DATA_READY:
            return NOT_READY
        code = bus.read(_TEMP_RESULT)
        require(code != _NO_DATA_YET and bus.read(_CONFIGURATION) & _SETTINGS == config & _SETTINGS)
        require(bus.read(_TEMP_OFFSET) == 0 and bus.read(_TEMP_RESULT) == code)
        job.cold_millicelsius = millicelsius_of(code, 16, 7)
        return OK
