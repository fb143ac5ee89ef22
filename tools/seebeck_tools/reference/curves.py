"""Reference functions, one value at a time, in millivolts and degrees Celsius."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import Any

from seebeck_tools.errors import UserError, suggest

TYPES = tuple("BCEJKNRST")
# ASTM E1751's. A board carries one only if its profile names it.
MORE_TYPES = ("G", "P", "M", "AuFe", "PtMo", "PtRh", "IrRh", "AuPt", "PtPd")
LEGS = ("BP", "BN", "JP", "JN", "KP", "EP", "KN", "NP", "NN", "TP", "TN", "EN")
COLD_RANGE_CELSIUS = (-50.0, 150.0)  # at its widest; see `Curve.cold_span`
# A table rounds to 1 µV, so its end values can lie this far outside the exact range.
END_SLACK_MILLIVOLTS = 0.0005
# Type B's curve doubles back below 42 °C.
_INVERSE_FROM_CELSIUS = {"B": 50.0}


class OutOfRange(UserError, ValueError):
    """A temperature or voltage for which the standard defines nothing."""


@cache
def functions() -> dict[str, Any]:
    """The coefficient files, which name their sources."""
    data, more = (
        json.loads(Path(__file__).with_name(name).read_bytes())
        for name in ("functions.json", "more_functions.json")
    )
    return {**data, "thermocouples": data["thermocouples"] | more["thermocouples"]}


def horner(coefficients: Sequence[float], x: Any) -> Any:
    """A polynomial in ascending powers, of a float or of a numpy array."""
    total = 0.0
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


@dataclass(frozen=True)
class Segment:
    """One polynomial of a reference function. Takes floats, or arrays with numpy's `exp`."""

    low_celsius: float
    high_celsius: float
    coefficients: tuple[float, ...]
    gaussian: tuple[float, ...] = ()

    def millivolts(self, celsius: Any, exp: Callable[[Any], Any]) -> Any:
        total = horner(self.coefficients, celsius)
        if self.gaussian:
            height, rate, centre = self.gaussian
            total = total + height * exp(rate * (celsius - centre) * (celsius - centre))
        return total

    def times(self, factor: float) -> "Segment":
        gaussian = self.gaussian and (factor * self.gaussian[0], *self.gaussian[1:])
        coefficients = tuple(factor * each for each in self.coefficients)
        return Segment(self.low_celsius, self.high_celsius, coefficients, gaussian)

    def plus(self, coefficients: Sequence[float]) -> "Segment":
        terms = zip_longest(self.coefficients, coefficients, fillvalue=0.0)
        return replace(self, coefficients=tuple(ours + theirs for ours, theirs in terms))

    def slope(self, celsius: Any, exp: Callable[[Any], Any]) -> Any:
        total = horner([power * c for power, c in enumerate(self.coefficients)][1:], celsius)
        if self.gaussian:
            height, rate, centre = self.gaussian
            distance = celsius - centre
            total = total + 2 * rate * distance * height * exp(rate * distance * distance)
        return total


@dataclass(frozen=True)
class Curve:
    """A reference function. `celsius` needs it to rise all through `inverse_span`."""

    name: str
    segments: tuple[Segment, ...]
    inverse_span: tuple[float, float]
    exp: Callable[[float], float] = math.exp
    notes: tuple[tuple[str, str], ...] = ()  # on a curve file and how it was read, each labelled
    doubt_millivolts: float = 0.0  # an estimate of what a table leaves open between its rows

    @classmethod
    def load(cls, group: str, name: str) -> "Curve":
        """The curve `name` of the group `thermocouples` or `thermoelements`."""
        segments = []
        for row in functions()[group][name]:
            low, high = map(float, row["celsius"])
            segments.append(
                Segment(low, high, tuple(row["coefficients"]), tuple(row.get("gaussian", ())))
            )
        inverse_low = _INVERSE_FROM_CELSIUS.get(name, segments[0].low_celsius)
        return cls(name, tuple(segments), (inverse_low, segments[-1].high_celsius))

    @property
    def low_celsius(self) -> float:
        return self.segments[0].low_celsius

    @property
    def high_celsius(self) -> float:
        return self.segments[-1].high_celsius

    @property
    def inverse_low_celsius(self) -> float:
        return self.inverse_span[0]

    @property
    def is_leg(self) -> bool:
        return self.name in LEGS

    @property
    def is_from_a_file(self) -> bool:
        return self.name not in TYPES + MORE_TYPES + LEGS

    @property
    def cold_span(self) -> tuple[float, float]:
        """Where its cold junction may be. Only the standard types and legs go beyond their ends."""
        low, high = COLD_RANGE_CELSIUS
        if self.name in TYPES or self.is_leg:
            return low, high
        return max(low, self.low_celsius), min(high, self.high_celsius)

    def within(self, celsius: float) -> float:
        """The nearest temperature that can be read."""
        return min(max(celsius, self.inverse_low_celsius), self.high_celsius)

    def millivolts(self, celsius: float) -> float:
        """The emf against a junction at 0 °C."""
        self.check_range(celsius)
        return self.continued_millivolts(celsius)

    def seebeck_microvolts_per_celsius(self, celsius: float) -> float:
        self.check_range(celsius)
        return 1000 * float(self._segment(celsius).slope(celsius, self.exp))

    def cold_millivolts(self, cold_celsius: float) -> float:
        """What a cold junction takes away. Below 0 °C, B and C continue their first polynomial."""
        low, high = self.cold_span
        if not low <= cold_celsius <= high:
            whose = "" if (low, high) == COLD_RANGE_CELSIUS else f", the span for {self.name}"
            raise OutOfRange(
                f"A cold junction at {cold_celsius:g} °C is outside {low:g} to {high:g} °C{whose}. "
                "Check the value and its unit."
            )
        return self.continued_millivolts(cold_celsius)

    def continued_millivolts(self, celsius: float) -> float:
        """The emf with no range check: beyond an end, the last polynomial goes on."""
        return float(self._segment(celsius).millivolts(celsius, self.exp))

    def celsius(self, millivolts: float, cold_celsius: float = 0.0) -> float:
        """The exact inverse, for a voltage measured against the given cold junction."""
        cold_millivolts = self.cold_millivolts(cold_celsius)
        target = millivolts + cold_millivolts
        low, high = self.inverse_span
        lowest, highest = self.millivolts(low), self.millivolts(high)
        if not lowest - END_SLACK_MILLIVOLTS <= target <= highest + END_SLACK_MILLIVOLTS:
            raise OutOfRange(
                f"{millivolts:g} mV is outside type {self.name}'s range, "
                f"{lowest - cold_millivolts:.3f} to {highest - cold_millivolts:.3f} mV with the "
                f"cold junction at {cold_celsius:g} °C. Check the type and the unit."
            )
        if target <= lowest:
            return low
        return high if target >= highest else self.root(target, low, high)

    def root(self, millivolts: float, low: float, high: float) -> float:
        """Where the emf rises through `millivolts`: Newton's method, kept inside a bracket."""
        celsius = (low + high) / 2
        for _ in range(100):
            segment = self._segment(celsius)
            excess = segment.millivolts(celsius, self.exp) - millivolts
            if excess > 0:
                high = celsius
            else:
                low = celsius
            slope = segment.slope(celsius, self.exp)
            step = excess / slope if slope > 0 else math.inf
            if abs(step) < 1e-9:
                return float(celsius - step)
            if high - low < 1e-9:
                break
            celsius = celsius - step if low < celsius - step < high else (low + high) / 2
        return celsius

    def _segment(self, celsius: float) -> Segment:
        for segment in self.segments:
            if celsius <= segment.high_celsius:
                return segment
        return self.segments[-1]

    def check_range(self, celsius: float) -> None:
        if not self.low_celsius <= celsius <= self.high_celsius:
            raise OutOfRange(
                f"{celsius:g} °C is outside type {self.name}'s range, {self.low_celsius:g} to "
                f"{self.high_celsius:g} °C. Check the type and the unit."
            )


@cache
def thermocouple(name: str) -> Curve:
    """The reference function of a shipped type, named in any letter case."""
    for known in TYPES + MORE_TYPES:
        if name.upper() == known.upper():
            return Curve.load("thermocouples", known)
    raise UserError(f"There is no thermocouple type {name!r}. {suggest(name, TYPES + MORE_TYPES)}")
