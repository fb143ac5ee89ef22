"""A smooth curve through rounded points: a least-squares cubic spline with few knots.

It is plain Python, so that it needs no numpy and gives the same figures on every machine.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from seebeck_tools.reference.curves import Segment

MOST_SPANS = 48
_ORDER = 4
_PINNED_WEIGHT = 1e4


@dataclass(frozen=True)
class Point:
    celsius: float
    millivolts: float
    slack_millivolts: float  # how far from it the curve may pass


def fit(points: Sequence[Point]) -> list[Segment]:
    """Adds knots where a point is missed, up to MOST_SPANS. The ends and 0 °C are hit."""
    last = len(points) - 1
    knots = [0, last]  # as places among the points
    while True:
        segments = _least_squares(points, [points[at].celsius for at in knots])
        misses = [
            (max(_miss(segment, point) for point in points[start : end + 1]), start, end)
            for segment, (start, end) in zip(segments, pairwise(knots), strict=True)
        ]
        # With a knot at every point but the second from each end, the spline hits them all.
        free = sorted(set(range(2, last - 1)) - set(knots))
        missed = [
            (start + end) / 2 for miss, start, end in sorted(misses, reverse=True) if miss > 1
        ]
        if not (free and missed) or len(segments) >= MOST_SPANS:
            return segments
        worst = missed[: min((len(missed) + 1) // 2, MOST_SPANS - len(segments))]
        knots = sorted({*knots, *(_nearest(free, middle) for middle in worst)})


def _nearest(places: list[int], wanted: float) -> int:
    at = bisect_left(places, wanted)
    return min(places[max(0, at - 1) : at + 1], key=lambda place: abs(place - wanted))


def _miss(segment: Segment, point: Point) -> float:
    excess: float = segment.millivolts(point.celsius, math.exp) - point.millivolts
    return abs(excess) / point.slack_millivolts


def _least_squares(points: Sequence[Point], joints: list[float]) -> list[Segment]:
    """By Givens rotations into a banded triangle, which the pins' weight cannot upset."""
    knots = [joints[0]] * (_ORDER - 1) + joints + [joints[-1]] * (_ORDER - 1)
    bases = [_basis(knots, span) for span in range(len(joints) - 1)]
    triangle = [[0.0] * (_ORDER + 1) for _ in range(len(bases) + _ORDER - 1)]
    for point in points:
        span = min(bisect_right(joints, point.celsius), len(bases)) - 1
        x = point.celsius - joints[span]
        row = [a + x * (b + x * (c + x * d)) for a, b, c, d in bases[span]] + [point.millivolts]
        weight = _PINNED_WEIGHT if point.celsius in (0, joints[0], joints[-1]) else 1.0
        _rotate_in(triangle, span, [weight * each for each in row])
    heights = [0.0] * (len(triangle) + _ORDER - 1)
    for at, (pivot, first, second, third, total) in reversed(list(enumerate(triangle))):
        known = first * heights[at + 1] + second * heights[at + 2] + third * heights[at + 3]
        heights[at] = (total - known) / pivot
    segments = []
    for span, (low, high) in enumerate(pairwise(joints)):
        scaled = list(zip(heights[span : span + _ORDER], bases[span], strict=True))
        local = [math.fsum(h * cubic[power] for h, cubic in scaled) for power in range(_ORDER)]
        segments.append(Segment(low, high, _about_zero(local, low)))
    return segments


def _rotate_in(triangle: list[list[float]], first: int, row: list[float]) -> None:
    """A row is four neighbouring columns, then the right-hand side."""
    for at in range(first, first + _ORDER):
        held = triangle[at]
        if length := math.sqrt(held[0] * held[0] + row[0] * row[0]):
            cosine, sine = held[0] / length, row[0] / length
            triangle[at] = [cosine * a + sine * b for a, b in zip(held, row, strict=True)]
            row = [cosine * b - sine * a for a, b in zip(held, row, strict=True)]
        row = [*row[1:_ORDER], 0.0, row[_ORDER]]


def _basis(knots: list[float], span: int) -> list[list[float]]:
    """The span's four B-splines, in powers of the distance from its start (Cox and de Boor)."""
    start = span + _ORDER - 1
    splines = [[1.0, 0.0, 0.0, 0.0]]
    for degree in range(1, _ORDER):
        raised = [[0.0] * _ORDER for _ in range(degree + 1)]
        for at, spline in enumerate(splines):
            low, high = (knots[start + 1 + at - back] - knots[start] for back in (degree, 0))
            for power, times_x in enumerate([0.0, *spline[:-1]]):
                raised[at][power] += (high * spline[power] - times_x) / (high - low)
                raised[at + 1][power] += (times_x - low * spline[power]) / (high - low)
        splines = raised
    return splines


def _about_zero(local: list[float], origin: float) -> tuple[float, ...]:
    powers = [0.0] * _ORDER
    for coefficient in reversed(local):
        powers = [a - origin * b for a, b in zip([coefficient, *powers[:-1]], powers, strict=True)]
    return tuple(powers)
