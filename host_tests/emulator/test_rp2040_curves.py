"""Curves beyond the standard types, from the files that `seebeck flash` would copy."""

import json

import pytest

from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator.raw_repl import read_until
from support.curve_files import profile_with, table_lines, true_millivolts, written
from support.emulated import image
from support.harness import Thermometer

pytestmark = pytest.mark.slow


def test_a_table_and_a_shipped_curve_convert_and_keep_to_their_cold_junctions(tmp_path):
    image()
    written(tmp_path / "own.csv", table_lines("N"))
    profile = load_profile(profile_with(tmp_path, "own.csv", "AuFe"))
    with Thermometer(profile, hot=-196.0, cold=5.0, runtime="rp2040") as meter:
        meter.bench.junctions[0].millivolts = true_millivolts("N", 777) - true_millivolts("N", 5)
        lines = read_until(meter.board, b'"AuFe"', 5000).splitlines()
        assert json.loads(lines[0])["temperature"] == pytest.approx(777, abs=0.03)
        meter.board.write(b"*CLS\n")  # which stops the stream
        meter.run(1000)
        assert float(meter.ask("READ? (@2)")) == pytest.approx(-196, abs=0.002)
        meter.bench.world.cold_celsius = 8.0
        meter.ask("READ? (@1:2)")
        assert meter.ask("FETC:STAT? (@1:2)") == '"ok","cold_junction"'
