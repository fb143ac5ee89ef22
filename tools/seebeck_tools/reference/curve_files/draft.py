"""A curve as its file gives it, and what every curve must be before it is used."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from seebeck_tools.reference.curves import Curve, Segment

FORMAT = 1
RANGE_CELSIUS = (-273.15, 3000.0)
# The kernel's words hold no less, and a bare ADC takes much more for a broken wire.
RANGE_MILLIVOLTS = (-16.0, 80.0)
_MOST_AT_ZERO_MILLIVOLTS = 0.01
_MOST_STEP_CELSIUS = 0.1
_NO_STEP_MILLIVOLTS = 1e-9
_BRIDGE_CELSIUS = 1.0
_LEAST_MICROVOLTS_PER_CELSIUS = 0.05
_MEAN_MICROVOLTS_PER_CELSIUS = (1.0, 200.0)
_CHECKS_A_SEGMENT = 256


class Refusal(Exception):
    """`place` is the line, piece or key to look at, if there is one."""

    def __init__(self, place: str, complaint: str) -> None:
        super().__init__(complaint)
        self.place = place


def check_format(number: object) -> None:
    if type(number) is not int or number < 1:
        raise Refusal("format", f"{number!r} will not do. Write {FORMAT}.")
    if number > FORMAT:
        raise Refusal("format", f"this release reads curves of format {FORMAT}. Upgrade Seebeck.")


def check_span(low: float, high: float, place_of: Callable[[float], str]) -> None:
    for end in (low, high):
        if not RANGE_CELSIUS[0] <= end <= RANGE_CELSIUS[1]:
            reach = "{:g} to {:g} °C".format(*RANGE_CELSIUS)
            raise Refusal(place_of(end), f"{end:g} °C is outside {reach}. Check it, and the unit.")
    if not low <= 0 <= high:
        end = low if low > 0 else high
        raise Refusal(
            place_of(end),
            f"the curve stops at {end:g} °C, so it does not cover the cold junction. "
            "Carry it on to 0 °C, where the emf is 0.",
        )


@dataclass(frozen=True)
class Draft:
    segments: tuple[Segment, ...]
    figures: tuple[float, ...]  # the file's own, which make it this curve and no other
    place_of: Callable[[float], str]  # the line or piece that gives a temperature
    notes: tuple[tuple[str, str], ...]
    lowest_read_celsius: float = -math.inf
    doubt_millivolts: float = 0.0

    def finished(self, name: str) -> Curve:
        """It rises, has no steps, and is 0 at 0 °C."""
        low, high = self.segments[0].low_celsius, self.segments[-1].high_celsius
        curve = Curve(name, self.segments, (max(low, self.lowest_read_celsius), high))
        self._check_shape(curve)
        notes = list(self.notes)
        if eased := list(self._steps(curve)):
            where = ", ".join(f"{1000 * size:.2g} µV at {celsius:g} °C" for celsius, size in eased)
            notes.append(("Steps", f"{where}, eased away within {_BRIDGE_CELSIUS:g} °C"))
            curve = replace(curve, segments=_without_steps(self.segments))
            self._check_shape(curve)
        return replace(curve, notes=tuple(notes), doubt_millivolts=self.doubt_millivolts)

    def _check_shape(self, curve: Curve) -> None:
        low, high = curve.inverse_span
        if high - low < 10 * _BRIDGE_CELSIUS:
            raise Refusal(self.place_of(high), "the curve spans under 10 °C. Carry it further.")
        for segment in curve.segments:
            width = segment.high_celsius - segment.low_celsius
            for step in range(_CHECKS_A_SEGMENT + 1):
                celsius = segment.low_celsius + width * step / _CHECKS_A_SEGMENT
                self._check_point(segment, celsius, must_rise=celsius >= low)
        mean = 1000 * (curve.millivolts(high) - curve.millivolts(low)) / (high - low)
        if not _MEAN_MICROVOLTS_PER_CELSIUS[0] <= mean <= _MEAN_MICROVOLTS_PER_CELSIUS[1]:
            usual = "{:g} to {:g}".format(*_MEAN_MICROVOLTS_PER_CELSIUS)
            raise Refusal(
                self.place_of(high),
                f"the curve gives {mean:.3g} µV/°C, and a thermocouple {usual}. Check the units.",
            )

    def _check_point(self, segment: Segment, celsius: float, must_rise: bool) -> None:
        millivolts = segment.millivolts(celsius, math.exp)
        if not RANGE_MILLIVOLTS[0] <= millivolts <= RANGE_MILLIVOLTS[1]:
            reach = "{:g} to {:g} mV".format(*RANGE_MILLIVOLTS)
            raise Refusal(
                self.place_of(celsius),
                f"{millivolts:.4g} mV at {celsius:.4g} °C is outside {reach}. "
                "Check the emf's unit, and look for a misprint.",
            )
        if (
            must_rise
            and not 1000 * segment.slope(celsius, math.exp) > _LEAST_MICROVOLTS_PER_CELSIUS
        ):
            raise Refusal(
                self.place_of(celsius),
                f"the curve levels off or doubles back at {celsius:.4g} °C, so a voltage would not "
                "tell the temperature. Look for a misprint, check the units, or end it sooner.",
            )

    def _steps(self, curve: Curve) -> Iterator[tuple[float, float]]:
        """Where rounding or a constant term has left one, with its size. A large one is refused."""
        at_zero = curve.millivolts(0.0)
        if abs(at_zero) > _MOST_AT_ZERO_MILLIVOLTS:
            raise Refusal(
                self.place_of(0.0),
                f"the emf at 0 °C is {at_zero:.4g} mV, not 0. Give it against a junction at 0 °C.",
            )
        if abs(at_zero) > _NO_STEP_MILLIVOLTS:
            yield 0.0, abs(at_zero)
        for below, above in pairwise(curve.segments):
            joint = above.low_celsius
            size = abs(above.millivolts(joint, math.exp) - below.millivolts(joint, math.exp))
            if size > _MOST_STEP_CELSIUS * abs(above.slope(joint, math.exp)) + _NO_STEP_MILLIVOLTS:
                raise Refusal(
                    self.place_of(math.nextafter(joint, math.inf)),
                    f"it is {1000 * size:.3g} µV from the piece before it at {joint:g} °C, which "
                    "is a likely misprint. Check the signs and exponents of both.",
                )
            if size > _NO_STEP_MILLIVOLTS:
                yield joint, size


def _without_steps(segments: tuple[Segment, ...]) -> tuple[Segment, ...]:
    """Each segment starts where the one below it ends, and those that touch 0 °C are 0 there."""
    eased: list[Segment] = []
    for segment in (part for whole in segments for part in _cut(whole, 0.0)):
        low, high = segment.low_celsius, segment.high_celsius
        start = eased[-1].millivolts(low, math.exp) if eased else segment.millivolts(low, math.exp)
        parts = _bridged(segment, low, 0.0 if low == 0 else start)
        if high == 0:
            parts += _bridged(parts.pop(), high, 0.0)
        eased += parts
    return tuple(eased)


def _bridged(segment: Segment, end: float, millivolts: float) -> list[Segment]:
    """With that emf at one of its ends, by a straight correction that soon dies away."""
    step = millivolts - segment.millivolts(end, math.exp)
    if abs(step) <= _NO_STEP_MILLIVOLTS:
        return [segment]
    is_at_start = end == segment.low_celsius
    width = min(_BRIDGE_CELSIUS, segment.high_celsius - segment.low_celsius)
    foot = end + width if is_at_start else end - width
    parts, at, slope = _cut(segment, foot), 0 if is_at_start else -1, step / (end - foot)
    parts[at] = parts[at].plus((-slope * foot, slope))
    return parts


def _cut(segment: Segment, celsius: float) -> list[Segment]:
    if not segment.low_celsius < celsius < segment.high_celsius:
        return [segment]
    return [replace(segment, high_celsius=celsius), replace(segment, low_celsius=celsius)]
