"""ASTM E1751's curves and curve files, through the generator and the kernel."""

import random
import runpy
from array import array
from types import SimpleNamespace

import numpy as np
import pytest
import thermocouples_reference
from click.testing import CliRunner

from seebeck import Probe, RangeError, Thermocouple
from seebeck_tools.cli import seebeck
from seebeck_tools.errors import UserError
from seebeck_tools.generator import table
from seebeck_tools.generator.running import firmware_thermocouple, stated_errors
from seebeck_tools.reference import MORE_TYPES, curve_named
from seebeck_tools.simulator import Bench
from support.curve_files import deviation_lines, table_lines, true_millivolts, written
from support.harness import profile_of
from support.rigs import driver_on

THEIR_NAMES = {
    "AuFe": "AuFe 0.07",
    "PtMo": "PtMo 5-0.1",
    "PtRh": "PtRh 40-20",
    "IrRh": "IrRh 40-0",
    "AuPt": "Au-Pt",
    "PtPd": "Pt-Pd",
}


@pytest.mark.parametrize("name", MORE_TYPES)
def test_shipped_curves_match_their_source_on_the_host_and_in_the_kernel(name):
    """It is where the coefficients came from, so this checks our copy and not the standard."""
    theirs = thermocouples_reference.thermocouples[THEIR_NAMES.get(name, name)].func
    curve, wire = curve_named(name.lower()), Thermocouple(name.upper())
    assert (curve.low_celsius, curve.high_celsius, wire.type) == (theirs.minT, theirs.maxT, name)
    temperatures = np.linspace(theirs.minT, theirs.maxT, 500).round(3)
    nanovolts_a_step = theirs(temperatures, derivative=1) * 1000
    for celsius, millivolts, slope in zip(
        temperatures.tolist(), theirs(temperatures).tolist(), nanovolts_a_step, strict=True
    ):
        assert curve.millivolts(celsius) == pytest.approx(millivolts, abs=1e-9)
        assert abs(wire.nanovolts(round(1000 * celsius)) - 1e6 * millivolts) <= 2
        read = wire.millicelsius(round(1e6 * millivolts), 0)
        assert abs(read - 1000 * celsius) <= 1 + 0.5 / slope  # the input is rounded too


def assert_within_what_is_stated(curve):
    wire, (nanovolts, celsius) = firmware_thermocouple(curve), stated_errors(curve)
    chance = random.Random(1)
    for _ in range(1000):
        hot = round(1000 * chance.uniform(*curve.inverse_span))
        emf = wire.nanovolts(hot)
        assert abs(emf - 1e6 * curve.millivolts(hot / 1000)) <= nanovolts
        assert abs(wire.millicelsius(emf, 0) / 1000 - curve.celsius(emf / 1e6)) <= celsius
    assert wire.nanovolts(0) == 0
    return celsius


@pytest.mark.parametrize(
    "lines",
    [
        table_lines("K", range(-270, 1371, 10)),
        table_lines("E", range(-250, 1001, 50)),
        table_lines("T", range(-200, 1, 10)),
        table_lines("S", range(0, 1001, 50), gain=0.2),
        deviation_lines(0.001, "B"),
    ],
)
def test_a_curve_file_converts_within_its_stated_error(tmp_path, lines):
    assert assert_within_what_is_stated(curve_named(written(tmp_path / "own", lines))) == 0.001


def test_a_table_that_would_be_too_large_states_a_larger_error_or_is_refused(tmp_path, monkeypatch):
    lines = table_lines("K", range(0, 501, 10))
    monkeypatch.setattr(table, "MAX_TABLE_BYTES", 1000)
    eased = curve_named(written(tmp_path / "eased.csv", lines))
    assert assert_within_what_is_stated(eased) > 0.001
    assert table.table_of(eased).size_bytes <= 1000
    monkeypatch.setattr(table, "MAX_TABLE_BYTES", 600)
    with pytest.raises(UserError, match="bends too often"):
        table.table_of(curve_named(written(tmp_path / "refused.csv", lines)))


@pytest.mark.parametrize(("name", "cold", "outward"), [("AuFe", 7000, 1), ("P", 0, -1)])
def test_the_kernel_refuses_a_cold_junction_beyond_the_curve(monkeypatch, name, cold, outward):
    wire, samples = Thermocouple(name), array("i", [0])
    monkeypatch.setattr(wire, "check_integers", lambda *_: None)  # as on a board
    assert wire.millicelsius(0, cold) == pytest.approx(cold, abs=1)
    with pytest.raises(RangeError, match=f"cold junction .* type {name}'s range"):
        wire.millicelsius(-outward * 100_000, cold + outward)
    with pytest.raises(RangeError, match="cold junction"):
        wire.convert_into(samples, samples, cold + outward)


def generate(*arguments):
    return CliRunner().invoke(seebeck, ["generate", *map(str, arguments)], catch_exceptions=False)


def test_generate_writes_a_module_for_the_library(tmp_path):
    source, module = written(tmp_path / "lib.toml", deviation_lines(0.1)), tmp_path / "probe.py"
    assert "within 0.001 °C and 2 nV" in generate("--type", source, "-o", module).stderr
    assert generate("--type", source).stdout == module.read_text("utf-8")
    names = runpy.run_path(module)
    with pytest.raises(ValueError, match="generate it again"):
        Thermocouple(SimpleNamespace(**names | {"FORMAT": 2, "NAME": "newer"}))
    emf = true_millivolts("K", 500) + 0.05
    unloaded = type("Module", (), names | {"NAME": "unloaded"})
    assert Thermocouple(unloaded).celsius(emf) == pytest.approx(500, abs=0.001)
    with Bench(profile_of("ads1220", 0.0)) as bench:
        bench.junctions[0].millivolts = emf
        reading = Probe(driver_on(bench, "adc"), unloaded, cold=0).read()
    assert reading.celsius == pytest.approx(500, abs=0.002)

    assert generate("--type", source, "-o", module, "--check").exit_code == 0
    written(source, deviation_lines(0.11))
    assert "Stale: probe.py" in generate("--type", source, "-o", module, "--check").stderr
    assert generate("--type", source, "-o", module).exit_code == 0
    assert runpy.run_path(module)["NAME"] != names["NAME"]


def test_generate_replaces_no_file_of_the_users(tmp_path):
    own = written(tmp_path / "main.py", ["print('mine')"])
    assert "was left alone" in generate("--type", "M", "-o", own).stderr
    assert own.read_text() == "print('mine')\n"
    assert "Cannot write" in generate("--type", "M", "-o", tmp_path / "no" / "m.py").stderr
