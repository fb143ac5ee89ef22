"""A curve file, as a CSV table or a TOML certificate. One that is taken must then be usable."""

import contextlib
from pathlib import Path

import numpy as np

from seebeck_tools import its90
from seebeck_tools.errors import UserError
from seebeck_tools.generator.running import firmware_thermocouple
from seebeck_tools.reference import curve_named
from support.harness import DATA

SAMPLES = [
    *((DATA / "formats" / name).read_bytes() for name in ("curve-1.csv", "curve-1.toml")),
    b'emf_unit = "mV"\n[[pieces]]\ncelsius = [-20, 0]\ncoefficients = [0, 0.039]\n'
    b"[[pieces]]\ncelsius = [0, 90]\ncoefficients = [0, 0.039, 2e-5]\n",
    "Lot 3\nµV;°F;± µV\n0;32;1\n397;50;1\n798;68;1\n1203;86;1\n1612;104;1\n2023;122;1\n".encode(),
]
WORDS = b'[[pieces]] celsius coefficients format "B" "AuFe" "V" (K) (V) 1e-320 1e29 -273.15'.split()


def checker():
    return contextlib.nullcontext(check)


def check(data):
    path = Path("curve.toml" if b"=" in data else "curve.csv")
    path.write_bytes(data)
    with contextlib.suppress(UserError):
        curve = curve_named(path)
        celsius = np.linspace(*curve.inverse_span, 50)
        millivolts = its90.millivolts(path, celsius)
        assert np.abs(its90.celsius(path, millivolts) - celsius).max() < 1e-4
        on_a_board = firmware_thermocouple(curve).celsius(millivolts[25], 0.0)
        assert abs(on_a_board - celsius[25]) < 0.05
