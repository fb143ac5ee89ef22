"""Time since start, exact for 34 years, in two small integers."""

from seebeck.compat import time


class Uptime:
    """`move_to` must come within six days of the last, as ticks wrap."""

    def __init__(self, ticks_ms: int) -> None:
        self.ticks_ms = ticks_ms
        self.seconds = 0
        self.ms = 0

    def move_to(self, ticks_ms: int) -> None:
        ms = self.ms + time.ticks_diff(ticks_ms, self.ticks_ms)
        self.ticks_ms = ticks_ms
        self.seconds += ms // 1000
        self.ms = ms % 1000

    def total_ms(self) -> int:
        """Allocates after twelve days."""
        return self.seconds * 1000 + self.ms

    def now_ms(self) -> int:
        return self.total_ms() + time.ticks_diff(time.ticks_ms(), self.ticks_ms)
