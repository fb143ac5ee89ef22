"""Reference functions over numpy arrays. What is out of range comes back as NaN."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seebeck_tools.reference.curves import END_SLACK_MILLIVOLTS, Curve, Segment

Floats = NDArray[np.float64]
_MOST_NEWTON_STEPS = 20
_SETTLED_CELSIUS = 1e-6  # each step squares the error, so next to none is left after one so small


def millivolts(curve: Curve, celsius: ArrayLike) -> Floats:
    within = _within(celsius, curve.low_celsius, curve.high_celsius)
    return _by_segment(curve, Segment.millivolts, within)


def cold_millivolts(curve: Curve, cold_celsius: ArrayLike) -> Floats:
    return _by_segment(curve, Segment.millivolts, _within(cold_celsius, *curve.cold_span))


def seebeck_microvolts_per_celsius(curve: Curve, celsius: ArrayLike) -> Floats:
    within = _within(celsius, curve.low_celsius, curve.high_celsius)
    return 1000 * _by_segment(curve, Segment.slope, within)


def celsius(curve: Curve, measured_millivolts: ArrayLike, cold_celsius: ArrayLike = 0.0) -> Floats:
    """The exact inverse: a look-up, then Newton's method."""
    grid_millivolts, grid_celsius = _grid(curve)
    target = _within(
        np.asarray(measured_millivolts, dtype=float) + cold_millivolts(curve, cold_celsius),
        grid_millivolts[0] - END_SLACK_MILLIVOLTS,
        grid_millivolts[-1] + END_SLACK_MILLIVOLTS,
    )
    result = np.interp(target, grid_millivolts, grid_celsius)
    unsettled = (target > grid_millivolts[0]) & (target < grid_millivolts[-1])
    for _ in range(_MOST_NEWTON_STEPS):  # two, but near a leg's turning point or a step in a curve
        if not unsettled.any():
            break
        guess = result[unsettled]
        excess = _by_segment(curve, Segment.millivolts, guess) - target[unsettled]
        step = excess / _by_segment(curve, Segment.slope, guess)
        result[unsettled] = np.clip(guess - step, *curve.inverse_span)
        unsettled[unsettled] = np.abs(step) > _SETTLED_CELSIUS
    return result


@lru_cache(maxsize=64)
def _grid(curve: Curve) -> tuple[Floats, Floats]:
    grid_celsius = np.linspace(*curve.inverse_span, 8192)
    return millivolts(curve, grid_celsius), grid_celsius


def _within(values: ArrayLike, low: float, high: float) -> Floats:
    array = np.atleast_1d(np.asarray(values, dtype=float))
    return np.where((array >= low) & (array <= high), array, np.nan)


def _by_segment(curve: Curve, function: Callable[..., Floats], celsius: Floats) -> Floats:
    joints = [segment.high_celsius for segment in curve.segments[:-1]]
    which = np.searchsorted(joints, celsius)
    result = np.empty_like(celsius)
    for number in np.flatnonzero(np.bincount(which.ravel())):
        chosen = which == number
        result[chosen] = function(curve.segments[number], celsius[chosen], np.exp)
    return result
