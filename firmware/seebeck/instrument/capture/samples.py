"""Holds each result back until later ones show whether it can be believed.

A broken probe's input climbs through believable voltages for some milliseconds, and a converter
that has stopped gives its last result for ever. Both show only afterwards.
"""

from array import array

from seebeck.compat import const

# A slot's status, as it is sent.
GOOD = const(0)
SKIPPED = const(1)
OPEN = const(2)
OVER_RANGE = const(3)
UNDER_RANGE = const(4)
COLD_JUNCTION = const(5)
NO_DEVICE = const(6)
TIMEOUT = const(7)

LATE_BITS = const(12)  # a mark is a status, and below it how late the conversion began, in µs
CODE_BIAS = const(1 << 23)  # so that viper need not load a sign
_RAMP_MS = const(20)  # over three times what the input network in the docs needs
_BACKLOG_MS = const(250)


class Samples:
    """A ring of slots, one for each period. The oldest `waiting - held` can be taken.

    When it is full the oldest `batch` go, and count in `batches_taken`. Nothing allocates.
    """

    def __init__(
        self, rate: int, batch: int, still_ms: int, open_code: int, top_code: int, jump_codes: int
    ) -> None:
        self._ramp_slots = (_RAMP_MS * rate + 999) // 1000
        self.most_still = max(1, still_ms * rate // 1000)
        self._batch = batch
        self._size = size = ((still_ms + _BACKLOG_MS) * rate // 1000 // batch + 4) * batch
        self.codes = array("i", bytes(4 * size))
        self.marks = array("i", bytes(4 * size))
        self._open_code = open_code
        self._top_code = top_code
        self._jump_codes = jump_codes
        self._head = self._tail = self.waiting = self.held = self.batches_taken = 0
        self.still = 0  # results in a row that are the same as the one before
        self._last_result = self._last_code = 0  # of any source, and of the input
        self._open_for = self._risen_for = 0  # slots to go

    def restart(self, code: int) -> None:
        """After a chip has proved itself, with that result of the input."""
        self._last_result = self._last_code = code
        self.still = 0
        if code >= self._open_code:
            self._judge_jump(code, 0)
        self.held = min(self.held, self._ramp_slots)

    def add(self, code: int, late_us: int) -> None:
        status = GOOD
        if code != self._last_result:
            self._last_result = code
            self.still = 0
        elif code == self._last_code:
            self.still += 1
        else:  # it is the same as another source's, and may be that again
            status = SKIPPED
        step = code - self._last_code
        if code >= self._open_code or abs(step) > self._jump_codes:
            self._judge_jump(code, step)
        if not status:
            self._last_code = code
        if self._open_for:
            self._open_for -= 1
            status = OPEN
        elif code < -self._top_code:
            status = UNDER_RANGE
        if self._risen_for:
            self._risen_for -= 1
        self._put(status << LATE_BITS | late_us)
        if not self.still and self.held > self._ramp_slots:
            self.held = self._ramp_slots

    def vouch(self, other_result: int | None) -> bool:
        """Takes a result of another source, or None for a ready flag. False if it is not new."""
        if other_result == self._last_result:
            return False
        if other_result is not None:
            self._last_result = other_result
        self.still = 0
        self.held = min(self.held, self._ramp_slots)
        return True

    def skip(self, count: int, status: int) -> None:
        """Slots with no result."""
        if status == SKIPPED and self._open_for:
            status = OPEN
        for _ in range(count):
            self._put(status << LATE_BITS)
        if status > OPEN:
            self.held = 0

    def condemn(self, status: int) -> None:
        """Gives a fault to the slots that it may have spoilt."""
        marks, results = self.marks, self.held if status == TIMEOUT else self._ramp_slots
        for back in range(self.held):
            at = self._head - 1 - back
            if marks[at] >> LATE_BITS != SKIPPED:
                results -= 1
            if results < 0:
                break
            if marks[at] >> LATE_BITS <= SKIPPED:
                marks[at] = status << LATE_BITS

    def take(self) -> int:
        """Where the oldest batch is. It stays there until the next `add` or `skip`."""
        at = self._tail
        self._tail = (at + self._batch) % self._size
        self.waiting -= self._batch
        self.batches_taken = self.batches_taken + 1 & 0xFF_FFFF
        return at

    def _judge_jump(self, code: int, step: int) -> None:
        """A break too short to reach the top shows as a steep rise, and then a steep fall."""
        if code >= self._open_code or (step < 0 and self._risen_for):
            if not self._open_for:
                self.condemn(OPEN)
            self._open_for = self._ramp_slots + 1  # a conversion may straddle the mending
        elif step > 0:
            self._risen_for = self._ramp_slots

    def _put(self, mark: int) -> None:
        if self.waiting == self._size:
            self.take()
            self.held = min(self.held, self.waiting)
        at = self._head
        self.codes[at] = self._last_code + CODE_BIAS
        self.marks[at] = mark
        self._head = (at + 1) % self._size
        self.waiting += 1
        self.held += 1
