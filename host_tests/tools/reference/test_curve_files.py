"""Users' curves: how closely they are read, and which are refused."""

import re
import subprocess
import sys

import numpy as np
import pytest
import thermocouple_its90

from seebeck_tools.errors import UserError
from seebeck_tools.reference import OutOfRange, curve_named
from support.curve_files import HEADER, deviation_lines, table_lines, true_millivolts, written
from support.harness import DATA


@pytest.fixture
def read(tmp_path):
    return lambda lines, name="probe.csv": curve_named(written(tmp_path / name, lines))


def worst_microvolts(curve, letter):
    temperatures = np.linspace(curve.low_celsius, curve.high_celsius, 701).tolist()
    return 1000 * max(abs(curve.millivolts(t) - true_millivolts(letter, t)) for t in temperatures)


@pytest.mark.parametrize(
    ("letter", "temperatures"),
    [
        ("N", range(-270, 201)),  # whose first rows are equal, once rounded
        ("K", range(-200, 1371, 10)),
        ("S", range(0, 1701, 100)),
        ("J", [*range(0, 300, 5), *range(330, 700, 5)]),
    ],
)
def test_a_rounded_table_gives_its_type_back_within_the_stated_doubt(read, letter, temperatures):
    curve = read(table_lines(letter, temperatures))
    assert worst_microvolts(curve, letter) <= 1000 * curve.doubt_millivolts < 2
    assert curve.millivolts(0) == pytest.approx(0, abs=1e-9)
    for end in (temperatures[0], temperatures[-1]):  # the table's own end rows are in range
        assert curve.celsius(round(true_millivolts(letter, end), 3)) == pytest.approx(end, abs=0.01)


def test_a_table_in_even_voltages_has_its_rounding_in_the_temperatures(read):
    inverse = thermocouple_its90.get("K").temperature
    curve = read(["mV;°C", *(f"{emf};{inverse(emf):.2f}".replace(".", ",") for emf in range(41))])
    assert worst_microvolts(curve, "K") < 1


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Probe 7, in C and mV\n\nEMF [µV];Temp. (°C)", lambda t, mv: f"{1000 * mv:.0f};{t}"),
        ("t/degF\tE/V", lambda t, mv: f"{t * 1.8 + 32:g}\t{mv / 1000:.6f}".replace(".", ",")),
        ("T (K)   emf (mV)   uncertainty (µV)", lambda t, mv: f"  {t + 273.15:.2f}   {mv}   2"),
        (HEADER, lambda t, mv: f'"{t:,}",{mv}'.replace("-", "−")),
    ],
)
def test_a_table_is_the_same_curve_however_it_is_saved(read, header, row):
    plain = table_lines()
    pairs = [(int(t), float(mv)) for t, mv in (line.split(",") for line in plain[1:])]
    rows = [row(*pair) for pair in reversed(pairs)]
    assert read([header, *rows, "", "# 500,1", "Checked by, QA"]).name == read(plain).name


def changed(line_number, text):
    lines = table_lines()
    lines[line_number - 1] = text
    return lines


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (changed(57, "500,20.464"), r"line 57: 20.464 mV at 500 °C is a likely misprint.* 20\.64"),
        (changed(57, "500,20.664"), "line 57: .* likely misprint"),
        (changed(57, "500,2.0644"), "line 57: .* likely misprint"),
        (changed(57, "505,20.644"), "line 57: .* likely misprint"),
        (changed(2, "-50,1.889"), "line 2: .* likely misprint"),
        (changed(107, "1000,41.726"), "line 107: .* likely misprint"),
        (changed(57, "500,2O.644"), "line 57: '2O.644' is not a number"),
        (changed(57, "#REF!,20.644"), "line 57: '#REF!' is not a number"),
        (changed(2, "(50),(1.889)"), "line 2: .* is not a number"),
        (changed(57, "500,20,644"), "line 57: it has more figures"),
        (changed(57, "490,20.644"), "line 57: line 56 gives this temperature another emf"),
        (table_lines("B", range(0, 1000, 10)), "line 3: the curve doubles back"),
        (table_lines(gain=-1), "line 3: the curve doubles back.* legs are swapped"),
        (table_lines("S", range(0, 1601, 200)), "line 2: the table is too coarse after 0 mV"),
        (table_lines("K", [*range(0, 50, 10), *range(700, 750, 10)]), "line 6: .* too coarse"),
        (table_lines("K", (0, 500, 1000)), "line 4: a table of 3 rows is too coarse"),
        (table_lines("K", range(100, 999, 10)), "line 2: .* does not cover the cold junction"),
        (table_lines("K", range(-200, -9, 10)), "line 21: .* does not cover the cold junction"),
        ([HEADER, *(f"{t},{t / 25 - 1}" for t in range(0, 99, 10))], "line 2: the emf at 0 °C"),
        (table_lines(gain=1000), "line 2: .* outside -16 to 80 mV"),
        (["t (C),emf (uV)", *table_lines()[1:]], "line 2: .* check the units"),
        (["temperature,emf", *table_lines()[1:]], "each with its unit"),
        (["# seebeck curve 2", *table_lines()], "Upgrade Seebeck"),
        ([HEADER, *(f"{t / 10},{t / 250}" for t in range(10_001))], "may have 10000 rows"),
    ],
)
def test_a_bad_table_is_refused_by_its_row(read, lines, message):
    with pytest.raises(UserError, match=message):
        read(lines)


def pieces(*rows, unit="uV"):
    tables = (f"[[pieces]]\ncelsius = {ends}\ncoefficients = {terms}" for ends, terms in rows)
    return [f'emf_unit = "{unit}"', *tables]


def test_a_deviation_is_added_to_its_type_across_the_types_own_joints(read):
    curve = read(deviation_lines(0.004, "S", 1700), "cert.toml")
    for celsius in (0, 25, 1064.18, 1500, 1700):
        expected = true_millivolts("S", celsius) + 4e-6 * celsius
        assert curve.millivolts(celsius) == pytest.approx(expected, abs=1e-8)
    with pytest.raises(OutOfRange, match="cold junction at -1 °C is outside 0 to 150"):
        curve.celsius(5, -1)


def test_a_deviation_from_type_b_is_read_from_where_b_is(read):
    assert read(deviation_lines(0.001, "B"), "cert.toml").inverse_span == (50, 1000)


def test_a_constant_term_and_a_step_are_kept_but_for_a_degree(read):
    curve = read(pieces(([-20, 100], [2, 40]), ([100, 300], [1, 40])), "cert.toml")
    for celsius, microvolts in ((-1, -38), (0, 0), (1, 42), (100, 4002), (101, 4041), (300, 12001)):
        assert 1000 * curve.millivolts(celsius) == pytest.approx(microvolts, abs=1e-6)
    assert curve.celsius(2.002) == pytest.approx(50)  # from an ice bath, as the certificate has it
    assert curve.millivolts(100.000001) == pytest.approx(4.002, abs=1e-7)
    assert "2 µV at 0 °C, 1 µV at 100 °C" in dict(curve.notes)["Steps"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (pieces(([0, 500], [0, 40]), ([500, 900], [0, 41])), "piece 2: .* likely misprint"),
        (pieces(([0, 500], [0, 40]), ([600, 900], [0, 40])), "piece 2: .* Make them meet"),
        (pieces(([0, 900], [0, 40, -0.04])), "piece 1: .* doubles back at 50"),
        (pieces(([200, 900], [0, 40])), "piece 1: .* does not cover the cold junction"),
        (pieces(([0, 900], [0, 40]), unit="mV"), "piece 1: .* outside -16 to 80 mV"),
        (pieces(([0, 900], [-1000, 40])), "piece 1: the emf at 0 °C is -1 mV"),
        (pieces(([0, 900], "[0, nan]")), "piece 1: give 1 to 16 unquoted numbers"),
        (pieces(([900, 0], [0, 40])), "piece 1: give its range"),
        (pieces(([0, 9000], [0, 4])), "piece 1: 9000 °C is outside"),
        (pieces(([0, 900], [0, 40]))[1:], "emf_unit: say what"),
        (pieces(), r"write from 1 to 16 \[\[pieces"),
        (deviation_lines(4), "piece 1: a deviation of .* too large for type K"),
        (deviation_lines(high=1400), "piece 1: type K is defined only from -270 to 1372"),
        (deviation_lines(letter="X"), "deviation_from: There is no thermocouple type"),
        (['deviaton_from = "K"'], "Did you mean deviation_from"),
        (["format = 2", "novel = 1"], "Upgrade Seebeck"),
        (["emf_unit = uV"], "not valid TOML"),
    ],
)
def test_a_bad_certificate_is_refused_by_its_piece(read, lines, message):
    with pytest.raises(UserError, match=message):
        read(lines, "cert.toml")


def test_the_name_follows_the_figures_and_is_safe_anywhere(read):
    name = read(table_lines()).name
    assert read(["# checked again", *table_lines()]).name == name
    assert read(changed(57, "500,20.645")).name != name
    names = {read(deviation_lines(letter=each), "cert.toml").name for each in "KN"}
    assert len(names) == 2
    for file, stem in (("=1+1;'Sondé\".csv", "tc11sonde"), ("熱電対.csv", "tc"), ("K", "k")):
        assert re.fullmatch(f"{stem}_[0-9a-f]{{6}}", read(table_lines(), file).name)


def test_format_1_keeps_its_names_on_which_boards_calibration_depends():
    names = [curve_named(DATA / "formats" / f"curve-1.{kind}").name for kind in ("csv", "toml")]
    assert names == ["curve1_084a81", "curve1_54c16d"]


@pytest.mark.parametrize(
    ("given", "message"),
    [("AuPd", "Did you mean AuPt"), ("absent.csv", "Cannot read"), (7, "no thermocouple type")],
)
def test_what_names_no_curve(given, message):
    with pytest.raises(UserError, match=message):
        curve_named(given)


def test_reading_a_curve_imports_nothing_heavy():
    script = (
        "import sys; from seebeck_tools.reference import curve_named; curve_named(sys.argv[1]); "
        "print([name for name in ('click', 'rich', 'numpy') if name in sys.modules])"
    )
    command = [sys.executable, "-c", script, DATA / "formats" / "curve-1.csv"]
    assert subprocess.check_output(command, text=True) == "[]\n"


def test_long_runs_of_blanks_do_not_stall_the_reader(read):
    with pytest.raises(UserError, match="0 rows"):
        read(["t(C) emf(mV)", "0" + " " * 200_000 + "(", *[""] * 50_000])
