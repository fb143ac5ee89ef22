"""Filters, statistics, alarms and calibration, seen from the console."""

import random
import statistics

import pytest

from seebeck.instrument.sampling.filters import Median, Smoothing
from seebeck.instrument.sampling.statistics import Statistics
from seebeck_tools import paths
from seebeck_tools.profiles import load_profile
from support.harness import Thermometer, profile_of

ALARM_PIN = 15


def play(meter, setup, temperatures, field="temperature"):
    """One reading of each temperature. None is a broken wire."""
    meter.board.write(f"{setup};:STR ON\n".encode())
    meter.run(100)
    probe, seen = meter.bench.junctions[0], []
    for celsius in temperatures:
        probe.is_open = celsius is None
        probe.hot_celsius = celsius or 0.0
        reading = meter.readings(channel=1)[-1]
        seen.append(reading[field])
        assert meter.bench.pin_levels[ALARM_PIN] == (reading["alarm"] != "none")
    return seen


def approx(values):
    return pytest.approx(values, abs=0.0021)


def test_a_median_of_three_hides_a_spike(meter):
    assert play(meter, "FILT:MED 3", [25, 25, 400, 25, 25]) == approx([25] * 5)


@pytest.mark.parametrize("setup", ["FILT:MED 9", "FILT:SMO 99", "FILT:MED 5;SMO 50"])
def test_filters_start_at_the_first_value_and_carry_nothing_across_a_fault(meter, setup):
    assert play(meter, setup, [500, 500, None, 100, 100]) == approx([500, 500, None, 100, 100])


def test_smoothing_keeps_its_percentage(meter):
    assert play(meter, "FILT:SMO 70", [100, 200, 200]) == approx([100, 130, 151])


@pytest.mark.parametrize("length", [3, 5, 9])
def test_median_against_the_standard_library(length):
    chance, median = random.Random(length), Median(length)
    values = [chance.randint(-5, 5) for _ in range(200)]
    padded = values[:1] * (length - 1) + values
    expected = [statistics.median(padded[at : at + length]) for at in range(len(values))]
    assert [median.add(value) for value in values] == expected


@pytest.mark.parametrize(("start", "end"), [(-270_000, 2_315_000), (2_315_000, -270_000)])
def test_the_heaviest_smoothing_settles_exactly(start, end):
    smoothing = Smoothing(99)
    smoothing.add(start)
    assert [smoothing.add(end) for _ in range(2500)][-1] == end


def test_the_mean_is_exact_beyond_31_bits():
    summary, values = Statistics(), [2_315_000] * 3000 + [-269_999] * 1001
    assert summary.mean() is None
    for value in values:
        summary.add(value)
    assert summary.mean() == round(statistics.mean(values))


def test_minimum_maximum_and_mean_leave_faults_out(meter):
    play(meter, "CALC:AVER:CLE", [100, -20, None, 400])
    answer = meter.ask("CALC:AVER:MIN?;MAX?;AVER?;COUN?")
    assert [float(field) for field in answer.split(";")] == approx([-20, 400, 160, 3])


@pytest.mark.parametrize(("window_s", "degrees_a_minute"), [(5, -60), (8, -60), (30, 100)])
def test_rate_of_change(meter, window_s, degrees_a_minute):
    ramp = [3 * n + 1.0 for n in range(41)]
    ramp += [ramp[-1] - n for n in range(1, 11)]  # 180 a minute, then ten seconds of -60
    play(meter, f"CALC:RATE:WIND {window_s}", ramp)
    rate = float(meter.ask("CALC:RATE?"))
    assert rate == pytest.approx(degrees_a_minute, abs=12 if window_s == 30 else 0.02)
    assert float(meter.ask("UNIT:TEMP F;:CALC:RATE?")) == pytest.approx(1.8 * rate, abs=0.002)


def test_rate_needs_two_readings_with_no_fault_between(meter):
    play(meter, "*CLS", [100, 110, None, 500])
    assert meter.ask("CALC:RATE?") == "+9.91000000E+37"


def test_alarms_with_hysteresis(meter):
    setup = "CALC:LIM:UPP 100;LOW 0;HYST 5"
    story = [
        (50, "none"),
        (99.9, "none"),
        (100.1, "high"),
        (95.1, "high"),
        (None, "fault"),
        (95.1, "high"),
        (94.9, "none"),
        (0.1, "none"),
        (-0.1, "low"),
        (4.9, "low"),
        (5.1, "none"),
        (None, "fault"),
        (50, "none"),
    ]
    assert play(meter, setup, [c for c, _ in story], "alarm") == [state for _, state in story]


def test_an_alarm_trips_at_its_limit_exactly(meter):
    assert meter.ask("CALC:LIM:UPP 300;COND?;UPP OFF;COND?;LOW 300;COND?") == "HIGH;NONE;LOW"
    assert meter.ask("CALC:LIM:LOW 299;COND?;UPP 300;COND?;UPP 301;COND?") == "NONE;HIGH;NONE"


def test_a_latched_alarm_stays_until_it_is_cleared(meter):
    setup = "CALC:LIM:UPP 400;LOW 0;LATC ON"
    assert play(meter, setup, [50, 450, 50, None, 50], "alarm")[2:] == ["high", "fault", "high"]
    assert meter.ask("FILT:SMO 1;:CALC:LIM:COND?;CLE;COND?") == "HIGH;NONE"
    assert play(meter, "FILT:SMO 0", [-5, 50, -5], "alarm") == ["low"] * 3
    assert meter.ask("CALC:LIM:CLE;COND?;*RST;COND?") == "LOW;NONE"


@pytest.mark.parametrize("level", [0, 1])
def test_the_pin_signals_an_alarm_before_the_first_reading_and_after_the_last(tmp_path, level):
    text = (paths.BOARDS / "pico-ads1220.toml").read_text("utf-8")
    path = tmp_path / "mine.toml"
    path.write_text(text.replace("alarm_pin", f"alarm_level = {level}\nalarm_pin"), "utf-8")
    with Thermometer(load_profile(path), stream="text") as meter:
        levels = []
        meter.bench.pin_listeners[ALARM_PIN].append(levels.append)
        assert (meter.run(50), levels) == ([], [level])
        meter.run(500)
        meter.board.write(b"CALC:LIM:UPP 250;:STR ON\n")
        assert meter.run(1000)[0].endswith("cold  25.000  ALARM high")
        meter.board.write(b"CALC:LIM:UPP OFF\n")
        meter.run(10)
        meter.board.write(b"\x03")
        meter.run(10)
        assert levels == [level, 1 - level, level, 1 - level, level]


def test_adc_gain_and_offset(meter):
    meter.bench.junctions[0].millivolts = 4.0
    volts = float(meter.ask("CAL:VOLT:GAIN 1.02;OFFS 16UV;:MEAS:VOLT?"))
    assert volts == pytest.approx(4.096e-3, abs=2e-8)
    assert float(meter.ask("FETC?")) == pytest.approx(124.310, abs=0.002)
    assert meter.ask("CAL:VOLT:GAIN? (@1,2)") == "+1.02000000E+00,+1.00000000E+00"


@pytest.mark.parametrize("model", ["ads1220", "mcp9600"])
def test_the_cold_offset_mends_a_sensor_and_leaves_a_fixed_junction_alone(model):
    with Thermometer(profile_of(model), hot=900.0) as meter:
        meter.bench.chips["adc"].own_celsius = 27.0
        assert float(meter.ask("READ?")) == pytest.approx(902, abs=0.1)
        assert float(meter.ask("CAL:RJUN:OFFS -2;:READ?")) == pytest.approx(900, abs=0.04)
        answer = meter.ask("TEMP:TRAN:TC:RJUN 25;RJUN:TYPE FIX;:READ?")
        assert float(answer) == pytest.approx(900, abs=0.04)


def test_a_probe_correction_passes_through_its_points_and_holds_beyond_them(meter):
    setup = "CAL:PROB 504,500,1,0,98,100"
    expected = {-100: -101, 1: 0, 49.5: 50, 98: 100, 301: 300, 504: 500, 1000: 996}
    meter.tell(setup)
    meter.run(900)
    assert play(meter, "*CLS", expected) == approx([*expected.values()])


def test_a_probe_correction_is_kept_for_its_type_alone(meter):
    assert meter.ask("CAL:PROB 300,302;*RST;:READ?") == "+3.02000000E+02"
    meter.bench.junctions[0].type = "J"
    assert (
        meter.ask("MEAS:TEMP? TC,J;:CAL:PROB?")
        == "+3.00000000E+02;K,+3.00000000E+02,+3.02000000E+02"
    )
    meter.bench.junctions[0].type = "K"
    assert meter.ask("MEAS:TEMP? TC,K") == "+3.02000000E+02"
    assert meter.ask("CAL:PROB NONE;PROB?;:READ?") == "NONE;+3.00000000E+02"


@pytest.mark.parametrize(
    "command",
    [
        "CAL:PROB 0,10.1",
        "CAL:PROB 1031,1000",
        "CAL:PROB 1400,1400",
        "CAL:PROB 100,100,109,109",
        "CAL:PROB 100,105,150,145",
        "CAL:PROB 0,0,20,20,40,40,60,60,80,80,100,100",
        "CAL:PROB 100",
        "CAL:PROB K",
        "CAL:PROB NONE,1,1",
        "CAL:PROB 1,0,(@1,2)",
        "CAL:VOLT:GAIN 1.06",
        "CAL:VOLT:OFFS 1.1MV",
        "CAL:RJUN:OFFS -21",
        "CAL:REQ RJUN,TMP117;:CAL:RJUN:OFFS 1",
    ],
)
def test_implausible_calibration_is_refused(meter, command):
    meter.tell(command)
    assert meter.ask("SYST:ERR:COUN?;:CAL:EXP?") == '1;""'


def test_exported_calibration_restores_itself_in_any_unit(meter):
    meter.tell("CAL:VOLT:GAIN 0.999;OFFS -3UV;:CAL:RJUN:OFFS 0.25;:CAL:PROB 1,0,299,300")
    exported, calibrated = meter.ask("CAL:EXP?"), meter.ask("READ?")
    assert meter.ask("CAL:CLE;EXP?;:READ?;:UNIT:TEMP F") == '"";+3.00000000E+02'
    for line in exported[1:-1].split('","'):
        meter.tell(line)
    assert meter.ask("UNIT:TEMP C;:READ?") == calibrated != "+3.00000000E+02"
