"""High and low limits, and the pin that they drive."""

from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

NONE = "none"
HIGH = "high"
LOW = "low"
FAULT = "fault"


class Alarm:
    """With no temperature to judge, the state is FAULT and the pin signals an alarm."""

    def __init__(self, pin: "Pin | None", alarm_level: int) -> None:
        self._pin = pin
        self._alarm_level = alarm_level
        self.high_millicelsius: int | None = None
        self.low_millicelsius: int | None = None
        self.hysteresis_millicelsius = 0
        self.latching = False
        self._tripped = NONE
        self.update(None)

    def update(self, millicelsius: int | None) -> None:
        if millicelsius is None:
            self.state = FAULT
        else:
            self.state = self._tripped = self._judge(millicelsius)
        if self._pin:
            self._pin.value(self._alarm_level ^ (self.state is NONE))

    def clear(self, millicelsius: int | None) -> None:
        """Lets go of a latched alarm, unless the temperature is still beyond its limit."""
        self._tripped = NONE
        self.update(millicelsius)

    def _judge(self, millicelsius: int) -> str:
        high, low, tripped = self.high_millicelsius, self.low_millicelsius, self._tripped
        if high is not None and millicelsius >= high:
            return HIGH
        if low is not None and millicelsius <= low:
            return LOW
        margin = self.hysteresis_millicelsius
        if tripped is HIGH and high is not None and (self.latching or millicelsius > high - margin):
            return HIGH
        if tripped is LOW and low is not None and (self.latching or millicelsius < low + margin):
            return LOW
        return NONE
