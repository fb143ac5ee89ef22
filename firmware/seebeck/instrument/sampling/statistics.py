"""Summaries of a probe's good readings, in m°C. Adding allocates nothing; asking may."""

from array import array

from seebeck.compat import const, time

_LOW_BITS = const(24)
_RATE_STEPS = const(8)


class Statistics:
    def __init__(self) -> None:
        self.count = 0
        self.minimum: int | None = None
        self.maximum: int | None = None
        self._sum_high = self._sum_low = 0

    def add(self, value: int) -> None:
        if (minimum := self.minimum) is None or value < minimum:
            self.minimum = value
        if (maximum := self.maximum) is None or value > maximum:
            self.maximum = value
        low = self._sum_low + value
        self._sum_high += low >> _LOW_BITS
        self._sum_low = low & (1 << _LOW_BITS) - 1
        self.count += 1

    def mean(self) -> int | None:
        total = (self._sum_high << _LOW_BITS) + self._sum_low
        return (total + self.count // 2) // self.count if self.count else None


class Rate:
    """The slope from the start of a sliding window to the newest value."""

    def __init__(self, window_ms: int) -> None:
        self._window_ms = window_ms
        self._values = array("i", range(_RATE_STEPS + 1))
        self._ticks_ms = array("i", self._values)
        self._slot = self._newest = self._newest_ticks_ms = 0
        self.reset()

    def reset(self) -> None:
        self._kept = 0

    def add(self, value: int, ticks_ms: int) -> None:
        self._newest = value
        self._newest_ticks_ms = ticks_ms
        since_ms = time.ticks_diff(ticks_ms, self._ticks_ms[self._slot])
        if self._kept == 0 or since_ms >= self._window_ms // _RATE_STEPS:
            self._slot = slot = (self._slot + 1) % (_RATE_STEPS + 1)
            self._values[slot] = value
            self._ticks_ms[slot] = ticks_ms
            self._kept = min(self._kept + 1, _RATE_STEPS + 1)

    def per_minute(self) -> int | None:
        rise = span_ms = 0
        for back in range(self._kept):
            slot = self._slot - back  # a negative index wraps round
            age_ms = time.ticks_diff(self._newest_ticks_ms, self._ticks_ms[slot])
            if span_ms and age_ms > self._window_ms:
                break
            rise, span_ms = self._newest - self._values[slot], age_ms
        return (rise * 60_000 + span_ms // 2) // span_ms if span_ms else None
