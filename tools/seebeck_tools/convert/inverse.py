"""Voltages to temperatures by the million, within a millionth of a degree of the exact inverse."""

from functools import lru_cache, partial

import numpy as np

from seebeck_tools.convert.pieces import Pieces
from seebeck_tools.reference import Curve, arrays
from seebeck_tools.reference.arrays import Floats
from seebeck_tools.reference.legs import rising_parts

_BLOCK = 16_384  # values, so that each step's result stays in the processor's cache
# Every curve bends sharply at its coldest end, so that share of its span has finer pieces too.
_WHOLE, _COLDEST = (1.0, 8192), (1 / 128, 2048)  # a share of the span, and its count of pieces
_INVERSE_TOLERANCE_CELSIUS = 1e-7
_COLD_PIECE_CELSIUS = 1 / 256  # exact in binary, so that 0 °C is on an edge
_COLD_TOLERANCE_MILLIVOLTS = 1.5e-10
# Where a curve is flatter than this, that tolerance is worth over half a millionth of a degree.
_LEAST_MICROVOLTS_PER_CELSIUS = 0.3


def answers(curve: Curve, millivolts: Floats, cold_celsius: Floats) -> list[Floats]:
    """°C or NaN, on each stretch between the curve's turning points. Only a leg has several.

    Both arrays are flat. `cold_celsius` has one value for all, or one for each.
    """
    return [
        _celsius(part, millivolts if sign > 0 else -millivolts, cold_celsius)
        for sign, part in rising_parts(curve)
    ]


def sole(found: list[Floats]) -> Floats:
    """NaN where there are several answers, as where there is none."""
    if len(found) == 1:
        return found[0]
    return np.where(np.isfinite(found).sum(axis=0) == 1, np.fmax.reduce(found), np.nan)


def _celsius(curve: Curve, millivolts: Floats, cold_celsius: Floats) -> Floats:
    """Each way is slower than the last, and gets only the values that are still unanswered."""
    celsius = _looked_up(curve, _inverse_pieces(curve, *_WHOLE), millivolts, cold_celsius)

    def inputs(at: np.ndarray) -> tuple[Floats, Floats]:
        return millivolts[at], cold_celsius if len(cold_celsius) == 1 else cold_celsius[at]

    missed = np.flatnonzero(np.isnan(celsius))
    for start in range(0, len(missed), _BLOCK):
        at = missed[start : start + _BLOCK]
        celsius[at] = _looked_up(curve, _inverse_pieces(curve, *_COLDEST), *inputs(at))
        at = at[np.isnan(celsius[at])]
        celsius[at] = arrays.celsius(curve, *inputs(at))
    return celsius


def _looked_up(curve: Curve, inverse: Pieces, millivolts: Floats, cold_celsius: Floats) -> Floats:
    celsius = np.empty_like(millivolts)
    cold = None if len(cold_celsius) == 1 else _cold_pieces(curve)
    steady_millivolts = arrays.cold_millivolts(curve, cold_celsius[:1])
    for start in range(0, len(celsius), _BLOCK):
        block = slice(start, start + _BLOCK)
        cold_millivolts = cold(cold_celsius[block]) if cold else steady_millivolts
        celsius[block] = inverse(millivolts[block] + cold_millivolts)
    return celsius


def _joints_celsius(curve: Curve) -> list[float]:
    return [segment.high_celsius for segment in curve.segments[:-1]]


@lru_cache(maxsize=32)
def _cold_pieces(curve: Curve) -> Pieces:
    return Pieces(
        partial(arrays.cold_millivolts, curve),
        curve.cold_span,
        _joints_celsius(curve),
        width=_COLD_PIECE_CELSIUS,
        degree=1,
        tolerance=_COLD_TOLERANCE_MILLIVOLTS,
    )


@lru_cache(maxsize=32)
def _inverse_pieces(curve: Curve, share: float, count: int) -> Pieces:
    def where_steep(millivolts: Floats) -> Floats:
        celsius = arrays.celsius(curve, millivolts)
        slope = arrays.seebeck_microvolts_per_celsius(curve, celsius)
        return np.where(slope >= _LEAST_MICROVOLTS_PER_CELSIUS, celsius, np.nan)

    low, high = map(curve.millivolts, curve.inverse_span)
    high -= (1 - share) * (high - low)
    return Pieces(
        where_steep,
        (low, high),
        [curve.millivolts(joint) for joint in _joints_celsius(curve)],
        width=(high - low) / count,
        degree=3,
        tolerance=_INVERSE_TOLERANCE_CELSIUS,
    )
