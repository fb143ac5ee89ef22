"""The capture's viper functions as mpy-cross compiles them, on RISC-V and the Cortex-M33."""

import sys
from array import array
from pathlib import Path

import pytest

from seebeck.fixed_point import scale
from seebeck_tools import paths
from seebeck_tools.attached.capture_lines import Decoder
from seebeck_tools.deploy import compiler
from support.viper_machine import CORES, viper_functions

BATCHES = paths.FIRMWARE_PACKAGE / "instrument" / "capture" / "batches.py"
# The oldest is there once `make test` has run.
OLDEST = Path(sys.prefix, "mpy-cross", "1.26.0", "mpy_cross").glob("mpy-cross*")


@pytest.mark.parametrize("architecture", CORES)
@pytest.mark.parametrize("program", [compiler.installed_compiler(), *OLDEST], ids=lambda _: "")
def test_codes_become_the_line_that_the_host_expects(program, architecture):
    mpy = compiler.compile_with(program, BATCHES, architecture)
    copy, scale_codes, encode = viper_functions(mpy, architecture)

    codes, out = [0, -(1 << 23), -1, 77, (1 << 23) - 1], array("i", [0] * 4)
    scale_codes(out, array("i", [code + (1 << 23) for code in codes]), 1, 1 << 23, 500_123, -9)
    assert list(out) == [scale(code, 500_123) - 9 for code in codes[1:]]

    marks = array("i", [0] * 4)
    copy(marks, array("i", [9, 9, 250, 2 << 12, 0, 0]), 2, 4)
    line = bytearray(b"!" + bytes(10 + 6 * 4))
    values = array("i", [-270_000, 5, -999_999_999, 2_315_000])
    assert encode(line, 0, (25_000 + (1 << 16)) << 6, values, marks, 4) == 4
    assert [sample[:4] for sample in Decoder(1000, 4, 1000).samples(line.decode())] == [
        (0.00025, "ok", -270, 25),
        (0.001, "open", None, 25),
        (0.002, "under_range", None, 25),
        (0.003, "ok", 2315, 25),
    ]
