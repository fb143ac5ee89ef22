"""Reference functions over numpy arrays. What is out of range comes back as NaN."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seebeck_tools.reference.curves import COLD_RANGE_CELSIUS, END_SLACK_MILLIVOLTS, Curve, Segment

Floats = NDArray[np.float64]


def millivolts(curve: Curve, celsius: ArrayLike) -> Floats:
    within = _within(celsius, curve.low_celsius, curve.high_celsius)
    return _by_segment(curve, Segment.millivolts, within)


def cold_millivolts(curve: Curve, cold_celsius: ArrayLike) -> Floats:
    return _by_segment(curve, Segment.millivolts, _within(cold_celsius, *COLD_RANGE_CELSIUS))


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
    for _ in range(2):  # the look-up is within 0.003 °C, and each step squares the error
        excess = _by_segment(curve, Segment.millivolts, result) - target
        result -= excess / _by_segment(curve, Segment.slope, result)
        result = np.clip(result, grid_celsius[0], grid_celsius[-1])
    return result


@cache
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
    for number, segment in enumerate(curve.segments):
        chosen = which == number
        result[chosen] = function(segment, celsius[chosen], np.exp)
    return result
