"""Microchip MCP9600, a thermocouple converter on I2C (data sheet DS20005426H)."""

from seebeck.chips.base import COLD, NOT_READY, Chip, Job, require
from seebeck.chips.buses import I2cDevice
from seebeck.compat import const
from seebeck.fixed_point import millicelsius_of, signed
from seebeck.reading import OK, OPEN, OVER_RANGE, SHORT, UNDER_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

_HOT_JUNCTION = const(0x00)
_COLD_JUNCTION = const(0x02)
_RAW_ADC = const(0x03)
_STATUS = const(0x04)
_SENSOR_CONFIG = const(0x05)
_DEVICE_CONFIG = const(0x06)
_ALERT_4_LIMIT = const(0x13)
_DEVICE_ID = const(0x20)
_TH_UPDATE = const(0x40)
_SHORT_CIRCUIT = const(0x20)
_INPUT_RANGE = const(0x10)
_MCP9601_ID = const(0x41)
# After a reset the settings look like type K's. A marker in an unused limit shows the reset.
_MARKER = const(0x8A54)  # and is no temperature, should it be read in place of one
_MARKER_AS_READ = (_MARKER, 0x8A8A)  # see _word
_TYPES = const("KJTNSEBR")
_LOWEST_CELSIUS = (-200, -150, -200, -150, 250, -200, 1000, 250)  # that it is specified for
_CONVERSION_MS = const(340)  # typical; no maximum is given
_SETTLING_MS = const(510)
_REREADS = const(6)


class MCP9600(Chip):
    """Uses its own temperature, as the scale of its raw voltage is unconfirmed."""

    inputs = 1
    input_ms = cold_ms = _SETTLING_MS + 20
    cold_comes_with_input = True

    def __init__(self, i2c: "I2C", address: int = 0x60) -> None:
        super().__init__()
        self._bus = I2cDevice(i2c, address)
        self._type_code = 0
        self._finds_open = self._is_settling = False

    def check_type(self, letter: str, highest_nanovolts: int) -> None:
        if letter not in _TYPES:
            raise ValueError("type %s will not do: this chip measures %s" % (letter, _TYPES))

    def _set_up(self) -> int:
        identity = self._bus.read(_DEVICE_ID, 1)
        require(identity | 1 == _MCP9601_ID)
        self._finds_open = identity == _MCP9601_ID
        self._bus.write(_DEVICE_CONFIG, 0, 1)
        self._bus.write(_ALERT_4_LIMIT, _MARKER)
        self._type_code = -1
        return 0

    def _begin(self, job: Job) -> int:
        if self._type_code < 0 or (job.source != COLD and _TYPES.find(job.type) != self._type_code):
            self._type_code = _TYPES.find(job.type)
            self._bus.write(_SENSOR_CONFIG, self._type_code << 4, 1)
            self._await_update()
            self._is_settling = True  # the conversion under way is of the old type
            return _SETTLING_MS
        return self._await_update()

    def _await_update(self) -> int:
        self._is_settling = False
        # A line that is held low swallows a write, and passes for its acknowledge.
        self._vouched_for(0)
        self._bus.write(_STATUS, 0, 1)
        require(self._vouched_for(self._bus.read(_SENSOR_CONFIG, 1)) == self._type_code << 4)
        return _CONVERSION_MS

    def _resume(self, job: Job) -> int | str:
        self._vouched_for(0)
        flags = self._vouched_for(self._bus.read(_STATUS, 1))
        if self._is_settling:
            has_converted = flags & (_TH_UPDATE | _INPUT_RANGE | _SHORT_CIRCUIT * self._finds_open)
            return self._await_update() if has_converted else NOT_READY
        # Out of range, the hot junction freezes, and on early chips the cold junction too.
        if flags & _SHORT_CIRCUIT and self._finds_open:
            return SHORT
        if flags & _INPUT_RANGE:
            return self._out_of_range()
        if not flags & _TH_UPDATE:
            return NOT_READY
        cold = self._word(_COLD_JUNCTION)
        hot = millicelsius_of(self._word(_HOT_JUNCTION), 16, 4)
        if self._word(_COLD_JUNCTION) != cold:  # a conversion ended in between
            return NOT_READY
        job.hot_millicelsius = hot
        job.cold_millicelsius = millicelsius_of(cold, 16, 4)
        is_specified = job.source == COLD or hot >= 1000 * _LOWEST_CELSIUS[self._type_code]
        return OK if is_specified else UNDER_RANGE

    def _out_of_range(self) -> str:
        """One flag stands for three faults. The raw voltage, roughly, tells them apart."""
        millivolts = signed(self._vouched_for(self._bus.read(_RAW_ADC)), 16) // 2
        if millivolts > 8:
            return OPEN if millivolts > 85 else OVER_RANGE
        reads_room_temperature = _LOWEST_CELSIUS[self._type_code] < 0
        is_open = self._finds_open and reads_room_temperature and millivolts > -2
        return OPEN if is_open else UNDER_RANGE

    def _vouched_for(self, value: int) -> int:
        """A reset, or a line that fails in mid-read, raises no bus error."""
        require(self._bus.read(_ALERT_4_LIMIT) in _MARKER_AS_READ)
        return value

    def _word(self, register: int) -> int:
        """Early chips may repeat the first byte in place of the second (errata DS80000741D)."""
        for _ in range(_REREADS):
            value = self._vouched_for(self._bus.read(register))
            if value >> 8 != value & 0xFF:
                break
        return value
