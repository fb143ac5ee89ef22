"""An ADC that converts back to back, on the board's clock.

Left to run by itself, a chip keeps its own time, up to 10 % out, and no profile wires its ready
pin: results would be missed or read twice, and their times not known. So one exchange starts a
conversion and reads the last, and none comes until the last is sure to have ended.
"""

from seebeck.chips.base import COLD
from seebeck.compat import const, time

INPUT = const(0)
WITNESS = const(1)  # a voltage unlike the probe's and the sensor's
_NEVER_US = const(1_000_000)


class Stalled(Exception):
    """The chip answers, but its conversions do not end."""


class Converter:
    """A chip's module writes `_set_up`, `_begin` and `_result`, which raise OSError if it is gone.

    A source is INPUT, WITNESS or COLD. `exchange` allocates nothing.
    """

    has_sensor = True  # one without has a ready flag, and writes `await_idle`
    still_ms = 50  # how long a result may stay the same before the chip is tested
    offset_code = 0

    def __init__(self, safe_spacing_us: int) -> None:
        self.safe_spacing_us = safe_spacing_us  # between starts, on the slowest chip that is made
        self.spacing_us = safe_spacing_us  # and on this one
        self.started_us = self.ready_us = 0
        self.cold_code = 0
        self._quickest_us = _NEVER_US

    def start(self) -> int:
        """Sets the chip up, and proves that it converts. Returns a result of the input."""
        self.ready_us = time.ticks_add(time.ticks_us(), self.safe_spacing_us)
        sleep_until(self.ready_us)
        self._set_up()
        self._exchange_slowly(WITNESS)
        witness = self._exchange_slowly(COLD if self.has_sensor else INPUT)
        self.cold_code = self._exchange_slowly(INPUT)
        code = self._exchange_slowly(INPUT)
        if self.has_sensor and witness == self.cold_code == code:
            raise Stalled
        return code

    def tune(self) -> None:
        """Measures what varies from chip to chip. Call it after `start`, on a new chip."""

    def exchange(self, source: int, at_us: int) -> int | None:
        """Starts a conversion then, or as soon after as it can. Returns the last one's result."""
        if time.ticks_diff(self.ready_us, at_us) > 0:
            at_us = self.ready_us
        sleep_until(at_us)
        self._begin(source)
        # Whatever this took beyond its quickest may have delayed the start.
        late_us = time.ticks_diff(time.ticks_us(), at_us) - self._quickest_us
        if late_us < 0:
            self._quickest_us += late_us
            late_us = 0
        self.started_us = time.ticks_add(at_us, late_us)
        self.ready_us = time.ticks_add(at_us, late_us + self.spacing_us)
        return self._result()

    def slip_in_cold(self) -> int | None:
        """An exchange with the widest margins, as one source taken for another would be far out."""
        code = self.exchange(COLD, time.ticks_add(self.started_us, self.safe_spacing_us))
        self.ready_us = time.ticks_add(self.started_us, self.safe_spacing_us)
        return code

    def await_idle(self) -> None:
        """Raises Stalled unless the conversion under way ends."""
        raise NotImplementedError

    def _exchange_slowly(self, source: int) -> int:
        """For setting up, before it is known how long an exchange takes."""
        code = self.exchange(source, self.ready_us)
        self.ready_us = time.ticks_add(time.ticks_us(), self.safe_spacing_us)
        assert code is not None
        return code

    def _set_up(self) -> None:
        raise NotImplementedError

    def _begin(self, source: int) -> None:
        """Ends with the start of the conversion."""
        raise NotImplementedError

    def _result(self) -> int | None:
        """None if it may not be the last conversion's."""
        raise NotImplementedError


def sleep_until(ticks_us: int) -> None:
    wait_us = time.ticks_diff(ticks_us, time.ticks_us())
    while wait_us > 1000:  # a longer sleep can overshoot by a millisecond
        if wait_us > 4000:
            time.sleep_ms(wait_us // 1000 - 2)
        else:
            time.sleep_us(900)
        wait_us = time.ticks_diff(ticks_us, time.ticks_us())
    time.sleep_us(wait_us if wait_us > 0 else 0)


def slowest_that_fits(spacings_us: list[int], rate: int) -> int:
    """The quietest data rate that leaves room for a second conversion; or else the last."""
    for index, spacing_us in enumerate(spacings_us):
        if 2 * spacing_us * rate <= 1_000_000:
            return index
    return len(spacings_us) - 1
