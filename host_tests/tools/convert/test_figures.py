"""The quick reading and writing of numbers give just what Python's own do."""

import math
import random
import re

import numpy as np

from seebeck_tools.convert import writing
from seebeck_tools.convert.table.cells import END, Cells


def test_plain_numbers_are_read_as_float_reads_them_and_nothing_else_is():
    chance = random.Random(1)
    texts = ["", "-", ".", "-0", "+.5", "5.", "9" * 15, "9" * 16, "1e3", "4,5", "µ1"]
    texts += ["".join(chance.choices("0123456789" * 2 + ".-+ e", k=n % 18)) for n in range(20_000)]
    is_plain = re.compile(r"(?=.{1,15}$)[-+]?(\d+\.?\d*|\.\d+)").fullmatch
    expected = [float(text) if is_plain(text) else math.nan for text in texts]
    assert np.isfinite(expected).sum() > 3000
    found = Cells.of(END.join(texts) + END).plain_numbers(".")
    np.testing.assert_array_equal(found, expected)


def test_temperatures_are_written_as_format_writes_them():
    degrees = [
        -0.0004,
        -0.0006,
        0.9996,
        1023.9999,
        *np.random.default_rng(1).uniform(-460, 4200, 5000),
    ]
    text = writing.joined(writing.added_cells(np.array([*degrees, math.nan]), ["over_range"]))
    assert text.splitlines() == [*(f",{each:z.3f},ok" for each in degrees), ",,over_range"]
