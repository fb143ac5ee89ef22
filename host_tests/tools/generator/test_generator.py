"""The table generator: freshness, size, and whether its overflow proof can fail."""

import math
import shutil
from dataclasses import replace

import pytest
from click.testing import CliRunner

from seebeck_tools import paths
from seebeck_tools.cli import seebeck
from seebeck_tools.generator.table import build_table
from seebeck_tools.reference import TYPES, Curve


def test_check_passes_as_committed_and_fails_on_a_stale_table(tmp_path, monkeypatch):
    shutil.copytree(paths.FIRMWARE_PACKAGE, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(paths, "FIRMWARE_PACKAGE", tmp_path)
    assert CliRunner().invoke(seebeck, ["generate", "--check"]).exit_code == 0

    stale = tmp_path / "tables" / "n.py"
    committed = stale.read_text()
    stale.write_text(committed.replace("7,", "8,", 1))
    result = CliRunner().invoke(seebeck, ["generate", "--check"])
    assert result.exit_code == 1
    assert "Stale: n.py" in result.stderr
    assert stale.read_text() != committed

    assert CliRunner().invoke(seebeck, ["generate"]).exit_code == 0
    assert stale.read_text() == committed


def test_tables_do_not_depend_on_the_platforms_exp(monkeypatch):
    skewed = replace(Curve.load("thermocouples", "K"), exp=lambda x: math.exp(x) * 1.001)
    monkeypatch.setattr("seebeck_tools.generator.table.thermocouple", lambda letter: skewed)
    committed = (paths.FIRMWARE_PACKAGE / "tables" / "k.py").read_text()
    assert build_table.__wrapped__("K").module_source() == committed


@pytest.mark.parametrize("letter", TYPES)
def test_tables_fit_4_kb(letter):
    assert build_table(letter).size_bytes <= 4096


@pytest.mark.parametrize(
    "damage", [{"slope": 1 << 29}, {"bend": 1 << 20}, {"twist": 1 << 19}, {"widen": 30}]
)
def test_the_proof_finds_an_overflow(damage):
    table = build_table("K")
    pieces = list(table.inverse)
    pieces[-3] = replace(pieces[-3], **damage)
    with pytest.raises(OverflowError):
        replace(table, inverse=pieces).prove()


def test_the_proof_finds_a_gap():
    table = build_table("K")
    with pytest.raises(ArithmeticError, match="gap"):
        replace(table, forward=table.forward[:3] + table.forward[4:]).prove()
