"""From table voltages on the chips' pins to lines on the console."""

import csv
import json
import sys
from dataclasses import replace

import pytest

from seebeck_tools.profiles import load_profile
from seebeck_tools.reference import thermocouple
from support.harness import DATA, Thermometer, profile_of, seebeck

TABLE = list(csv.DictReader((DATA / "printed_tables.csv").open()))


@pytest.mark.parametrize("letter", "BEJKNRST")
@pytest.mark.parametrize("model", ["ads1220", "ads1115"])
def test_table_voltages_come_out_as_the_tables_temperatures(model, letter):
    curve = thermocouple(letter)
    rows = [row for row in TABLE if row["type"] == letter]
    rows = [r for r in rows if curve.inverse_low_celsius + 40 < float(r["celsius"])][:-1]
    with Thermometer(profile_of(model, cold=0.0, letter=letter, period_ms=1000)) as meter:
        step_microvolts = meter.bench.chips["adc"].step_microvolts()
        for pair in zip(rows, reversed(rows), strict=True):
            for junction, row in zip(meter.bench.junctions, pair, strict=True):
                junction.millivolts = float(row["millivolts"])
            for reading, row in zip(meter.readings(), pair, strict=True):
                celsius = float(row["celsius"])
                slope = curve.seebeck_microvolts_per_celsius(celsius)
                allowed = (step_microvolts + 0.5) / slope + 0.001  # the table rounds to 1 µV
                assert reading["temperature"] == pytest.approx(celsius, abs=allowed)


def lines(stream, unit="C", hot=-4.25, name="T1"):
    profile = load_profile("pico-ads1220")
    channels = (replace(profile.channels[0], name=name), profile.channels[1])
    profile = replace(profile, channels=channels, settings=profile.settings | {"unit": unit})
    with Thermometer(profile, hot=hot, stream=stream) as meter:
        meter.bench.inject("open", channel=2)
        return meter.run(1900)


def test_text():
    assert lines("text", name="Ofen ü")[2:] == [
        "    1.000 s  Ofen ü  K   -4.250 °C  cold  25.000",
        "    1.000 s  T2      K open",
    ]
    assert lines("text", "K", hot=1000)[0] == "    0.000 s  T1  K 1273.150 K   cold 298.150"


def test_csv():
    assert lines("csv", "F", hot=-18)[:4] == [
        "time_ms,channel,name,type,temperature,unit,cold,status,alarm,warnings",
        "0,1,T1,K,-0.400,F,77.000,ok,none,",
        "0,2,T2,K,,F,77.000,open,fault,",
        "1000,1,T1,K,-0.400,F,77.000,ok,none,",
    ]


def test_jsonl():
    good, broken = map(json.loads, lines("jsonl")[2:])
    shared = {"time_ms": 1000, "type": "K", "unit": "C", "cold": 25.0, "warnings": []}
    assert good == shared | {
        "channel": 1,
        "name": "T1",
        "temperature": -4.25,
        "status": "ok",
        "alarm": "none",
    }
    assert (broken["channel"], broken["temperature"], broken["status"]) == (2, None, "open")


def test_plot():
    assert lines("plot") == ["T1:-4.25,T2:open"] * 2


def test_names_stay_text():
    name = '=A1,"x": \\y'
    assert json.loads(lines("jsonl", name=name)[0])["name"] == name
    assert next(csv.DictReader(lines("csv", name=name)))["name"] == "'" + name
    assert lines("plot", name=name)[0] == '=A1_"x"__\\y:-4.25,T2:open'


def test_ctrl_c_ends_the_firmware():
    with Thermometer("pico-ads1220") as meter:
        meter.run(1500)
        meter.board.write(b"\x03")
        meter.run(10)
        assert meter.board.has_stopped


def test_a_board_without_its_profile_says_what_to_do(capsys):
    with Thermometer("pico-ads1220") as meter:
        (meter.board.flash / "seebeck_board.json").write_text('{"format": 2}')
        meter.run(10)
    assert "Run `seebeck flash` again" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform == "win32", reason="there is no Unix port for Windows")
@pytest.mark.parametrize("board", ["pico-ads1220", "esp32-ads1115"])
@pytest.mark.parametrize("more", [("--hot", -100), ("--fault", "no_device")])
def test_micropython_prints_what_cpython_prints(board, more):
    arguments = ("simulate", "--board", board, "--count", 4, "--format", "csv", "--cold", -5, *more)
    ours = seebeck(*arguments).stdout
    assert len(ours.splitlines()) == 5
    assert seebeck(*arguments, "--runtime", "micropython").stdout == ours


def test_the_demo_heats_breaks_recovers_and_exits():
    result = seebeck("simulate", "--board", "pico-ads1220", "--demo", "--format", "jsonl")
    first = [row for row in map(json.loads, result.stdout.splitlines()) if row["channel"] == 1]
    assert [row["status"] for row in first] == ["ok"] * 4 + ["open"] * 3 + ["ok"] * 3
    temperatures = [row["temperature"] for row in first if row["status"] == "ok"]
    assert temperatures == sorted(set(temperatures))
    assert result.returncode == 0
