"""Reads NIST's ITS-90 table files (SRD 60) from the folder that NIST_TABLES names."""

import os
import re
from pathlib import Path

import pytest

NIST_TYPES = "BEJKNRST"


def nist_table(letter):
    """Maps whole degrees Celsius to millivolts as printed, such as "-6.458"."""
    folder = os.environ.get("NIST_TABLES")
    if not folder:
        pytest.skip("set NIST_TABLES to a folder with NIST's type_b.tab to type_t.tab")
    return points_in(Path(folder, f"type_{letter.lower()}.tab").read_text("latin-1").split("*")[0])


def points_in(text):
    points, direction = {}, 1
    for line in text.splitlines():
        fields = line.split()
        if fields[:1] == ["°C"]:
            direction = int(fields[2])
        elif fields and re.fullmatch(r"-?\d+", fields[0]):
            for column, printed in enumerate(fields[1:]):
                points[int(fields[0]) + direction * column] = printed
    return points
