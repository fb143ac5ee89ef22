"""Whole columns of voltages at a time, by any method, with the reason for each missing answer."""

import numpy as np
from numpy.typing import NDArray

from seebeck import RangeError, Thermocouple
from seebeck_tools.convert import inverse
from seebeck_tools.reference import Curve, arrays, nist_inverse
from seebeck_tools.reference.arrays import Floats


def temperatures(curve: Curve, millivolts: Floats, cold_celsius: Floats, method: str) -> Floats:
    """In °C, NaN where there is none. There is one cold junction for all, or one for each."""
    if method == "nist":
        total = millivolts + arrays.cold_millivolts(curve, cold_celsius)
        return nist_inverse.celsius(curve.name, total)
    celsius = inverse.sole(inverse.answers(curve, millivolts, cold_celsius))
    if method == "firmware":
        from seebeck_tools.generator.running import firmware_thermocouple

        cold = np.broadcast_to(cold_celsius, millivolts.shape)
        return _by_the_kernel(firmware_thermocouple(curve), millivolts, cold, np.isfinite(celsius))
    return celsius


def causes(curve: Curve, millivolts: Floats, cold_celsius: Floats) -> NDArray[np.str_]:
    """The statuses of voltages that have no temperature. NaN coming in is a bad cell."""
    total = millivolts + arrays.cold_millivolts(curve, cold_celsius)
    middle = curve.millivolts((curve.low_celsius + curve.high_celsius) / 2)
    conditions = {
        "bad_voltage": np.isnan(millivolts),
        "cold_junction": np.isnan(total),
        "ambiguous": np.isfinite(inverse.answers(curve, millivolts, cold_celsius)).sum(axis=0) > 1,
        "over_range": total > middle,
    }
    return np.select(list(conditions.values()), list(conditions), "under_range")


def _by_the_kernel(wire: Thermocouple, emf: Floats, cold: Floats, in_range: np.ndarray) -> Floats:
    celsius = np.full_like(emf, np.nan)
    for index in np.flatnonzero(in_range):
        try:
            celsius[index] = wire.celsius(float(emf[index]), float(cold[index]))
        except RangeError:  # within a nanovolt or two of an end
            continue
    return celsius
