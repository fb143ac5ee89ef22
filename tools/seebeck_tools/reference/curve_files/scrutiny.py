"""Judges a table's points by their neighbours: which is out of line, and which gap is too wide."""

import math
import statistics
from collections.abc import Sequence

from seebeck_tools.reference.curve_files.spline import Point

FEWEST_POINTS = 5  # a cubic's four, and one to check it by
_NEIGHBOURS = 4
# A misprint is further out than this, and this many times worse than what is left without it.
_LEAST_MISPRINT_CELSIUS = 0.05
_MISPRINT_RATIO = 6
_BEND_SHARE = 0.0025  # of the rise from one point to the next


def misprint(points: Sequence[Point]) -> tuple[int, float] | None:
    """The place of a point that spoils a smooth run, and the emf that its neighbours suggest."""
    if len(points) < FEWEST_POINTS + 2:
        return None
    slope = statistics.median(abs(slope_at(points, at)) for at in range(len(points)))
    suspects = []
    for at in range(len(points)):
        expected, miss, rounding = _by_its_neighbours(points, at)
        # A true curve may bend afresh, which is hardest to tell from a misprint at an end.
        rise = slope * (points[at or 1].celsius - points[(at or 1) - 1].celsius)
        bend = _BEND_SHARE * rise * rounding / points[at].slack_millivolts
        if miss < max(_LEAST_MISPRINT_CELSIUS * slope, bend) + rounding:
            continue
        start = max(0, at - 2 * _NEIGHBOURS)
        others = [*points[start:at], *points[at + 1 : at + 2 * _NEIGHBOURS + 1]]
        near = range(max(0, at - start - _NEIGHBOURS), min(len(others), at - start + _NEIGHBOURS))
        before = max(_roughness(points, start + other + (other >= at - start)) for other in near)
        after = max(_roughness(others, other) for other in near)
        if max(before, _roughness(points, at)) > _MISPRINT_RATIO * max(after, 0.5):
            suspects.append((after, at, expected))
    return min(suspects)[1:] if suspects else None


def doubt_millivolts(points: Sequence[Point], gap: int, fitted_millivolts: float) -> float:
    """An estimate of how far out the fit is, half way from point `gap` to the next.

    A cubic's error is about what one more point would change in it.
    """
    middle = (points[gap].celsius + points[gap + 1].celsius) / 2
    stride = (points[gap + 1].celsius - points[gap].celsius) / 2
    below, above = _spaced(points, gap, -1, stride), _spaced(points, gap + 1, 1, stride)
    near = [below[0], above[0], *_nearest(below[1:] + above[1:], middle)]
    if len(near) < FEWEST_POINTS:
        near = _nearest(points, middle)
    cubic = _through(near[:4], middle)[0]
    quartics = [_through([*near[:4], fifth], middle)[0] for fifth in near[4:6]]
    return max(abs(each - cubic) + abs(each - fitted_millivolts) for each in quartics)


def slope_at(points: Sequence[Point], at: int) -> float:
    """In mV a degree, from the points on either side."""
    before, after = points[max(0, at - 1)], points[min(at + 1, len(points) - 1)]
    return (after.millivolts - before.millivolts) / (after.celsius - before.celsius)


def _spaced(points: Sequence[Point], first: int, direction: int, stride: float) -> list[Point]:
    """Points close together would magnify their rounding across a wide gap."""
    chosen = [points[first]]
    for at in range(first + direction, len(points) if direction > 0 else -1, direction):
        if abs(points[at].celsius - chosen[-1].celsius) >= stride:
            chosen.append(points[at])
            if len(chosen) == FEWEST_POINTS:
                break
    return chosen


def _nearest(points: Sequence[Point], celsius: float) -> list[Point]:
    return sorted(points, key=lambda point: abs(point.celsius - celsius))


def _roughness(points: Sequence[Point], at: int) -> float:
    """Up to 1, rounding alone could explain it."""
    _, miss, rounding = _by_its_neighbours(points, at)
    return miss / rounding


def _by_its_neighbours(points: Sequence[Point], at: int) -> tuple[float, float, float]:
    """The emf that they suggest, how far off it is, and how much of that rounding could explain."""
    start = min(max(0, at - _NEIGHBOURS // 2), len(points) - _NEIGHBOURS - 1)
    neighbours = [*points[start:at], *points[at + 1 : start + _NEIGHBOURS + 1]]
    expected, rounding = _through(neighbours, points[at].celsius)
    return expected, abs(points[at].millivolts - expected), rounding + points[at].slack_millivolts


def _through(points: Sequence[Point], celsius: float) -> tuple[float, float]:
    """Lagrange's polynomial, and how far the points' slack could move it."""
    millivolts = slack = 0.0
    for point in points:
        others = (other.celsius for other in points if other is not point)
        weight = math.prod((celsius - other) / (point.celsius - other) for other in others)
        millivolts += weight * point.millivolts
        slack += abs(weight) * point.slack_millivolts
    return millivolts, slack
