"""Degrees an hour, alarms that wait or watch the rate, and limits in a profile."""

import random
import tomllib

import pytest

from seebeck.instrument.sampling.statistics import Trend
from seebeck_tools import paths
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import parse_profile
from support.harness import Thermometer

ALARM_PIN = 15


def kiln(keys, unit="C"):
    text = (paths.BOARDS / "pico-max31856.toml").read_text("utf-8")
    return parse_profile(tomllib.loads(text.replace('unit = "C"', f'unit = "{unit}"') + keys))


def alarms(meter, temperatures):
    """One reading of each. None is a broken wire."""
    probe, states = meter.bench.junctions[0], []
    for celsius in temperatures:
        probe.is_open, probe.hot_celsius = celsius is None, celsius or 0.0
        states.append(meter.readings(channel=1)[-1]["alarm"])
        assert meter.bench.pin_levels[ALARM_PIN] == (states[-1] != "none")
    return states


def ramp(meter, per_hour, seconds):
    """Goes on from the present temperature. Returns the alarm at the end."""
    probe, began_s = meter.bench.junctions[0], meter.bench.world.now_us / 1e6
    start = probe.true_celsius()
    probe.hot_celsius = lambda now_s: start + per_hour * (now_s - began_s) / 3600
    return meter.readings(seconds)[-1]["alarm"]


def test_a_noisy_max31855_gives_60_degrees_an_hour_within_5_percent():
    with Thermometer("pico-max31855", hot=lambda seconds: 500 + seconds / 60) as meter:
        meter.bench.junctions[0].noise_microvolts = 8.0
        assert meter.ask("CALC:RATE:HOUR?") == "+9.91000000E+37"
        meter.run(310_000)
        for _ in range(100):
            assert float(meter.ask("CALC:RATE:HOUR?")) == pytest.approx(60, rel=0.05)
            meter.run(35_000)
        assert float(meter.ask("UNIT:TEMP F;:CALC:RATE:HOUR?")) == pytest.approx(108, rel=0.05)
        meter.board.write(b"status\n")
        assert " an hour, " in meter.run(50)[1]


@pytest.mark.parametrize("window_ms", [60_000, 300_000, 3_600_000])
@pytest.mark.parametrize("period_ms", [100, 7000, 3_600_000])
def test_the_trend_of_a_straight_line_at_any_period_and_across_a_wrap(window_ms, period_ms):
    chance, span_ms = random.Random(window_ms + period_ms), 2 * window_ms + 12 * period_ms
    for rise in (-2_500_000, 0, 30_000, 2_500_000):
        trend, at_ms, start = Trend(window_ms), 0, -200_000 if rise >= 0 else 2_300_000
        while at_ms < span_ms:
            trend.add(start + rise * at_ms // span_ms, (at_ms - window_ms) % (1 << 30))
            at_ms += chance.choice((period_ms, period_ms, period_ms // 3))  # READ? adds readings
        assert trend.per_hour == pytest.approx(rise * 3_600_000 / span_ms, rel=0.002, abs=60)


def test_an_alarm_waits_for_its_delay_and_a_fault_does_not():
    with Thermometer(kiln("alarm_high = 100\nalarm_delay_s = 2.5")) as meter:
        assert alarms(meter, [50, 400, 50, 400, 400, 400, 50]) == ["none"] * 7
        assert alarms(meter, [400, None, 400, 400, 50]) == ["none", "fault", "none", "high", "none"]
        alarms(meter, [400] * 4)
        assert meter.ask("CALC:LIM:CLE;COND?") == "HIGH"


def test_alarms_on_the_rate():
    with Thermometer(kiln("alarm_fast = 360\nalarm_stalled = 36", "F"), hot=500.0) as meter:
        story = [(100, "none"), (210, "fast"), (190, "fast"), (170, "none"), (19, "stalled")]
        story += [(21, "stalled"), (23, "none"), (-300, "fast"), (-100, "stalled")]
        assert [ramp(meter, per_hour, 400) for per_hour, _ in story] == [each for _, each in story]
        assert meter.bench.pin_levels[ALARM_PIN] == 1


def test_a_latched_rate_alarm_outlasts_a_fault_and_gives_way_to_a_temperature():
    keys = "alarm_fast = 200\nalarm_high = 900\nalarm_latch = true"
    with Thermometer(kiln(keys), hot=500.0) as meter:
        assert [ramp(meter, 300, 400), ramp(meter, 100, 400)] == ["fast", "fast"]
        assert alarms(meter, [None, 600, 950, 600]) == ["fault", "fast", "high", "high"]


def test_a_profiles_limits_and_filters_are_in_its_unit_and_survive_a_reset_command():
    keys = "alarm_high = 2232\nalarm_low = 41.5\nalarm_hysteresis = 9\nmedian = 3\nsmoothing = 20"
    with Thermometer(kiln(keys, "F")) as meter:
        assert meter.ask("*RST;:UNIT:TEMP C;:CALC:LIM:UPP?;LOW?;HYST?;:FILT:MED?;SMO?") == (
            "+1.22222200E+03;+5.27800000E+00;+5.00000000E+00;3;20"
        )


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        ("UPP OFF", "+9.91000000E+37;+1.00000000E+02"),
        ("LOW 10;UPP 50", "+5.00000000E+01;+1.00000000E+01"),
        ("UPP 900;LOW 800", "+9.00000000E+02;+8.00000000E+02"),
    ],
)
def test_saved_limits_take_the_place_of_the_profiles(tmp_path, command, answer):
    profile = kiln("alarm_high = 500\nalarm_low = 100")
    with Thermometer(profile, flash=tmp_path) as meter:
        meter.ask(f"CALC:LIM:{command};*SAV;*OPC?")
    with Thermometer(profile, flash=tmp_path) as meter:
        assert meter.ask("CALC:LIM:UPP?;LOW?;:SYST:ERR:COUN?") == answer + ";0"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("alarm_high = 9000", r"channels\[1\].alarm_high: 9000 will not do: give a value from"),
        ('alarm_high = "hot"', "give a number"),
        ("alarm_high = true", "give a number"),
        ("alarm_high = nan", "give a number"),
        ("alarm_high = 50\nalarm_low = 60", "alarm_low: it must be below alarm_high"),
        ("median = 4", "Choices: 1, 3, 5, 7, 9"),
        ("alarm_hi = 50", "Did you mean alarm_high"),
    ],
)
def test_a_bad_limit_in_a_profile_is_named(keys, words):
    with pytest.raises(UserError, match=words):
        kiln(keys)
