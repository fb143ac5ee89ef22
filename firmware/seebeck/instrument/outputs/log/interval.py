"""One channel's readings over one interval, and their entry in the log. Nothing here allocates."""

from seebeck.compat import const
from seebeck.instrument.outputs.log.layout import (
    ALARM_SHIFT,
    ALARMS,
    COLD_STEP_MILLICELSIUS,
    HAS_COLD,
    HAS_TEMPERATURE,
    STATUSES,
    STEP_MILLICELSIUS,
    WARNINGS_SHIFT,
    put_signed,
    put_unsigned,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.reading import Reading

MOST_ENTRY_BYTES = const(15)  # five numbers, each under 2^21


class Interval:
    def __init__(self) -> None:
        self._last_mean = self._last_state = self._last_cold = 0  # as stored
        self._clear()

    def _clear(self) -> None:
        self._status = self._alarm = self._warning_bits = 0
        self._count = self._mean = self._remainder = self._lowest = self._highest = 0
        self._cold: int | None = None

    def base(self) -> tuple[int, int, int]:
        """What the next entry will be stored as a change from."""
        return self._last_mean, self._last_state, self._last_cold

    def add(self, reading: "Reading", alarm: str) -> None:
        self._status = self._status or STATUSES.index(reading.status)  # the first fault
        self._alarm = max(self._alarm, ALARMS.index(alarm))
        self._warning_bits |= reading.warning_bits
        if reading.cold_millicelsius is not None:
            self._cold = reading.cold_millicelsius
        value = reading.millicelsius
        if value is None:
            return
        if not self._count or value < self._lowest:
            self._lowest = value
        if not self._count or value > self._highest:
            self._highest = value
        # A sum would outgrow a small integer. It is always mean x count + remainder.
        self._count += 1
        self._remainder += value - self._mean
        self._mean += self._remainder // self._count
        self._remainder %= self._count

    def close_into(self, buffer: bytearray, at: int) -> int:
        """Puts the entry there, and begins the next interval. Returns where the entry ends."""
        state = self._status | self._alarm << ALARM_SHIFT | self._warning_bits << WARNINGS_SHIFT
        mean, cold = self._last_mean, self._last_cold
        below = above = 0
        if self._count:
            state |= HAS_TEMPERATURE
            mean = _steps(self._mean, STEP_MILLICELSIUS)
            below = mean - _steps(self._lowest, STEP_MILLICELSIUS)
            above = _steps(self._highest, STEP_MILLICELSIUS) - mean
        if self._cold is not None:
            state |= HAS_COLD
            cold = _steps(self._cold, COLD_STEP_MILLICELSIUS)
        at = put_signed(buffer, at, mean - self._last_mean)
        at = put_unsigned(buffer, at, 2 * below + (state != self._last_state))
        at = put_unsigned(buffer, at, 2 * above + (cold != self._last_cold))
        if state != self._last_state:
            at = put_unsigned(buffer, at, state)
        if cold != self._last_cold:
            at = put_signed(buffer, at, cold - self._last_cold)
        self._last_mean, self._last_state, self._last_cold = mean, state, cold
        self._clear()
        return at


def _steps(millicelsius: int, step: int) -> int:
    return (millicelsius + step // 2) // step
