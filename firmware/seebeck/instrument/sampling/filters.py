"""Filters on m°C. Each starts from its first value, and again after `reset`."""

from seebeck.compat import const
from seebeck.fixed_point import factor, scale

_FRACTION_BITS = const(7)  # enough for 99 % smoothing to settle to the last m°C


class Median:
    def __init__(self, length: int) -> None:
        self._window = [0] * length
        self.reset()

    def reset(self) -> None:
        self._next = -1

    def add(self, value: int) -> int:
        window = self._window
        length = len(window)
        if self._next < 0:
            for index in range(length):
                window[index] = value
        self._next = (self._next + 1) % length
        window[self._next] = value
        median = max(window)
        for candidate in window:  # sorting a copy would allocate
            not_above = 0
            for other in window:
                not_above += other <= candidate
            if not_above > length // 2 and candidate < median:
                median = candidate
        return median


class Smoothing:
    """Exponential: each step keeps `percent` of the old value."""

    def __init__(self, percent: int) -> None:
        self._weight = factor(100 - percent, 100)
        self.reset()

    def reset(self) -> None:
        self._state: int | None = None

    def add(self, value: int) -> int:
        state = value << _FRACTION_BITS
        if self._state is not None:
            state = self._state + scale(state - self._state, self._weight)
        self._state = state
        return _rounded(state)

    def value(self) -> int | None:
        return None if self._state is None else _rounded(self._state)


def _rounded(state: int) -> int:
    return (state + (1 << _FRACTION_BITS - 1)) >> _FRACTION_BITS
