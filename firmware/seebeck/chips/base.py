"""What every driver shares: taking turns, waiting, time-outs and recovery."""

from seebeck.compat import const, time
from seebeck.reading import NO_DEVICE, STARTING, TIMEOUT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

COLD = const(-1)  # the source that is a chip's own temperature; inputs count from 0
NOT_READY = const(-1)
IDLE_MS = const(1000)


class Job:
    """One request to a chip, reused for every reading. The chip fills in what it can measure."""

    def __init__(self, source: int) -> None:
        self.source = source
        self.type = "K"  # for chips that linearise by themselves
        self.queued = False
        self.next: Job | None = None
        self.status = STARTING
        self.nanovolts: int | None = None
        self.hot_millicelsius: int | None = None
        self.cold_millicelsius: int | None = None
        self.warning_bits = 0


def require(condition: object) -> None:
    """Ends the job with NO_DEVICE unless the chip answered as only that chip would."""
    if not condition:
        raise OSError


def check_span(letter: str, highest_nanovolts: int, full_scale_nanovolts: int) -> None:
    if highest_nanovolts >= full_scale_nanovolts:
        raise ValueError(
            "type %s reaches %d mV, which this gain clips at %d mV: use a lower gain"
            % (letter, highest_nanovolts // 1_000_000, full_scale_nanovolts // 1_000_000)
        )


class Chip:
    """Serves jobs in the order they came, and never waits.

    A driver writes `_set_up`, `_begin` and `_resume`. Each returns the milliseconds until the
    next step. `_begin` and `_resume` may return NOT_READY, to be tried again for half as long
    as the last wait, and `_resume` ends the job by returning its status. OSError from any of
    them means NO_DEVICE. After NO_DEVICE or TIMEOUT the next job sets the chip up again.

    Constructors do not touch the bus. Nothing allocates while the chip answers, and nothing
    may be called from an interrupt.
    """

    inputs = 0
    input_ms = 0  # the longest that a job takes on an input
    cold_ms = 0  # and on COLD; 0 if the chip cannot tell its temperature
    cold_comes_with_input = False
    hides_cold = False  # it compensates, and does not say by how much
    bias_nanoamps = 0  # what the wiring that the docs ask for drives through a probe
    mains_hz = 0  # 0: both, where the chip can
    recover_bus: "Callable[[], None] | None" = None

    def __init__(self) -> None:
        self.has_finished_a_job = False  # for whoever polls to clear
        self._job: Job | None = None
        self._is_set_up = False
        self._has_begun = False
        self._since_ms = 0
        self._wait_ms = 0
        self._patience_ms = 0

    def check_type(self, letter: str, highest_nanovolts: int) -> None:
        """Raises ValueError if the chip cannot measure all of a thermocouple type."""

    def set_mains(self, hertz: int) -> None:
        """Chooses the hum to reject, on a chip with a filter for it: 50, 60, or 0 for both."""
        if hertz not in (0, 50, 60):
            raise ValueError("mains frequency must be 50, 60, or 0 for both")
        self.mains_hz = hertz

    def submit(self, job: Job) -> None:
        """Queues a job. One that is under way starts over, so that its result is new."""
        if job is self._job or (job.source == COLD and self._has_a_forgotten_cold_job()):
            self.start_over()
        if job.queued:
            return
        job.queued = True
        job.next = None
        last = self._job
        if last is None:
            self._job = job
            return
        while last.next:
            last = last.next
        last.next = job

    def withdraw(self, job: Job) -> None:
        """Takes a job out of the queue, so that it holds up no other and lends none its result."""
        job.queued = False
        if job is self._job:
            self._job = job.next
            if self._has_begun:
                self.start_over()
        previous = self._job
        while previous:
            if previous.next is job:
                previous.next = job.next
            previous = previous.next

    def poll(self) -> int:
        """Takes whatever steps are due. Returns the milliseconds until the next."""
        while job := self._job:
            if self._wait_ms:
                waited_ms = time.ticks_diff(time.ticks_ms(), self._since_ms)
                if 0 <= waited_ms < self._wait_ms:
                    return self._wait_ms - waited_ms
            outcome: int | str
            try:
                if self._has_begun:
                    outcome = self._resume(job)
                elif self._is_set_up:
                    job.warning_bits = 0
                    job.cold_millicelsius = None
                    outcome = self._begin(job)
                    self._has_begun = outcome != NOT_READY
                else:
                    outcome = self._set_up()
                    self._is_set_up = True
            except OSError:  # each port has its own error numbers
                outcome = NO_DEVICE
            if isinstance(outcome, str):
                self._finish(job, outcome)
                continue
            if outcome != NOT_READY:
                self._patience_ms = outcome // 2 + 10
            elif self._patience_ms > 0:
                outcome = 5
                self._patience_ms -= 6
            else:
                self._finish(job, TIMEOUT)
                continue
            self._since_ms = time.ticks_ms()
            self._wait_ms = outcome = outcome + 1  # the next tick may be only microseconds away
            return outcome
        return IDLE_MS

    def due_in_ms(self, now: int) -> int:
        return self._wait_ms - time.ticks_diff(now, self._since_ms) if self._job else IDLE_MS

    def start_over(self) -> None:
        """The job under way begins again from the set-up, once the chip's present wait is over."""
        self._is_set_up = self._has_begun = False

    def _has_a_forgotten_cold_job(self) -> bool:
        """One that nobody has polled for long, and whose result is too old to share."""
        if not (self._has_begun and self._job and self._job.source == COLD):
            return False
        return not 0 <= time.ticks_diff(time.ticks_ms(), self._since_ms) < self._wait_ms + IDLE_MS

    def _finish(self, job: Job, status: str) -> None:
        self.has_finished_a_job = True
        job.status = status
        job.queued = self._has_begun = False
        self._wait_ms = 0
        failed = status is NO_DEVICE or status is TIMEOUT
        if failed:
            job.cold_millicelsius = None
            self._is_set_up = False
        if job.source == COLD:
            self._share(job)
        self._job = job.next
        if failed and self.recover_bus:
            self.recover_bus()

    def _share(self, done: Job) -> None:
        """One cold-junction conversion serves every job that is waiting for one."""
        previous = done
        while job := previous.next:
            if job.source == COLD:
                job.status = done.status
                job.cold_millicelsius = done.cold_millicelsius
                job.warning_bits = done.warning_bits
                job.queued = False
                previous.next = job.next
            else:
                previous = job

    def _set_up(self) -> int:
        return 0

    def _begin(self, job: Job) -> int:
        return 0

    def _resume(self, job: Job) -> int | str:
        raise NotImplementedError
