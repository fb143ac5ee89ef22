"""Whole columns of voltages at a time."""

from collections.abc import Sequence

import numpy as np

from seebeck import RangeError, Thermocouple
from seebeck_tools.reference import Curve, arrays, nist_inverse
from seebeck_tools.reference.legs import rising_parts

Column = Sequence[float] | arrays.Floats


def temperatures(
    curve: Curve, millivolts: Column, cold_celsius: Column, method: str
) -> tuple[arrays.Floats, list[str]]:
    """In °C, NaN where there is none, and a status for each. NaN coming in is a bad cell."""
    emf, cold = np.asarray(millivolts, dtype=float), np.asarray(cold_celsius, dtype=float)
    total = emf + arrays.cold_millivolts(curve, cold)
    answers = np.array(
        [arrays.celsius(part, sign * emf, cold) for sign, part in rising_parts(curve)]
    )
    count = np.isfinite(answers).sum(axis=0)
    celsius = np.where(count == 1, np.fmax.reduce(answers), np.nan)
    if method == "nist":
        celsius = nist_inverse.celsius(curve.name, total)
    elif method == "firmware":
        celsius = _by_the_kernel(Thermocouple(curve.name), emf, cold, np.isfinite(celsius))
    middle = curve.millivolts((curve.low_celsius + curve.high_celsius) / 2)
    causes = {
        "ok": np.isfinite(celsius),
        "bad_voltage": np.isnan(emf),
        "cold_junction": np.isnan(total),
        "ambiguous": count > 1,
        "over_range": total > middle,
    }
    return celsius, np.select(list(causes.values()), list(causes), "under_range").tolist()


def _by_the_kernel(
    wire: Thermocouple, emf: arrays.Floats, cold: arrays.Floats, in_range: np.ndarray
) -> arrays.Floats:
    celsius = np.full_like(emf, np.nan)
    for index in np.flatnonzero(in_range):
        try:
            celsius[index] = wire.celsius(float(emf[index]), float(cold[index]))
        except RangeError:  # within a nanovolt or two of an end
            continue
    return celsius
