"""The sequence that makes a bare ADC's reading trustworthy.

    GLANCE   a fast conversion of the input
    witness  a fast conversion of something else, if one is needed
    MAIN     the slow, filtered conversion that is reported
    CHECK    a last conversion of the input, 14 ms or longer

Bias resistors charge an open input along a ramp, and a conversion that overlaps the ramp
averages to a believable voltage. The glance or the check then finds the input far too high.

A converter that has stopped returns its last result, whatever input that was of. So on a chip
with no ready flag, MAIN begins only when the last result is new and unlike the one expected,
and counts only if it changes that result. Hum, or a jump of the input, can still make the two
equal. So then the sequence runs again with the next witness, until there is none left.
"""

from seebeck.chips.base import COLD, NOT_READY, Chip, Job, check_span
from seebeck.compat import const
from seebeck.fixed_point import factor, millicelsius_of, scale
from seebeck.reading import OK, OPEN, TIMEOUT, UNDER_RANGE

MAIN = const(0)
CHECK = const(1)
GLANCE = const(2)  # and the witnesses count on from here
_OPEN_NANOVOLTS = const(85_000_000)  # no thermocouple passes 80 mV


class Adc(Chip):
    """A driver writes `_start(source, phase)`, which returns the wait, and `_code()`."""

    bias_nanoamps = 1650  # 3.3 V across two resistors of 1 MΩ
    _witnesses = 0
    _restarts = False  # whether a start is obeyed even in mid-conversion
    _glance_sign = 1  # a glance with its leads swapped is mostly witness enough
    _margin_shift = 9  # a witness is of use if it is this many bits below full scale away
    sensor_shift = 0  # the bits to the right of a temperature in steps of 1/32 °C

    def __init__(self, bits: int, full_scale_nanovolts: int) -> None:
        super().__init__()
        self._full_scale_nanovolts = full_scale_nanovolts
        self.top_code = (1 << bits - 1) - 1
        self.step = factor(full_scale_nanovolts, self.top_code + 1)
        self.open_code = min(self.top_code, factor(_OPEN_NANOVOLTS, self.step))
        self._phase = self._source = self._offset_code = 0
        self._witness = GLANCE  # the phase that MAIN follows; before MAIN, the first that it may
        self._expected_code = self._last_code = self._main_code = self._cold_code = 0

    def check_type(self, letter: str, highest_nanovolts: int) -> None:
        check_span(letter, highest_nanovolts, self._full_scale_nanovolts)

    def _set_up(self) -> int:
        self._last_code = self._cold_code  # not known, so not known to differ
        return 0

    def _begin(self, job: Job) -> int:
        return self._measure(job.source)

    def _measure(self, source: int) -> int:
        self._source = source
        self._phase = self._witness = GLANCE
        if source == COLD:
            self._expected_code = self._cold_code
            if self._restarts and self._is_unexpected(self._last_code):
                self._phase = MAIN
        return self._start(source, self._phase)

    def _resume(self, job: Job) -> int | str:
        code = self._code()
        if code is None:
            return NOT_READY
        phase = self._phase
        source = self._source
        if phase == MAIN:
            if source == COLD:
                self._cold_code = code
            if code == self._last_code and self._witnesses:
                if self._patience_ms > 0:
                    return NOT_READY
                self._witness += 1
                self._phase = GLANCE
                return self._start(source, GLANCE)
            self._main_code = self._last_code = code
            if not 0 <= source < self.inputs:
                return self._conclude(job, code)
            phase = CHECK
        else:
            is_new = code != self._last_code
            self._last_code = code
            if phase == CHECK:
                return self._conclude(job, code)
            if phase == GLANCE:
                swapped = 0 <= source < self.inputs and self._glance_sign < 0
                self._expected_code = ~code if swapped else code
            is_witness = is_new and phase >= self._witness and self._is_unexpected(code)
            if is_witness or not self._witnesses:
                self._witness = phase
                phase = MAIN
            elif (phase := phase + 1) > GLANCE + self._witnesses:
                return TIMEOUT
        self._phase = phase
        return self._start(source, phase)

    def _is_unexpected(self, code: int) -> bool:
        return abs(code - self._expected_code) > self.top_code >> self._margin_shift

    def _conclude(self, job: Job, last_code: int) -> int | str:
        code = self._main_code
        if self._source == COLD:
            job.cold_millicelsius = millicelsius_of(code >> self.sensor_shift, 14, 5)
            return OK
        if max(self._expected_code, code, last_code) >= self.open_code:
            return OPEN
        if code < -self.top_code:
            return UNDER_RANGE
        job.nanovolts = scale(code - self._offset_code, self.step)
        return OK

    def _start(self, source: int, phase: int) -> int:
        raise NotImplementedError

    def _code(self) -> int | None:
        """The result on MAIN's scale, or None if the chip says that it is busy."""
        raise NotImplementedError
