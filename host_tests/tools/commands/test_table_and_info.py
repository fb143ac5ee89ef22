"""`seebeck table`, `info` and `boards`, and what every command has in common."""

import re

import pytest
from click.testing import CliRunner

from seebeck_tools import paths
from seebeck_tools.cli import seebeck
from seebeck_tools.facts import chip_names, facts_of
from seebeck_tools.profiles import shipped_names
from seebeck_tools.profiles.description import range_celsius
from seebeck_tools.reference import TYPES, thermocouple
from support.curve_files import table_lines, written
from support.harness import profile_of
from support.nist_tables import NIST_TYPES, nist_table, points_in


def run(arguments):
    return CliRunner().invoke(seebeck, arguments.split(), catch_exceptions=False)


def words(arguments):
    return " ".join(run(arguments).stdout.split())


@pytest.mark.parametrize("letter", NIST_TYPES)
def test_tables_match_nist_digit_for_digit(letter):
    assert points_in(run(f"table {letter}").stdout) == nist_table(letter)


def test_a_table_at_any_step_in_fahrenheit():
    assert run("table k --unit F --from 211.5 --to 212.4 --step 0.5 --format csv").stdout == (
        "temperature (°F),emf (mV)\n211.5,4.085\n212.0,4.096\n"
    )
    assert "°C 0 -10 -20 " in words("table K --step 10")
    assert " -200 -5.891 -6.035 " in words("table K --step 10")
    assert words("table K --from 3 --to 4").endswith(" mV 0 0.119 0.158")
    assert words("table K --from -4 --to -3").endswith(" mV 0 -0.118 -0.157")
    assert "thermoelement" in words("table EP")


@pytest.mark.parametrize("arguments", ["--step 0", "--step 1e-9", "--from 5 --to 1", "--to 2000"])
def test_a_table_that_cannot_be_made(arguments):
    assert run(f"table K {arguments}").exit_code == 1


@pytest.mark.parametrize(
    ("arguments", "facts"),
    [
        (
            "K --at 500",
            ["Ni-10 % Cr", "42.63 µV/°C", "±3.75 °C (±6.75 °F)", "±2.00 °C", "+ yellow"],
        ),
        (
            "K --at 212 --unit F",
            ["At 212 °F", "4.096 mV", "±3.96 °F", "KX ±4.0 °F", "(0.81 mm) 1800 °F"],
        ),
        (
            "K --at -150",
            ["±3.00 °C", "only for wire ordered", "Special tolerance the standard gives no"],
        ),
        ("K --at 100", ["±2.20 °C", "KX ±2.2 °C", "980 °C (1800", "IEC colours + green, - white"]),
        ("T --at -100", ["±1.50 °C", "±0.80 °C (±1.44 °F), only suggested"]),
        ("K --at 800", ["IEC class 1 ±3.20 °C", "IEC class 2 ±6.00 °C", "-40 to 1200 °C"]),
        ("S --at 1300", ["IEC class 1 ±1.60 °C", "IEC class 2 ±3.25 °C", "excess over 1100 °C"]),
        ("R --at 500", ["IEC class 1 ±1.00 °C", "IEC class 2 ±1.50 °C", "+ orange, - white"]),
        ("B", ["IEC class 1 the standard gives no figure", "IEC class 2 ±2.50 °C"]),
        ("m", ["-50 to 1410 °C", "GOST", "thermocouples_reference; no independent table"]),
        ("AuFe --board pico-ads1220", ["Cold junction -50 to 7 °C", "arithmetic ±0.001 °C"]),
        ("J --at 900", ["Standard tolerance the standard gives no figure"]),
        ("C", ["kept from oxygen", "±10.00 °C", "thermocouple jacket not listed"]),
    ],
)
def test_info(arguments, facts):
    printed = words(f"info {arguments}")
    assert [fact for fact in facts if fact not in printed] == []


def test_a_curve_file_has_a_table_and_states_its_errors(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = table_lines("T", range(0, 301, 20))
    written(tmp_path / "own.csv", lines)
    assert run("table own.csv --step 300 --format csv").stdout.split()[-1] == lines[-1]
    printed = words("info own.csv --board pico-max31856")
    facts = ("a table of 16 rows", "At the rows ±0.", "within 0.001 °C", "curve's table ±0.0")
    assert [fact for fact in facts if fact not in printed] == []
    assert "own_" in run("simulate --board pico-ads1220 --type own.csv --count 1").stdout


def test_the_error_budget_shows_what_limits_accuracy():
    printed = words("info K --at 500 --board pico-ads1220")
    assert "wire ±3.750 °C <- the largest" in printed
    assert "cold junction ±0.475 °C" in printed  # 0.5 °C at 40.52 µV/°C, read at 42.63
    assert "ADC ±1.176 °C" in printed  # 1 µV and 0.25 % of 19.644 mV
    assert "input offset ±0.469 °C" in printed  # 20 µV
    assert "lead resistance ±0.779 °C" in printed  # 1.65 µA in 20 Ω, and 10 ppm of the signal
    assert "worst case ±6.650 °C" in printed
    assert "assumes leads of 20 Ω, a metre of thin wire, not corrected" in printed
    assert "measures only K" in words("info J --board pico-max6675")


def test_the_budget_takes_each_channels_leads(tmp_path):
    text = (paths.BOARDS / "pico-ads1220.toml").read_text("utf-8")
    (path := tmp_path / "own.toml").write_text(text.replace("# lead_ohms", "lead_ohms"), "utf-8")
    given, not_given = words(f"info K --at 500 --board {path}").split("Error budget")[1:]
    assert "lead resistance ±0.049 °C" in given  # a tenth of 19.8 µV, and 6 ppm of the signal
    assert "assumes leads of 12 Ω, corrected to 10 %" in given
    assert "lead resistance ±0.779 °C" in not_given
    assert "leads of 12 Ω" in words(f"boards {path}")
    assert "lead" not in words("info K --board pico-max31856").split("Error budget")[1]


@pytest.mark.parametrize(
    ("letter", "board", "inside", "outside", "reach"),
    [
        ("K", "pico-max6675", 1000, 1222, "0 to 1017 °C"),
        ("K", "pico-max6675", 5, -5, "0 to 1017 °C"),
        ("S", "esp32c3-mcp9600", 250, 249, "250 to 1664 °C"),
    ],
)
def test_there_is_no_budget_beyond_the_chips_own_range(letter, board, inside, outside, reach):
    assert f"range {reach}" in words(f"info {letter} --at {inside} --board {board}")
    beyond = words(f"info {letter} --at {outside} --board {board}")
    assert f"only from {reach}" in beyond
    assert "worst case" not in beyond


def test_the_budget_names_parts_that_are_worse_than_their_name():
    assert "MCP96L01 (which Adafruit's" in words("info K --board esp32c3-mcp9600")
    assert "a genuine DS18B20" in words("info K --board pico-mixed8")


def test_boards_gives_each_channels_range_and_what_a_tc4_lacks():
    assert "type K 0 to 1017 °C" in words("boards pico-max6675")
    assert "type K -270 to 1372 °C" in words("boards pico-ads1220")
    assert "A TC4 shield lacks the 1 MΩ pairs" in words("boards pico-mcp3424")


def test_boards_lists_a_line_a_board_with_its_name_first():
    assert [line.split()[0] for line in run("boards").stdout.splitlines()] == shipped_names()


@pytest.mark.parametrize("name", shipped_names())
def test_every_board_prints_its_wiring_resolution_and_blind_spots(name):
    printed = words(f"boards {name}")
    assert all(part in printed for part in ("GP", "Each input", "Cannot see", "resolution"))


def test_wiring_comes_from_the_profile():
    assert "SCLK GP18 DIN GP19 DOUT/DRDY GP16 CS GP17" in words("boards pico-ads1220")


@pytest.mark.parametrize("name", seebeck.list_commands(None))
def test_every_command_has_an_example_in_its_help(name):
    assert f"    seebeck {name}" in run(f"{name} --help").stdout


@pytest.mark.parametrize("model", [name for name in chip_names() if facts_of(name).input_pins])
def test_the_docs_give_every_range_that_is_narrower_than_its_types(model):
    page = (paths.CHECKOUT / "docs" / "getting-started.md").read_text("utf-8")
    table = page.split("Its own range")[1].split("\n\n")[0]
    row = "".join(line for line in table.splitlines() if model.upper() in line)
    options = {"linearise": True} if model == "max31856" else {}
    chip = profile_of(model, None if model == "max6675" else 25.0, **options).chips["adc"]
    narrower = [
        "{} {:g} to {:g}".format(letter, *range_celsius(chip, curve))
        for letter, curve in zip(TYPES, map(thermocouple, TYPES), strict=True)
        if not chip.objection_to(letter)
        and range_celsius(chip, curve) != (curve.inverse_low_celsius, curve.high_celsius)
    ]
    assert re.findall(r"[A-Z] -?\d+ to \d+", row) == narrower
