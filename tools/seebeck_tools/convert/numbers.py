"""A column of cells to numbers, by the quickest way that serves each cell."""

import contextlib
import math
import re

import numpy as np

from seebeck_tools.convert.table.cells import END, Cells
from seebeck_tools.files.csvfile import folded, reading_in
from seebeck_tools.reference.arrays import Floats


def numbers_in(cells: Cells, decimal: str | None, unit: str) -> Floats:
    """NaN where a cell holds none. It may have its own unit after it."""
    numbers = cells.plain_numbers(decimal or ".,")
    others = np.flatnonzero(np.isnan(numbers))
    if len(others):
        numbers[others] = _other_numbers(cells[others].texts(), decimal, unit)
    return numbers


def _other_numbers(texts: list[str], decimal: str | None, unit: str) -> Floats:
    joined = END.join(texts)
    has_other_mark = decimal and ".,".replace(decimal, "") in joined
    if joined.isascii() and "_" not in joined and not has_other_mark:
        with contextlib.suppress(ValueError):  # for exponents and padding, many times as fast
            plain = re.sub(r"(?<=[-+]) +", "", joined.replace(",", ".")).split(END)
            numbers = np.fromiter(map(float, plain), float, len(texts))
            return np.where(np.isfinite(numbers), numbers, np.nan)
    known = {text: _number(text, decimal, unit) for text in set(texts)}
    return np.array([known[text] for text in texts])


def _number(cell: str, decimal: str | None, unit: str) -> float:
    number = reading_in(cell, decimal)
    if math.isnan(number):
        return reading_in(re.sub(rf"\s*°?{unit.lower()}$", "", folded(cell)), decimal)
    return number
