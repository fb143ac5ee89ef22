"""A capture, as its lines show it, on simulated boards."""

import math
import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from seebeck_tools.deploy.bundle import sources_for
from seebeck_tools.measure.capture import Recorder, step_celsius, step_errors_percent
from seebeck_tools.profiles import load_profile
from support.emulated import needs_unix_port
from support.harness import Thermometer, profile_of

RATES = {"pico-ads1220": 1000, "pico-ads1118": 800, "pico-ads1115": 800}
every_chip = pytest.mark.parametrize("profile", RATES)
ALARM_PIN = 15


def begin(meter, parameters="(@1)", commands="*CLS"):
    meter.run(1400)
    meter.board.write(b"STR OFF\n")
    meter.run(100)
    assert meter.ask(f"{commands};:SYST:ERR?").startswith(("0", "+0"))
    return Recorder(meter.board, parameters)


def statuses(samples):
    return Counter(sample.status for sample in samples)


def good(samples):
    return [sample for sample in samples if sample.status == "ok"]


def inject_soon(meter, fault, lasting_ms, after_ms=100.3, **where):
    world = meter.bench.world
    world.after(
        1000 * after_ms, lambda: world.after(1000 * lasting_ms, meter.bench.inject(fault, **where))
    )


def with_bus_at(name, hertz):
    profile = load_profile(name)
    buses = {key: replace(bus, frequency_hz=hertz) for key, bus in profile.buses.items()}
    return replace(profile, buses=buses)


@every_chip
@pytest.mark.parametrize("slowness", [-1, 0.25, 1])
def test_on_any_clock_each_sample_is_new_and_at_its_own_time(profile, slowness):
    """On a steep ramp, a repeat or a shift of one period would be a degree out."""
    with Thermometer(profile, hot=lambda seconds: -1000 + 700 * seconds) as meter:
        meter.bench.chips["adc"].slowness = slowness
        recorder = begin(meter)
        recorder.run(1200)
    samples, rate = recorder.samples, RATES[profile]
    assert len(samples) > 1.1 * rate
    assert all(0 <= each.time_s * rate - at + 1e-6 < 0.7 for at, each in enumerate(samples))
    offsets = [each.celsius - 700 * each.time_s for each in good(samples)]
    assert max(offsets) - min(offsets) < 0.3
    assert set(statuses(samples)) <= {"ok", "skipped"}
    if recorder.decoder.chip_rate >= rate:
        assert statuses(samples)["skipped"] == (profile == "pico-ads1118")
    else:
        assert profile != "pico-ads1220"
        assert slowness == 1
        assert len(good(samples)) > 0.85 * len(samples)


@every_chip
def test_a_step_of_20_ms_comes_back_within_2_percent(profile):
    with Thermometer(profile, hot=100.0) as meter:
        probe = meter.bench.junctions[0]
        probe.noise_microvolts = 8
        recorder = begin(meter)
        step_s = meter.bench.world.now_us / 1e6 + 0.1
        probe.hot_celsius = lambda seconds: step_celsius(seconds - step_s)
        recorder.run(500)
    assert set(statuses(recorder.samples)) == {"ok"}
    assert max(step_errors_percent(recorder.samples)) < 2


@every_chip
@pytest.mark.parametrize(("rate", "celsius"), [(10, -150), (33, 1300), (240, 25), (500, 25)])
def test_lower_rates_on_the_slowest_chip_skip_nothing(profile, rate, celsius):
    with Thermometer(profile) as meter:
        meter.bench.chips["adc"].is_slowest = True
        meter.bench.junctions[1].hot_celsius = celsius
        recorder = begin(meter, f"{rate},(@2)")
        recorder.run(2400)
    samples = recorder.samples
    assert len(samples) > rate
    assert statuses(samples)["skipped"] <= (2 if (profile, rate) == ("pico-ads1118", 500) else 0)
    assert len(good(samples)) + statuses(samples)["skipped"] == len(samples)
    assert all(abs(each.celsius - celsius) < 0.2 for each in good(samples))
    assert samples[rate].time_s == pytest.approx(1, abs=0.001)


@every_chip
@pytest.mark.parametrize("runtime", ["cpython", pytest.param("micropython", marks=needs_unix_port)])
@pytest.mark.parametrize("celsius", [-100.0, 700.0])
def test_it_agrees_with_an_ordinary_reading_under_every_correction(profile, runtime, celsius):
    corrections = "CAL:VOLT:GAIN 1.004;OFFS 40UV;:CAL:RJUN:OFFS 1.5;:CAL:PROB -150,-148,0,1,900,890"
    leads = load_profile(profile).with_channels(lead_ohms=100)
    with Thermometer(leads, hot=lambda s: celsius + s % 0.002, runtime=runtime) as meter:
        recorder = begin(meter, commands=corrections)
        recorder.run(1150 if profile == "pico-ads1118" else 150)
        meter.board.write(b"*CLS\n")
        meter.run(100)
        expected = float(meter.ask("READ?"))
    assert abs(expected - celsius) > 0.4
    assert good(recorder.samples)[-1].celsius == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(
    "profile",
    [*RATES, profile_of("ads1220", "ds18b20"), profile_of("ads1118", "rp2_die")],
    ids=[*RATES, "ds18b20", "rp2_die"],
)
def test_the_cold_junction_is_kept_fresh(profile):
    with Thermometer(profile) as meter:
        meter.bench.junctions[0].noise_microvolts = 4
        recorder = begin(meter)
        meter.bench.world.cold_celsius = 40.0
        recorder.run(2200)
    last = good(recorder.samples)[-1]
    assert (last.celsius, last.cold_celsius) == pytest.approx((300, 40), abs=0.7)
    assert last.warnings == ("poor_cold_junction" if "rp2_die" in str(profile) else "")


def test_a_fixed_cold_junction_is_used():
    with Thermometer(profile_of("ads1220", 0.0)) as meter:
        recorder = begin(meter)
        recorder.run(200)
    assert recorder.samples[-1][2:4] == pytest.approx((300, 0), abs=0.01)


@every_chip
@pytest.mark.parametrize(
    "fault", ["open", "over_range", "under_range", "cold_junction", "no_device", "timeout"]
)
def test_a_fault_gives_its_status_and_the_alarm_and_clears(profile, fault):
    with Thermometer(profile) as meter:
        meter.bench.junctions[0].noise_microvolts = 4
        recorder = begin(meter, commands="CALC:LIM:UPP 310;LATC ON")
        inject_soon(meter, fault, 2300)
        recorder.run(2300)
        assert meter.bench.pin_levels[ALARM_PIN] == 1
        assert recorder.samples[-1].status == fault
        recorder.run(1500)
        assert meter.bench.pin_levels[ALARM_PIN] == 0  # no ramp has latched it
    samples = recorder.samples
    assert samples[-1].status == "ok"
    assert all(abs(each.celsius - 300) < 0.7 for each in good(samples))
    assert "lost" not in statuses(samples)
    assert len(samples) == pytest.approx(3.8 * RATES[profile], rel=0.03)


@every_chip
@pytest.mark.parametrize("rate", [100, 800])
def test_faults_at_random_moments_give_no_wrong_number(profile, rate):
    def true_celsius(seconds):
        return 400 + 100 * math.sin(3 * seconds)

    chance = random.Random(rate)
    faults = ["open", "open", "no_device", "reset", "stuck_low", "stuck_high"]
    faults += ["bus_error", "sda_held"] if profile == "pico-ads1115" else []
    with Thermometer(profile, hot=true_celsius) as meter:
        recorder = begin(meter, str(rate))
        for fault in faults * 3:
            lasting_ms = chance.uniform(1500 / rate + 6, 60)
            inject_soon(meter, fault, lasting_ms, chance.uniform(50, 60))
            recorder.run(400)
    samples = recorder.samples
    assert len(good(samples)) > len(samples) / 2
    assert {"open", "no_device"} <= set(statuses(samples))
    began_s = min(
        (1.5 + at / 10_000 for at in range(6000)),
        key=lambda s: sum(abs(true_celsius(s + e.time_s) - e.celsius) for e in good(samples[:20])),
    )
    assert max(abs(true_celsius(began_s + e.time_s) - e.celsius) for e in good(samples)) < 1


@every_chip
def test_a_break_too_short_to_reach_the_top_is_marked(profile):
    with Thermometer(profile, hot=lambda seconds: 300 + seconds % 0.005 * 100) as meter:
        recorder = begin(meter)
        inject_soon(meter, "open", 2.5)
        recorder.run(300)
    assert "open" in statuses(recorder.samples)
    assert max(each.celsius for each in good(recorder.samples)) < 301


@every_chip
def test_a_converter_that_stops_repeats_nothing(profile):
    with Thermometer(profile, hot=lambda seconds: 250 * seconds) as meter:
        recorder = begin(meter)
        inject_soon(meter, "timeout", 1200)
        recorder.run(1800)
    assert {"ok", "timeout"} <= set(statuses(recorder.samples))
    assert all(b.celsius > a.celsius for a, b in pairwise(good(recorder.samples)))


@every_chip
@pytest.mark.parametrize(("millivolts", "cold"), [(0.0, 0.0), (25.0, 25.0), (0.0, 25.0)])
def test_an_input_that_equals_the_sensors_result_is_no_fault(profile, millivolts, cold):
    with Thermometer(profile, cold=cold) as meter:
        meter.bench.junctions[0].millivolts = millivolts
        recorder = begin(meter)
        recorder.run(3200)
    assert set(statuses(recorder.samples)) <= {"ok", "skipped"}
    assert len(good(recorder.samples)) > 0.97 * len(recorder.samples) > 1500


@every_chip
def test_a_sudden_change_and_mains_hum_are_no_fault(profile):
    with Thermometer(profile, hot=lambda seconds: 900 if seconds % 0.2 < 0.1 else 20) as meter:
        meter.bench.junctions[0].hum_millivolts = 3
        recorder = begin(meter)
        recorder.run(600)
    assert set(statuses(recorder.samples)) == {"ok"}


def test_a_chip_with_12_bits_is_captured_in_step():
    with Thermometer("pico-ads1115", hot=lambda seconds: -1000 + 700 * seconds) as meter:
        meter.bench.chips["adc"].has_12_bits = True
        recorder = begin(meter)
        recorder.run(500)
    offsets = [each.celsius - 700 * each.time_s for each in good(recorder.samples)]
    assert len(offsets) > 200
    assert max(offsets) - min(offsets) < 3.5  # one of its steps


def test_alarms_follow_the_captured_probe_and_the_others_show_a_fault():
    profile = load_profile("pico-ads1220")
    channels = (profile.channels[0], replace(profile.channels[1], alarm_pin=14))
    with Thermometer(replace(profile, channels=channels)) as meter:
        levels, changes = meter.bench.pin_levels, []
        meter.run(1500)
        meter.bench.pin_listeners[ALARM_PIN].append(changes.append)
        recorder = begin(meter, commands="CALC:LIM:UPP 350;LOW 250")
        assert (levels[ALARM_PIN], levels[14]) == (0, 1)
        for celsius, level in ((351, 1), (300, 0), (249, 1), (300, 0)):
            meter.bench.junctions[0].hot_celsius = celsius
            recorder.run(150)
            assert levels[ALARM_PIN] == level
        meter.board.write(b"*CLS\n")
        meter.run(500)
        assert (changes, levels[14]) == ([1, 0, 1, 0], 0)


def test_a_limit_on_the_rate_is_not_left_unwatched():
    with Thermometer("pico-ads1220") as meter:
        begin(meter, commands="CALC:LIM:RATE:FAST 200").run(100)
        assert meter.bench.pin_levels[ALARM_PIN] == 1


@every_chip
def test_a_command_ends_it_and_is_answered(profile):
    with Thermometer(profile) as meter:
        begin(meter).run(100)
        meter.bench.junctions[0].hot_celsius = 400.0
        meter.board.write(b"FETC? (@1:2);:SYST:ERR:COUN?\n")
        *fetched, errors = meter.run(1200)[-1].replace(";", ",").split(",")
    assert list(map(float, fetched)) == pytest.approx([400, 300], abs=0.2)
    assert int(errors) == 0


@pytest.mark.parametrize("reads", [True, False])
def test_the_board_goes_back_to_sampling_when_its_host_is_gone(reads):
    with Thermometer("pico-ads1220") as meter:
        recorder = begin(meter, "200,(@2)")
        recorder.run(6000)  # for longer than the watchdog would wait
        meter.board.set_host_reads(reads)
        recorder.run(4000, keeps_alive=False)
        assert meter.bench.pin_levels[ALARM_PIN] == 1
        recorder.run(1700, keeps_alive=False)
        assert meter.bench.pin_levels[ALARM_PIN] == 0
        assert recorder.other_lines[-1] == "!end" or not reads
        meter.board.set_host_reads(True)
        meter.run(100)
        assert 9 <= int(meter.ask("SAMP:MISS?")) <= 11
        assert "power" in meter.ask("SYST:RES:CAUS?").lower()


@pytest.mark.parametrize("profile", ["pico-ads1220", "esp32-ads1220"])
def test_what_a_busy_host_misses_is_marked_and_time_goes_on(profile):
    with Thermometer(profile, hot=lambda seconds: 100 * seconds) as meter:
        recorder = begin(meter)
        meter.board.set_host_reads(False)
        meter.board.run_for(1000)
        meter.board.set_host_reads(True)
        recorder.run(1000)
    offsets = [each.celsius - 100 * each.time_s for each in good(recorder.samples)]
    assert max(offsets) - min(offsets) < 0.01
    assert len(recorder.samples) - len(offsets) > 500
    assert set(statuses(recorder.samples[-300:])) == {"ok"}


def test_ctrl_c_stops_the_board_with_its_alarms_on():
    with Thermometer("pico-ads1220") as meter:
        begin(meter).run(100)
        meter.board.write(b"\x03")
        meter.run(100)
        assert meter.board.has_stopped
        assert meter.bench.pin_levels[ALARM_PIN] == 1
        assert meter.bench.hardware.watchdog_timeout_ms == math.inf


def test_time_goes_on_across_the_wrap_of_the_ticks():
    with Thermometer("pico-ads1220") as meter:
        meter.bench.world.advance_to((1 << 30) - 2e6)
        recorder = begin(meter)
        recorder.run(1000)
    assert meter.bench.world.now_us > (1 << 30) + 3e5
    assert statuses(recorder.samples).keys() == {"ok"}
    assert len(recorder.samples) > 900


@pytest.mark.parametrize(
    ("profile", "parameters", "words"),
    [
        ("pico-ads1220", "1001", "ADS1220 captures 10 to 1000"),
        ("pico-ads1118", "9", "ADS1118 captures 10 to 810"),
        ("pico-ads1220", "100,(@1:2)", "name one channel"),
        ("pico-max31856", "100", "MAX31856 cannot capture. Its limit on this board is a reading"),
        (with_bus_at("pico-ads1115", 100_000), "800", "10 to 252 readings a second while i2c0 is"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_limit(profile, parameters, words):
    with Thermometer(profile) as meter:
        meter.run(1500)
        meter.tell(f"STR OFF;:CAPT {parameters}")
        assert words in meter.ask("SYST:ERR?")


@every_chip
@pytest.mark.parametrize("hertz", [50_000, 399_000])
def test_the_limit_of_a_slow_bus_is_reached(profile, hertz):
    with Thermometer(with_bus_at(profile, hertz), hot=lambda seconds: 100 * seconds) as meter:
        meter.bench.chips["adc"].is_slowest = True
        recorder = begin(meter)
        recorder.run(1500)
    assert 50 < recorder.decoder.rate < RATES[profile]
    assert len(good(recorder.samples)) >= len(recorder.samples) - 3 > recorder.decoder.rate


def test_a_board_carries_only_what_its_chips_can_use():
    def carried(name):
        sources = sources_for(load_profile(name))
        return {path.split("/")[-1][:-3] for path in sources if "/capture/" in path}

    assert carried("pico-max31856") == {"__init__", "plan"}
    assert carried("pico-ads1220") - carried("pico-ads1115") == {"ads1220"}
    assert carried("pico-ads1115") - carried("pico-ads1220") == {"ads1115", "ads111x"}
    assert {"session", "pause", "batches"} < carried("pico-ads1220")


def test_artisans_smoothing_carries_nothing_across_a_capture():
    with Thermometer("pico-ads1220", hot=300.0) as meter:
        meter.run(1400)
        meter.tell("FILT;90")
        recorder = begin(meter)
        meter.bench.junctions[0].hot_celsius = 100.0
        recorder.run(300)
        meter.board.write(b"ABOR\n")
        meter.run(2000)
        meter.board.read()
        assert float(meter.ask("READ").split(",")[1]) == pytest.approx(100, abs=0.1)
