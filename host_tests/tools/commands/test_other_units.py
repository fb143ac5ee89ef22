"""A board in °F or kelvin is spoken of in that unit, and takes figures in it."""

import re
import sys

import click
import pytest
from click.testing import CliRunner

from seebeck_tools import cli, paths
from seebeck_tools.commands._options import TEMPERATURE, celsius_of
from seebeck_tools.commands._points import ALTITUDE, PRESSURE, points_from
from seebeck_tools.facts import facts_of
from seebeck_tools.profiles import shipped_names
from seebeck_tools.reference import TYPES, standard, units
from support.emulated import needs_pty
from support.harness import refusal, seebeck
from support.plugged_in import ask, plugged_in


def run(*arguments):
    return CliRunner().invoke(cli.seebeck, list(map(str, arguments)), catch_exceptions=False)


def words(*arguments):
    return " ".join(run(*arguments).stdout.split())


def board_in(unit, folder, name="pico-ads1220"):
    text = (paths.BOARDS / f"{name}.toml").read_text("utf-8")
    text = re.sub(r"^(unit|alarm_\w+) = .*\n", "", text, flags=re.M)
    path = folder / f"{name}.toml"
    path.write_text(text.replace("[settings]\n", f'[settings]\nunit = "{unit}"\n'), "utf-8")
    return path


@pytest.mark.parametrize("typed", ["100", "212F", "212 °f", "212℉", "373.15K", "1e2C", "100.°C"])
def test_temperatures_as_they_are_typed(typed):
    assert celsius_of(TEMPERATURE.convert(typed, None, None)) == 100


@pytest.mark.parametrize("typed", ["", "F", "nan", "infF", "212 R", "2,232F", "F212", "1e999F"])
def test_what_is_no_temperature(typed):
    with pytest.raises(click.BadParameter, match="450F"):
        TEMPERATURE.convert(typed, None, None)


@pytest.mark.parametrize(
    ("sentence", "figures"),
    [
        (facts_of("max31855").unseen["clock"], "within 0.9 °F of 32 °F"),
        (facts_of("mcp9600").budget_assumes, "are ±7 °F, so add 4.5 °F"),
        (facts_of("ds18b20").budget_assumes, "over 5 °F out"),
        (standard.NOTES["E"], "±4.0 °F or 2 % from -328 to 32 °F"),
        (standard.NOTES["B"], "below 107.6 °F, so temperatures are read from 122 °F up"),
    ],
)
def test_a_difference_is_told_from_a_temperature(sentence, figures):
    assert figures in units.reworded(sentence, "F")


@pytest.mark.parametrize("unit", "FK")
def test_info_and_boards_never_speak_celsius_of_another_board(unit, tmp_path):
    for name in shipped_names():
        board = board_in(unit, tmp_path, name)
        assert "°C" not in words("info", "K", "--board", board) + words("boards", board), name
    for letter in TYPES:
        assert "°C" not in words("info", letter, "--unit", unit), letter


def test_boards_in_fahrenheit_with_both_colour_codes(tmp_path):
    board = board_in("F", tmp_path, "pico-max31855")
    board.write_text(board.read_text("utf-8") + "alarm_high = 2232\ncold = 0.0\n", "utf-8")
    printed = words("boards", board)
    assert "leads: US + yellow, - red; IEC + green, - white" in printed
    for fact in ("resolution 0.45 °F at 212 °F", "fixed at 32 °F", "high alarm at 2232 °F"):
        assert fact in printed


def test_the_docs_give_every_types_colours():
    page = (paths.CHECKOUT / "docs" / "host-tools.md").read_text("utf-8")
    heads, _, us, iec = (
        [cell.strip() for cell in line.split("|")[2:-1]]
        for line in page[page.index("| Type | B") :].splitlines()[:4]
    )
    for letter in "BCEJKNRST":
        at = next(at for at, head in enumerate(heads) if letter in head)
        wanted = f"US + {us[at]}, - red" + f"; IEC + {iec[at]}, - white" * bool(iec[at])
        assert standard.lead_colours(letter) == wanted


def test_the_budget_in_fahrenheit_and_a_bare_number(tmp_path):
    board = board_in("F", tmp_path)
    bare, marked = (run("info", "K", "--at", at, "--board", board) for at in ("500", "932F"))
    assert bare.stdout == marked.stdout
    assert "For 500 °F, write 500F" in bare.stderr and not marked.stderr
    printed = " ".join(marked.stdout.split())
    for fact in ("At 932 °F", "23.68 µV/°F", "wire ±6.750 °F", "range -454 to 2502 °F", "77 °F"):
        assert fact in printed
    assert "wire ±3.750 K" in words("info", "K", "--at", 773.15, "--board", board, "--unit", "K")
    assert "3000 °F is outside type K's range, -454 to 2502 °F" in (
        run("info", "K", "--at", "3000F", "--board", board).stderr
    )


def test_simulate_narrates_in_the_boards_unit(tmp_path):
    demo = ("simulate", "--board", board_in("F", tmp_path), "--demo", "--count", 1)
    assert "heats towards 572 °F" in seebeck(*demo).stderr
    assert "heats towards 1273.15 K" in seebeck(*demo, "--hot", "1832F", "--unit", "K").stderr
    assert "-459.67 °F to 9032 °F" in refusal(*demo, "--hot", 6000)


def points(unit, **given):
    given = (
        dict.fromkeys(("ice", "boiling", "pressure", "altitude", "yes"), False)
        | {"known": ()}
        | given
    )
    return [celsius for _, celsius in points_from(given, unit)]


def test_feet_and_inches_of_mercury():
    altitude, pressure = ALTITUDE.convert("5280 ft", None, None), PRESSURE("29.921inHg")
    assert points("C", boiling=True, altitude=altitude) == pytest.approx([94.6], abs=0.05)
    assert points("C", boiling=True, pressure=pressure) == pytest.approx([99.974], abs=0.001)
    assert ALTITUDE("10000ft").number == 10000
    with pytest.raises(click.BadParameter, match=r"outside 400 to 1100 hPa.*inHg"):
        PRESSURE("29.92")


def test_a_bare_number_keeps_its_meaning_but_is_questioned_on_a_fahrenheit_board(
    capsys, monkeypatch
):
    given = {"boiling": True, "altitude": ALTITUDE("1000"), "known": [TEMPERATURE("212")]}
    assert points("C", **given) == pytest.approx([96.65, 212], abs=0.02)
    assert capsys.readouterr().err == ""
    assert points("F", **given, yes=True) == pytest.approx([96.65, 212], abs=0.02)
    assert "taken as 1000 m. For 1000 ft, write 1000ft" in capsys.readouterr().err
    with CliRunner().isolation(input="f\n\nFT\n"):
        monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
        assert points("F", **given) == pytest.approx([98.96, 100], abs=0.02)


@needs_pty
def test_doctor_and_calibrate_on_a_fahrenheit_board(tmp_path):
    with plugged_in("pico-max6675", 100.0, ["UNIT:TEMP F"], flash=tmp_path) as (_, port):
        printed = seebeck("doctor", "--port", port).stdout
        assert re.search(r"It reads 21[12]\.\d\d °F\. .* only from 32 to 1863 °F", printed)
        assert "°F of noise" in printed and "°C" not in printed
        calibrate = ("calibrate", "--port", port, "--steady", 0.5, "--yes", "--known")
        message = refusal(*calibrate, 212)
        assert "write 212F" in message and "°F at 413.60 °F" in message and "over 18" in message
        result = seebeck(*calibrate, "214F")
        assert result.returncode == 0 and "°C" not in result.stdout + result.stderr
        assert float(ask(port, "READ?")) == pytest.approx(214, abs=0.01)
