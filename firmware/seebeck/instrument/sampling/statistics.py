"""Summaries of a probe's good readings, in m°C. Adding allocates nothing; asking may."""

from array import array

from seebeck.compat import const, time

_LOW_BITS = const(24)
_RATE_STEPS = const(8)
_BINS = const(9)
_MEAN_BITS = const(7)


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


class Trend:
    """Degrees an hour: the mean of a long window's newest third against that of its oldest.

    Averaging resolves far less than a chip's step. `per_hour` is None until the window is full.
    """

    def __init__(self, window_ms: int) -> None:
        self._bin_ms = window_ms // _BINS
        self._means = array("i", range(_BINS))
        self._ticks_ms = array("i", self._means)  # at the middle of each bin's readings
        self._slot = self._began_ticks_ms = self._mean = self._mean_ms = 0
        self.reset()

    def reset(self) -> None:
        self.per_hour: int | None = None
        self._full_bins = self._count = 0

    def add(self, value: int, ticks_ms: int) -> None:
        since_ms = time.ticks_diff(ticks_ms, self._began_ticks_ms)
        if self._count and since_ms >= self._bin_ms:
            self._close_bin()
        if not self._count:
            self._began_ticks_ms, since_ms = ticks_ms, 0
        self._count = count = self._count + 1
        self._mean += ((value << _MEAN_BITS) - self._mean) // count  # a sum would allocate
        self._mean_ms += ((since_ms << _MEAN_BITS) - self._mean_ms) // count

    def _close_bin(self) -> None:
        self._slot = slot = (self._slot + 1) % _BINS
        self._means[slot] = self._mean >> _MEAN_BITS
        self._ticks_ms[slot] = time.ticks_add(self._began_ticks_ms, self._mean_ms >> _MEAN_BITS)
        self._count = 0
        self._full_bins = min(self._full_bins + 1, _BINS)
        if self._full_bins < _BINS:
            return
        rise = span_ms = 0
        for back in range(_BINS // 3):
            new, old = slot - back, slot - back - 2 * _BINS // 3  # a negative index wraps round
            rise += self._means[new] - self._means[old]
            span_ms += time.ticks_diff(self._ticks_ms[new], self._ticks_ms[old])
        tenths = (span_ms + 50) // 100  # of a second. Long division keeps every step small.
        self.per_hour = (
            rise // tenths * 36_000 + (rise % tenths * 1000 + tenths // 2) // tenths * 36
        )
