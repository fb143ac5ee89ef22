"""What capture on the ADS1115 and the ADS1118 shares: their converter, and timing its clock."""

from seebeck.compat import const, time
from seebeck.instrument.capture.converter import INPUT, WITNESS, Converter, slowest_that_fits

_SAMPLES_A_SECOND = (8, 16, 32, 64, 128, 250, 475, 860)
_WAKE_UP_US = const(35)
# Each is a single shot that starts at once. The bias holds a pin near mid-supply.
_INPUT_AT_256_MV = const(0x8B00)
_PIN_AT_2_V = const(0xC500)
_TRIALS = const(9)
_SHORTEST_TRIAL_US = const(900)
_DISTINCT_CODES = const(256)


class Ads111x(Converter):
    """The oscillator may be 10 % slow, which at 860 samples a second would allow only 750."""

    def __init__(self, input: int, rate: int, bus_us: int, low_bits: int) -> None:
        spacings_us = [1_111_112 // each + _WAKE_UP_US + bus_us for each in _SAMPLES_A_SECOND]
        rate_code = slowest_that_fits(spacings_us, rate)
        super().__init__(spacings_us[rate_code])
        self._is_pressed = 5 * self.safe_spacing_us * rate > 4_000_000
        low_bits |= rate_code << 5
        self._configs = {
            INPUT: _INPUT_AT_256_MV | 0x3000 * input | low_bits,
            WITNESS: _PIN_AT_2_V | 0x2000 * input | low_bits,
        }

    def tune(self) -> None:
        if self._is_pressed:
            self._time_the_clock()

    def _time_the_clock(self) -> None:
        """Finds how soon a result can be had, and adds 1.5 % for the clock to drift."""
        self.spacing_us = self.safe_spacing_us
        self._exchange_slowly(WITNESS)
        witness = self._exchange_slowly(INPUT)
        other = self._exchange_slowly(INPUT)
        if abs(witness - other) < _DISTINCT_CODES:  # a grounded probe near the terminals' warmth
            return
        self._try_early()  # in its own time, to learn how long such an exchange takes
        too_soon_us, enough_us = _SHORTEST_TRIAL_US, self.safe_spacing_us
        for _ in range(_TRIALS):
            trial_us = (too_soon_us + enough_us) // 2
            self._exchange_slowly(INPUT)
            self._exchange_slowly(WITNESS)
            began_us = self.started_us
            self.ready_us = time.ticks_add(began_us, trial_us)
            code = self._try_early()
            if code is not None and abs(code - witness) < abs(code - other):
                enough_us = min(enough_us, time.ticks_diff(self.started_us, began_us))
            else:
                too_soon_us = trial_us
        self.spacing_us = min(enough_us * 203 // 200, self.safe_spacing_us)

    def _try_early(self) -> int | None:
        return self.exchange(INPUT, self.ready_us)
