"""Thermocouple voltages and temperatures from Python, for one value or for millions.

    >>> from seebeck_tools import its90
    >>> round(its90.celsius("K", 4.096, cold_celsius=25.0), 3)
    124.31

`curve` is a type, a single leg, another shipped curve, or the path of a curve file. The values may
be a number, a list, a numpy array or a pandas Series, and the same kind comes back, with NaN where
there is no answer. A curve that cannot be had, or values that are not numbers, raise ValueError.
"""

import os
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from seebeck_tools.convert import inverse
from seebeck_tools.errors import UserError
from seebeck_tools.reference import Curve, arrays, curve_named

__all__ = ["celsius", "microvolts_per_celsius", "millivolts"]

_CurveName = str | os.PathLike[str]


def celsius(curve: _CurveName, millivolts: Any, cold_celsius: Any = 0.0) -> Any:
    """The temperature that gives this voltage, within 0.000001 °C of the exact inverse."""

    def convert(found: Curve, emf: arrays.Floats, cold: arrays.Floats) -> arrays.Floats:
        return inverse.sole(inverse.answers(found, emf, cold))

    return _applied(convert, curve, millivolts, cold_celsius)


def millivolts(curve: _CurveName, celsius: Any, cold_celsius: Any = 0.0) -> Any:
    """The voltage at this temperature, against that cold junction."""

    def convert(found: Curve, hot: arrays.Floats, cold: arrays.Floats) -> arrays.Floats:
        return arrays.millivolts(found, hot) - arrays.cold_millivolts(found, cold)

    return _applied(convert, curve, celsius, cold_celsius)


def microvolts_per_celsius(curve: _CurveName, celsius: Any) -> Any:
    """The Seebeck coefficient: the curve's slope at this temperature."""

    def convert(found: Curve, hot: arrays.Floats, _: arrays.Floats) -> arrays.Floats:
        return arrays.seebeck_microvolts_per_celsius(found, hot)

    return _applied(convert, curve, celsius, 0.0)


def _applied(
    convert: Callable[[Curve, arrays.Floats, arrays.Floats], arrays.Floats],
    name: _CurveName,
    values: Any,
    cold_celsius: Any,
) -> Any:
    """Hands `convert` flat arrays, with one cold junction for all or one for each."""
    try:
        curve = curve_named(name)
    except UserError as error:
        raise ValueError(str(error)) from None
    main, cold = _floats(values), _floats(cold_celsius)
    try:
        shape = np.broadcast_shapes(main.shape, cold.shape)
    except ValueError:
        raise ValueError(
            f"The values have the shape {main.shape}, and cold_celsius {cold.shape}. "
            "Give one cold junction for all, or one for each."
        ) from None
    flat_cold = cold.ravel() if cold.size == 1 else np.broadcast_to(cold, shape).ravel()
    result = convert(curve, np.broadcast_to(main, shape).ravel(), flat_cold).reshape(shape)
    return _in_kind(result, values, cold_celsius)


def _is_series(values: Any) -> bool:
    pandas = sys.modules.get("pandas")  # whoever has a Series has imported it
    return pandas is not None and isinstance(values, pandas.Series)


def _floats(values: Any) -> arrays.Floats:
    """Whatever marks a missing value becomes NaN: None, a mask, or pandas' NA."""
    # A cold junction would be matched with a table's columns, and not with its rows.
    if hasattr(values, "columns"):
        raise ValueError("The values are a whole table. Give one column of it at a time.")
    has_gaps = _is_series(values) and values.dtype != float and values.hasnans
    array = np.asarray(values.to_numpy(object, na_value=None) if has_gaps else values)
    try:
        if array.dtype.kind not in "fiuO":
            found = "text" if array.dtype.kind in "US" else f"of type {array.dtype.name}"
            raise TypeError(f"these are {found}")
        floats = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"The values must be real numbers: {error}.") from None
    return np.where(values.mask, np.nan, floats) if np.ma.isMaskedArray(values) else floats


def _in_kind(result: arrays.Floats, values: Any, cold_celsius: Any) -> Any:
    """Like the values, or like the cold junctions if only they have an index or are many."""
    if series := [each for each in (values, cold_celsius) if _is_series(each)]:
        if not series[0].index.equals(series[-1].index):
            raise ValueError("The values and cold_celsius differ in their index. Align them first.")
        return sys.modules["pandas"].Series(result, series[0].index, name=series[0].name)
    model = cold_celsius if np.isscalar(values) and result.ndim else values
    if np.ma.isMaskedArray(model):
        return np.ma.masked_invalid(result)
    if isinstance(model, tuple):
        return tuple(result.tolist())
    is_plain = isinstance(model, list) or not (result.ndim or isinstance(model, np.ndarray))
    return result.tolist() if is_plain else result
