"""The cells that are added to each line. Looking up their halves is far quicker than formatting."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from seebeck_tools.reference.arrays import Floats

Texts = NDArray[np.object_]
_THOUSANDTHS_AND_OK = np.array([f".{thousandths:03},ok" for thousandths in range(1000)], object)


@cache
def _whole_degrees(below: int) -> Texts:
    """Each positive number, and then its negative."""
    return np.array([f",{sign}{whole}" for whole in range(below) for sign in ("", "-")], object)


def added_cells(degrees: Floats, statuses: list[str]) -> list[list[str]]:
    """Two lists of text, which joined give `,124.310,ok`. `statuses` has one for each NaN."""
    is_missing = np.isnan(degrees)
    millidegrees = np.rint(1000 * np.where(is_missing, 0, degrees)).astype(np.int64)
    whole, thousandths = np.divmod(np.abs(millidegrees), 1000)
    heads = _whole_degrees(1 << int(whole.max()).bit_length())[2 * whole + (millidegrees < 0)]
    tails = _THOUSANDTHS_AND_OK[thousandths]
    heads[is_missing], tails[is_missing] = ",,", statuses
    return [heads.tolist(), tails.tolist()]


def joined(columns: list[list[str]]) -> str:
    """Each row's texts, one after another, with a line end."""
    step = len(columns) + 1
    texts = ["\n"] * (step * len(columns[0]))
    for at, column in enumerate(columns):
        texts[at::step] = column
    return "".join(texts)
