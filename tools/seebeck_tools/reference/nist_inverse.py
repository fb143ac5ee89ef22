"""NIST's approximate inverse polynomials, for comparison with the exact inverse."""

import numpy as np
from numpy.typing import ArrayLike

from seebeck_tools.reference.arrays import Floats
from seebeck_tools.reference.curves import END_SLACK_MILLIVOLTS, functions, horner


def celsius(letter: str, millivolts: ArrayLike) -> Floats:
    """The temperature for an emf against 0 °C; NaN where NIST gives no polynomial."""
    rows = functions()["inverse"][letter]
    emf = np.atleast_1d(np.asarray(millivolts, dtype=float))
    result = np.full_like(emf, np.nan)
    for row in rows:  # where two overlap, the later one has the smaller stated error
        low, high = row["millivolts"]
        chosen = (emf >= low - END_SLACK_MILLIVOLTS) & (emf <= high + END_SLACK_MILLIVOLTS)
        chosen &= np.isnan(result) | (emf >= low)
        result[chosen] = horner(row["coefficients"], emf[chosen])
    return result
