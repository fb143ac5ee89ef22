"""`seebeck convert`, for one value and for files as people save them."""

import csv
import io
import os
import subprocess
import sys

import numpy as np
import pytest

from seebeck_tools.reference import arrays, curve_named, nist_inverse, thermocouple
from seebeck_tools.reference.curves import functions
from support.converting import run


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("--type K --mv 4.096 --cold 25", "124.310 °C"),
        ("--type k --uv 4096 --cold 77 --unit f", "255.758 °F"),
        ("--type K --volts 0.004096 --cold 298.15 --unit K", "397.460 K"),
        ("--type K --mv −6.000", "-207.458 °C"),
        ("--type K --mv -6.458", "-270.000 °C"),
        ("--type K --mv 4.096 --cold 25 --method firmware", "124.310 °C"),
        ("--type T --temperature -270", "-6.257505 mV"),
        ("--type T --temperature 3.15 --unit K --voltage-unit µV", "-6257.505 µV"),
        ("--type K --temperature 25 --cold 25 --method firmware", "0.000000 mV"),
    ],
)
def test_one_value(arguments, printed):
    assert run("convert", *arguments.split()).stdout == printed + "\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--type K --mv 70", "outside type K's range"),
        ("--type K --mv nan", "not a number"),
        ("--type K --mv 1 --cold 200", "cold junction"),
        ("--type K --temperature 1400", "-270 to 1372"),
        ("--type K --mv -6 --method nist", "does not reach -207.458"),
        ("--type C --mv 1 --method nist", "no inverse polynomial"),
        ("--type KP --mv 1 --method firmware", "no single legs"),
        ("--type KP --mv 100", "No temperature gives"),
        ("--type TP --mv -0.1", "ambiguous"),
        ("--type X --mv 1", "PtPd, BP, BN"),
        ("--type K", "Give one of"),
        ("--type K --mv 1 --temperature 5", "Give one of"),
        ("--type K 4.096", "write --mv 4.096"),
        ("--type K absent.csv -o out.XLSX", "not a workbook. Name it out.csv"),
        ("--type - --mv 1", "cannot come from a pipe"),
        (f"--type {os.devnull} --mv 1", "cannot come from a pipe"),
        ("--type K absent.csv", "Cannot read absent.csv"),
    ],
)
def test_refusals(arguments, message):
    result = run("convert", *arguments.split())
    assert (result.exit_code > 0, result.stdout) == (True, "")
    assert message in result.stderr


def test_one_value_loads_no_heavy_library():
    script = (
        "import sys; from seebeck_tools.cli import seebeck\n"
        "seebeck(['convert', '--type', 'K', '--mv', '1'], standalone_mode=False)\n"
        "print({'numpy', 'rich', 'matplotlib', 'serial'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).endswith(b"set()\n")


@pytest.mark.parametrize(
    ("letter", "positive", "negative", "sign", "nanovolts"),
    [
        ("B", "BP", "BN", -1, 1),
        ("J", "JP", "JN", 1, 1),
        ("K", "KP", "KN", 1, 1),
        ("N", "NP", "NN", 1, 1),
        ("E", "EP", "EN", 1, 1),
        ("T", "TP", "TN", 1, 10),
    ],
)
def test_legs_sum_to_their_thermocouple(letter, positive, negative, sign, nanovolts):
    curves = [curve_named(name) for name in (letter, positive, negative)]
    low, high = max(c.low_celsius for c in curves), min(c.high_celsius for c in curves)
    whole, plus, minus = (arrays.millivolts(c, np.linspace(low, high, 2000)) for c in curves)
    assert np.abs(plus + sign * minus - whole).max() * 1e6 <= nanovolts


@pytest.mark.parametrize("leg", ["BP", "BN", "JP", "JN", "KP", "KN", "NP", "NN", "TP", "TN"])
def test_a_legs_voltage_gives_its_temperature_back(leg):
    printed = run("convert", "--type", leg, "--temperature", 350, "--cold", 20).stdout
    back = run("convert", "--type", leg, "--mv", printed.split()[0], "--cold", 20).stdout
    assert back == "350.000 °C\n"


@pytest.mark.parametrize("letter", "BEJKNRST")
def test_nists_polynomials_stay_near_their_stated_error(letter):
    for row in functions()["inverse"][letter]:
        celsius = np.linspace(*row["celsius"], 2000)[1:-1]
        error = (
            nist_inverse.celsius(letter, arrays.millivolts(thermocouple(letter), celsius)) - celsius
        )
        is_this_rows = np.abs(celsius - np.mean(row["celsius"])) < 0.49 * np.ptp(row["celsius"])
        # The stated figures are rounded: K reaches 0.041 °C against 0.04.
        assert np.abs(error[is_this_rows]).max() <= 1.1 * max(map(abs, row["error_celsius"]))


CLEAN = "time (s),emf (mV),cold (°C)\n0,4.096,25\n1.5,-6.000,0\n"
EXPECTED = [("124.310", "ok"), ("-207.458", "ok")]


def converted(tmp_path, content, *options, encoding="utf-8"):
    path = tmp_path / "logger.csv"
    path.write_bytes(content.encode(encoding))
    result = run("convert", "--type", "K", path, *options)
    assert path.read_bytes() == content.encode(encoding)
    return result


def results(result):
    return [tuple(row[-2:]) for row in csv.reader(io.StringIO(result.stdout))][1:]


SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r\n"), "utf-16"),
        (CLEAN.replace("\n", "\r"), "utf-16-be"),
        (SEMICOLONS, "cp1252"),
        ("sep=;\n" + SEMICOLONS, "utf-8"),
        (SEMICOLONS.replace(";", "\t"), "utf-16-le"),
        ("Kiln 3, voltage log (mV)\nRange (mV),100\n\n" + CLEAN.replace("\n", "\n,,\n\n"), "utf-8"),
    ],
)
def test_the_output_is_the_clean_files(tmp_path, content, encoding):
    assert converted(tmp_path, content, encoding=encoding).stdout == (
        "time (s),emf (mV),cold (°C),temperature (°C),status\n"
        "0,4.096,25,124.310,ok\n1.5,-6.000,0,-207.458,ok\n"
    )


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (CLEAN.upper(), ()),
        (CLEAN.replace("-", "−").replace(",", " , "), ()),
        ("EMF [µV],CJ [°F]\n4096,77\n-6000,32\n", ()),
        ("EMF [ΜV];Tref/K\n4.096,0;298,15\n-6 000;273,15\n", ()),
        ("emf_uV,cold\n4096.000,25\n-6.0e3,0\n", ()),
        ("emf (uV);cold\n4.096;25\n-6.000;0\n", ("--decimal", "comma")),
        ('supply (V),TC voltage (V),cold\n3.3,"0,004096",25 °C\n3.3,-0.006 V,0\n', ()),
        ("A,B\n4.096,25\n-6,0\n", ("--column", "a", "--voltage-unit", "mv", "--cold-column", "B")),
    ],
)
def test_spellings(tmp_path, content, options):
    assert results(converted(tmp_path, content, *options)) == EXPECTED


@pytest.mark.parametrize(
    ("method", "allowed", "status"), [("firmware", 0.0011, "ok"), ("nist", 0.05, "under_range")]
)
def test_the_other_methods(tmp_path, method, allowed, status):
    warm, very_cold = results(converted(tmp_path, CLEAN, "--method", method))
    assert (float(warm[0]), very_cold[1]) == (pytest.approx(124.310, abs=allowed), status)


def test_one_column_with_decimal_commas(tmp_path):
    assert results(converted(tmp_path, "mV\n4,096\n", "--cold", 25)) == EXPECTED[:1]
    assert "taken as 0 °C" in converted(tmp_path, "mV\n4,096\n").stderr


def test_bad_cells_are_marked_and_counted_and_no_row_is_dropped(tmp_path):
    rows = {
        "a,4.096,25": "ok",
        "b,,25": "bad_voltage",
        "c,OPEN,25": "bad_voltage",
        "d,nan,25": "bad_voltage",
        "e,1_0,25": "bad_voltage",
        "f,4 V,25": "bad_voltage",
        "g,70,25": "over_range",
        "h,-9,25": "under_range",
        "i,4.096": "cold_junction",
        "j,4.096,300": "cold_junction",
        "k,4,096,25": "extra_cells",
    }
    result = converted(tmp_path, "\n".join(["note,emf (mV),cold", *rows]))
    assert results(result) == [("124.310" * (status == "ok"), status) for status in rows.values()]
    assert "1 rows converted, 10 marked: 5 bad_voltage" in result.stderr
    assert result.exit_code == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no header row"),
        ("1,4.096\n2,4.1\n", "no header row"),
        ("emf\n4.096\n", "has no unit"),
        ("emf (kV)\n4.096\n", "unknown unit, 'kV'"),
        ("emf (0.1 mV)\n4.096\n", "unknown unit"),
        ("emf (mV),cold (°R)\n4.096,500\n", "unknown unit"),
        ("t;emf (µV)\n0;4,096\n", "line 2: 4,096 µV is ambiguous"),
        ("t;emf (µV)\n" + "0;5\n" * 300 + "0;4.096\n", "line 302: 4.096 µV is ambiguous"),
        ('t,emf (mV)\n0,1\n"open,2\n3,4\n', "line 3"),
        ("PK\x03\x04", "not a text file"),
        ("emf (V)\n4.096\n", "No row could be converted"),
    ],
)
def test_a_file_that_will_not_do_is_refused_by_its_cause(tmp_path, content, message):
    result = converted(tmp_path, content)
    assert result.exit_code == 1
    assert message in result.stderr


def test_output_never_harms_the_input_or_an_earlier_output(tmp_path):
    assert "would overwrite" in converted(tmp_path, CLEAN, "-o", tmp_path / "logger.csv").stderr
    output = tmp_path / "out.csv"
    assert converted(tmp_path, CLEAN, "-o", output).exit_code == 0
    assert converted(tmp_path, CLEAN + '"', "-o", output).exit_code == 1
    assert "124.310" in output.read_text("utf-8")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["logger.csv", "out.csv"]


def test_a_leg_that_doubles_back_marks_its_ambiguous_rows(tmp_path):
    path = tmp_path / "leg.csv"
    path.write_text("emf (mV)\n-0.1\n0.773\n")  # copper against platinum is 0.773 mV at 100 °C
    (ambiguous, plain) = results(run("convert", "--type", "TP", path))
    assert ambiguous == ("", "ambiguous")
    assert float(plain[0]) == pytest.approx(100, abs=0.06)
