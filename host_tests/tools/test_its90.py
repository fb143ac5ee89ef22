"""`seebeck_tools.its90`, against printed tables and the reference functions one value at a time."""

import csv
import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from seebeck_tools import its90
from seebeck_tools.reference import LEGS, MORE_TYPES, TYPES, arrays, curve_named
from support.converting import outcomes, piped, run
from support.harness import DATA

NAN = math.nan


def printed_table(letter):
    with (DATA / "printed_tables.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["type"] == letter]
    return (np.array([float(row[key]) for row in rows]) for key in ("celsius", "millivolts"))


@pytest.fixture
def curve_file(tmp_path):
    """Type N's printed table, as a user's own."""
    rows = sorted(set(zip(*printed_table("N"), strict=True)))
    path = tmp_path / "mine.csv"
    path.write_text("temperature (C),emf (mV)\n" + "".join(f"{t:g},{e:.3f}\n" for t, e in rows))
    return path


@pytest.mark.parametrize("letter", "BEJKNRST")
def test_a_printed_table_comes_back_to_its_last_digit(letter):
    celsius, millivolts = printed_table(letter)
    assert its90.millivolts(letter, celsius) == pytest.approx(millivolts, abs=0.00051)
    is_steep = (celsius >= 250) if letter == "B" else (celsius > -250)
    errors = (its90.celsius(letter, millivolts) - celsius) * its90.microvolts_per_celsius(
        letter, celsius
    )
    assert np.abs(errors[is_steep]).max() <= 0.51  # µV


def assert_exact(name):
    curve, chance = curve_named(name), np.random.default_rng(1)
    low, high = curve.inverse_span
    hot = np.concatenate([np.linspace(low, high, 20_000), np.linspace(low, low + 40, 2000)])
    # Where two polynomials overlap at a joint, one voltage has two exact answers.
    joints = np.array([segment.high_celsius for segment in curve.segments[:-1]] or [math.inf])
    hot = hot[np.abs(hot[:, None] - joints).min(axis=1) > 0.01]
    cold = chance.uniform(*curve.cold_span, len(hot))
    emf = [
        curve.millivolts(each) - curve.cold_millivolts(junction)
        for each, junction in zip(hot.tolist(), cold.tolist(), strict=True)
    ]
    found = its90.celsius(name, np.array(emf), cold)
    has_answer = np.isfinite(found)
    assert has_answer.all() or (curve.is_leg and has_answer[hot > 100].all())
    assert np.abs(found - hot)[has_answer].max() < 1e-6


@pytest.mark.parametrize("name", TYPES + MORE_TYPES + LEGS)
def test_every_curve_is_inverted_within_a_millionth_of_a_degree(name):
    assert_exact(name)


def test_so_is_a_curve_file(curve_file):
    assert_exact(curve_file)
    assert its90.celsius(str(curve_file), 16.748) == pytest.approx(500, abs=0.03)


@pytest.mark.parametrize("name", ["K", "J", "B", "M", "G"])
def test_beside_a_joint_too(name):
    curve = curve_named(name)
    emf = curve.millivolts(curve.segments[0].high_celsius) + np.linspace(-0.02, 0.02, 4000)
    assert its90.celsius(name, emf) == pytest.approx(arrays.celsius(curve, emf), abs=1e-6, rel=0)


@pytest.mark.parametrize("method", ["exact", "firmware"])
def test_convert_takes_any_curve(curve_file, method):
    options = ("--type", curve_file, "--type", "M", "--method", method)
    found = outcomes(piped("a (mV),b (mV)\n16.748,0\n99,99", *options)).split()
    assert float(found[0]) == pytest.approx(500, abs=0.03)
    assert found[1:] == ["0.000", "over_range", "over_range"]
    one = run("convert", "--type", curve_file, "--mv", 16.748, "--method", method)
    assert one.stdout == f"{found[0]} °C\n"


@pytest.mark.filterwarnings("error")
def test_no_answer_is_nan_and_no_warning():
    wild = [NAN, math.inf, -math.inf, 1e300, -1e300, None]
    assert np.isnan(its90.celsius("K", [54.9, -6.46, *wild])).all()
    assert np.isnan(its90.celsius("K", 1.0, [150.001, -50.001, *wild])).all()
    assert np.isnan(its90.millivolts("K", [1372.1, -270.1, *wild])).all()
    assert np.isnan(its90.microvolts_per_celsius("K", [1372.1, *wild])).all()
    assert math.isnan(its90.celsius("TP", -0.1))  # which two temperatures give
    assert math.isnan(its90.celsius("B", 0.0))
    assert math.isnan(its90.celsius("AuFe", -1.0, 25.0))  # whose curve ends at 7 °C
    assert its90.celsius("K", [-6.458, 54.8866]) == [-270, 1372]


@pytest.mark.parametrize(
    ("millivolts", "cold", "kind", "shape"),
    [
        (4.096, 25, float, ()),
        (np.float32(4.096), np.int16(25), float, ()),
        ([4.096], 25, list, (1,)),
        ([], 25, list, (0,)),
        ((4.096, 4.096), [25, 25], tuple, (2,)),
        (4.096, [25, 25], list, (2,)),
        (4.096, np.array([25, 25]), np.ndarray, (2,)),
        (np.full((2, 3), 4.096).T, np.array([25, 25]), np.ndarray, (3, 2)),
        (4.096, pd.Series([25, 25]), pd.Series, (2,)),
    ],
)
def test_the_same_kind_comes_back(millivolts, cold, kind, shape):
    found = its90.celsius("k", millivolts, cold)
    assert (type(found), np.shape(found)) == (kind, shape)
    assert np.all(np.abs(np.asarray(found) - 124.310) < 0.001)


def test_a_series_keeps_its_index_and_gaps_stay_gaps():
    emf = pd.Series([4.096, pd.NA], index=["b", "a"], dtype="Float64", name="oven")
    expected = pd.Series([124.310, NAN], index=["b", "a"], name="oven")
    found = its90.celsius("K", emf, pd.Series([25, 25], index=["b", "a"]))
    pd.testing.assert_series_equal(found, expected, atol=0.001)
    masked = its90.celsius("K", np.ma.array([4.096, 1.0], mask=[False, True]))
    assert masked.tolist() == [pytest.approx(99.994, abs=0.001), None]


def test_the_input_is_left_alone():
    emf, cold = np.array([4.096, 99.0]), np.array([25.0, 25.0])
    its90.celsius("K", emf, cold)
    assert (emf.tolist(), cold.tolist()) == ([4.096, 99.0], [25.0, 25.0])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("Q", 1.0), "no thermocouple type 'Q'"),
        (("absent.csv", 1.0), "Cannot read"),
        (("K", "4.096"), "real numbers"),
        (("K", [1j]), "real numbers"),
        (("K", pd.Series(["OPEN"])), "real numbers"),
        (("K", pd.DataFrame([[1.0]])), "one column"),
        (("K", [1, 2, 3], [25, 25]), "one for each"),
        (("K", pd.Series([1, 2]), pd.Series([20, 30], index=[1, 0])), "index"),
    ],
)
def test_a_mistake_is_a_value_error(arguments, message):
    with pytest.raises(ValueError, match=message):
        its90.celsius(*arguments)


def test_it_imports_numpy_and_nothing_heavier():
    script = (
        "import sys; before = set(sys.modules)\n"
        "from seebeck_tools import its90; its90.celsius('K', [1.0])\n"
        "print(*sorted({name.split('.')[0] for name in set(sys.modules) - before}"
        " - sys.stdlib_module_names))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert loaded == ["numpy", "seebeck_tools"]
