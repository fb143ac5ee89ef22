"""What the chips measure: simulated time, the cold junction, and thermocouple wire."""

import heapq
import math
import random
from collections.abc import Callable
from itertools import count

from seebeck_tools.reference import Curve
from seebeck_tools.reference.naming import thermocouple_named

# Two 1 MΩ bias resistors at 3.3 V charging 100 nF: half as fast as the network in the docs.
_RAMP_MILLIVOLTS_PER_US = 0.0165
_SUPPLY_MILLIVOLTS = 3300.0
_BIAS_OHMS = 2e6


class World:
    """Time moves only when told to, and runs each event at its moment."""

    def __init__(self, cold_celsius: float = 25.0) -> None:
        self.now_us = 0.0
        self.cold_celsius = cold_celsius
        self.random = random.Random(0)
        self._events: list[tuple[float, int, Callable[[], None]]] = []
        self._order = count()

    def after(self, delay_us: float, event: Callable[[], None]) -> None:
        heapq.heappush(self._events, (self.now_us + delay_us, next(self._order), event))

    def advance_to(self, then_us: float) -> None:
        while self._events and self._events[0][0] <= then_us:
            self.now_us, _, event = heapq.heappop(self._events)
            event()
        self.now_us = max(self.now_us, then_us)

    def advance(self, by_us: float) -> None:
        self.advance_to(self.now_us + by_us)


class Junction:
    """A thermocouple, driven by the float64 reference."""

    def __init__(self, world: World, curve: Curve, fixed_cold_celsius: float | None = None) -> None:
        self._world = world
        self.curve = curve
        self.hot_celsius: float | Callable[[float], float] = 25.0  # or a function of seconds
        self.millivolts: float | None = None  # set, it takes the place of the temperatures
        self.fixed_cold_celsius = fixed_cold_celsius
        self.noise_microvolts = 0.0
        self.hum_millivolts = 0.0  # the peak, between the leads
        self.hum_hz = 50.0
        self.lead_ohms = 0.0  # both ways
        self.is_reversed = False
        self.is_grounded = False
        self._opened_us = self._closed_us = -1.0

    @property
    def type(self) -> str:
        return self.curve.name

    @type.setter
    def type(self, name_or_path: str) -> None:
        self.curve = thermocouple_named(name_or_path)

    @property
    def is_open(self) -> bool:
        return self._closed_us < self._opened_us

    @is_open.setter
    def is_open(self, broken: bool) -> None:
        if broken and not self.is_open:
            self._opened_us, self._closed_us = self._world.now_us, -1.0
        elif not broken and self.is_open:
            self._closed_us = self._world.now_us

    def true_celsius(self) -> float:
        hot = self.hot_celsius
        return hot(self._world.now_us / 1e6) if callable(hot) else hot

    def emf_millivolts(self, hot_celsius: float) -> float:
        """Against the cold junction. Beyond its range, the curve goes on at 10 µV a degree."""
        curve, fixed = self.curve, self.fixed_cold_celsius
        cold = self._world.cold_celsius if fixed is None else fixed
        emf = self._millivolts(hot_celsius, curve.low_celsius)
        return emf - self._millivolts(cold, min(curve.low_celsius, curve.cold_span[0]))

    def _millivolts(self, celsius: float, lowest_celsius: float) -> float:
        within = min(max(celsius, lowest_celsius), self.curve.high_celsius)
        return self.curve.continued_millivolts(within) + 0.01 * (celsius - within)

    def closed_millivolts(self) -> float:
        """The emf at the terminals while the wire is whole."""
        emf = self.millivolts
        if emf is None:
            emf = self.emf_millivolts(self.true_celsius())
        if self.noise_microvolts:
            emf += self._world.random.gauss(0, self.noise_microvolts / 1000)
        return -emf if self.is_reversed else emf

    def mean_hum_millivolts(self, since_us: float) -> float:
        """The hum's average since then, which is what a first-order sinc filter leaves of it."""
        if not self.hum_millivolts:
            return 0.0
        first, last = (math.tau * self.hum_hz * us / 1e6 for us in (since_us, self._world.now_us))
        return self.hum_millivolts * (math.cos(first) - math.cos(last)) / (last - first)

    def mean_millivolts(self, since_us: float) -> float:
        """What a biased ADC input has averaged since then: an open input climbs along a ramp."""
        now_us = self._world.now_us
        emf = self.closed_millivolts()
        # The bias current enters at the + terminal, whichever way round the probe is.
        emf += (_SUPPLY_MILLIVOLTS - emf) * self.lead_ohms / (_BIAS_OHMS + self.lead_ohms)
        start_us = max(since_us, self._opened_us)
        end_us = now_us if self.is_open else self._closed_us
        if end_us <= start_us:
            return emf
        climbed = ((start_us + end_us) / 2 - self._opened_us) * _RAMP_MILLIVOLTS_PER_US
        return emf + min(climbed, _SUPPLY_MILLIVOLTS) * (end_us - start_us) / (now_us - since_us)
