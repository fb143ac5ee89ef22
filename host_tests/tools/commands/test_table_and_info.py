"""`seebeck table`, `info` and `boards`, and what every command has in common."""

import pytest
from click.testing import CliRunner

from seebeck_tools.cli import seebeck
from seebeck_tools.profiles import shipped_names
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
            ["At 100 °C", "4.096 mV", "±2.20 °C", "KX ±2.2 °C", "980 °C (1800"],
        ),
        (
            "K --at -150",
            ["±3.00 °C", "only for wire ordered", "Special tolerance the standard gives no"],
        ),
        ("T --at -100", ["±1.50 °C", "±0.80 °C (±1.44 °F), only suggested"]),
        ("J --at 900", ["Standard tolerance the standard gives no figure"]),
        ("C", ["kept from oxygen", "±10.00 °C", "thermocouple jacket not listed"]),
    ],
)
def test_info(arguments, facts):
    printed = words(f"info {arguments}")
    assert [fact for fact in facts if fact not in printed] == []


def test_the_error_budget_shows_what_limits_accuracy():
    printed = words("info K --at 500 --board pico-ads1220")
    assert "wire ±3.750 °C <- the largest" in printed
    assert "cold junction ±0.475 °C" in printed  # 0.5 °C at 40.52 µV/°C, read at 42.63
    assert "ADC ±1.176 °C" in printed  # 1 µV and 0.25 % of 19.644 mV
    assert "worst case ±5.402 °C" in printed
    assert "measures only K" in words("info J --board pico-max6675")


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
