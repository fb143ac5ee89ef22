"""Single thermoelements against platinum. Unlike a thermocouple's, their curves can turn back."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

from seebeck_tools.reference.curves import Curve

_SAME_ALLOY_AS = {"EP": "KP", "EN": "TN"}


@cache
def leg(name: str) -> Curve:
    return replace(Curve.load("thermoelements", _SAME_ALLOY_AS.get(name, name)), name=name)


@cache
def rising_parts(curve: Curve) -> list[tuple[int, Curve]]:
    """Each stretch between turning points, with the sign that makes it rise, and times that."""
    if not curve.is_leg:
        return [(1, curve)]
    slope = curve.seebeck_microvolts_per_celsius
    degrees = [*range(int(curve.low_celsius), int(curve.high_celsius)), curve.high_celsius]
    ends = [curve.low_celsius]
    for low, high in pairwise(degrees):
        if (slope(low) > 0) != (slope(high) > 0):
            while high - low > 1e-6:
                middle = (low + high) / 2
                low, high = (
                    (middle, high) if (slope(middle) > 0) == (slope(low) > 0) else (low, middle)
                )
            ends.append(low)
    parts = []
    for span in pairwise([*ends, curve.high_celsius]):
        sign = 1 if slope(sum(span) / 2) > 0 else -1
        segments = tuple(segment.times(sign) for segment in curve.segments)
        parts.append((sign, replace(curve, segments=segments, inverse_span=span)))
    return parts
