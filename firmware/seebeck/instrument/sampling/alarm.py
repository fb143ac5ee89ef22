"""Limits on the temperature and on its rate, and the pin that they drive."""

from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

NONE = "none"
HIGH = "high"
LOW = "low"
FAST = "fast"
STALLED = "stalled"
FAULT = "fault"


class Alarm:
    """With no temperature to judge, the state is FAULT and the pin signals an alarm."""

    def __init__(self, pin: "Pin | None", alarm_level: int) -> None:
        self._pin = pin
        self._alarm_level = alarm_level
        self.high_millicelsius: int | None = None
        self.low_millicelsius: int | None = None
        self.hysteresis_millicelsius = 0
        self.fast_per_hour: int | None = None
        self.stalled_per_hour: int | None = None
        self.delay_ms = 0
        self.latching = False
        self.per_hour: int | None = None  # the rate to judge, in m°C
        self._tripped = NONE
        self._beyond_since_ticks_ms: int | None = None
        self.update(None)

    def update(self, millicelsius: int | None) -> None:
        if millicelsius is None:
            self.state = FAULT
        else:
            self.state = self._tripped = self._after_delay(self._judge(millicelsius))
        if self._pin:
            self._pin.value(self._alarm_level ^ (self.state is NONE))

    def clear(self, millicelsius: int | None) -> None:
        """Lets go of a latched alarm, unless the temperature is still beyond its limit."""
        was_tripped, self._tripped = self._tripped is not NONE, NONE
        if was_tripped and millicelsius is not None:
            self._tripped = self._judge(millicelsius)  # with no second delay
        self.update(millicelsius)

    def _after_delay(self, state: str) -> str:
        """A fault does not restart the wait, or a loose wire could put an alarm off for ever."""
        if state is NONE or self._tripped is not NONE or not self.delay_ms:
            self._beyond_since_ticks_ms = None
            return state
        if self._beyond_since_ticks_ms is None:
            self._beyond_since_ticks_ms = time.ticks_ms()
        waited_ms = time.ticks_diff(time.ticks_ms(), self._beyond_since_ticks_ms)
        return NONE if 0 <= waited_ms < self.delay_ms else state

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
        return self._judge_rate()

    def _judge_rate(self) -> str:
        """Such an alarm ends once the rate is back by a tenth of its limit."""
        fast, stalled, rate = self.fast_per_hour, self.stalled_per_hour, self.per_hour
        is_fast = self._tripped is FAST and fast is not None
        is_stalled = self._tripped is STALLED and stalled is not None
        if rate is not None:
            if fast is not None and abs(rate) >= (fast - fast // 10 if is_fast else fast):
                return FAST
            if stalled is not None and rate <= (stalled + stalled // 10 if is_stalled else stalled):
                return STALLED
        return self._tripped if self.latching and (is_fast or is_stalled) else NONE
