"""What a healthy part, a used one or a common copy may do, none of which is a fault."""

import time

import pytest

from campaigns import healthy_campaign
from seebeck import Probe
from seebeck.chips.base import COLD
from seebeck_tools.models import ds18b20, model_class, tmp117
from seebeck_tools.profiles.description import range_celsius
from seebeck_tools.simulator import Bench
from support.harness import profile_of
from support.rigs import driver_on, serve

K_300_LESS_25_NANOVOLTS = 12_209_000 - 1_000_000  # from NIST's table


def cold_of(chip):
    job = serve(chip, COLD)
    return job.cold_millicelsius if job.status == "ok" else job.status


@pytest.mark.parametrize("bits", [16, 18])
@pytest.mark.parametrize("stays", [set(), {"ready_until_next_write"}])
@pytest.mark.parametrize("live", [set(), {"first_ready_bit_is_live"}])
def test_an_mcp3424_at_any_clock_whatever_its_ready_bit_does(bits, stays, live):
    with Bench(profile_of("mcp3424", 25.0, bits=bits), 300.0) as bench:
        model, chip = bench.chips["adc"], driver_on(bench, "adc")
        model.quirks = stays | live
        for hundredths in range(-100, 101):
            model.slowness = hundredths / 100
            job = serve(chip, 0)
            assert job.status == "ok", hundredths
            assert job.nanovolts == pytest.approx(K_300_LESS_25_NANOVOLTS, abs=5000)


@pytest.mark.parametrize("family", ds18b20.Model.VARIANTS)
@pytest.mark.parametrize("slowness", [-1, 1])
def test_every_family_of_ds18b20_follows_the_temperature(family, slowness):
    with Bench(profile_of("max31855", "ds18b20")) as bench:
        bench.chips["sensor"].become(family)
        bench.chips["sensor"].slowness = slowness
        chip = driver_on(bench, "sensor")
        for celsius in (25.0, -10.125, 85.0, 0.0, 31.375):
            bench.world.cold_celsius = celsius
            assert cold_of(chip) == 1000 * celsius


@pytest.mark.parametrize("family", ds18b20.Model.VARIANTS)
def test_no_family_of_ds18b20_gives_its_power_on_value(family):
    with Bench(profile_of("max31855", "ds18b20"), cold_celsius=31.0) as bench:
        model, chip = bench.chips["sensor"], driver_on(bench, "sensor")
        model.become(family)
        model.is_stalled = True
        assert {cold_of(chip) for _ in range(3)} <= {"no_device", "timeout"}
        model.is_stalled = False
        outcomes = set()
        for delay_us in (*range(0, 9000, 300), *range(9000, 540_000, 23_000)):
            bench.world.after(delay_us, model.reset)
            outcomes |= {cold_of(chip) for _ in range(3)}
        assert outcomes - {"timeout"} == {31_000, "no_device"}


@pytest.mark.parametrize("family", [name for name in ds18b20.Model.VARIANTS if name != "F"])
def test_a_ds18b20_that_missed_the_command_gives_no_old_value(family, monkeypatch):
    with Bench(profile_of("max31855", "ds18b20"), cold_celsius=85.0) as bench:
        bench.chips["sensor"].become(family)
        chip = driver_on(bench, "sensor")
        assert cold_of(chip) == 85_000
        monkeypatch.setattr(bench.chips["sensor"], "_convert", lambda *_: None)
        assert cold_of(chip) == "no_device"


@pytest.mark.parametrize("is_grounded", [False, True])
@pytest.mark.parametrize("millivolts", [25.0, 0.0])  # as the die's code, and as a pin at ground
def test_hum_does_not_pass_for_a_stopped_ads1118(millivolts, is_grounded):
    with Bench(profile_of("ads1118")) as bench:
        wire, chip = bench.junctions[0], driver_on(bench, "adc")
        wire.millivolts, wire.hum_millivolts, wire.hum_hz = millivolts, 1.0, 50.1
        wire.is_grounded = is_grounded
        for _ in range(300):
            job = serve(chip, 0)
            assert job.status == "ok"
            assert job.nanovolts == pytest.approx(1e6 * millivolts, abs=55_000)  # 26 dB down


def test_an_ads1220s_input_that_jumps_to_the_last_result_is_measured_again():
    with Bench(profile_of("ads1220")) as bench:
        wire, chip = bench.junctions[0], driver_on(bench, "adc")
        wire.millivolts = 2.0
        serve(chip, 0)
        bench.world.after(10_000, lambda: setattr(wire, "millivolts", -2.0))  # as the glance saw
        job = serve(chip, 0)
        assert (job.status, job.nanovolts) == ("ok", pytest.approx(-2_000_000, abs=20))


def test_an_ads1118_need_not_echo_its_nop_bits():
    with Bench(profile_of("ads1118"), 300.0) as bench:
        bench.chips["adc"].quirks = {"echoes_the_nop_bits_sent"}
        assert Probe(driver_on(bench, "adc"), "K").read().celsius == pytest.approx(300, abs=0.1)


@pytest.mark.parametrize("celsius", [0.0, 0.25, -0.25, 103.125])  # 103 °C is 1.65 V in 4.096
@pytest.mark.parametrize("used", [0, 1])
def test_an_ads1118_with_its_other_input_grounded(celsius, used):
    with Bench(profile_of("ads1118"), celsius, celsius) as bench:
        model = bench.chips["adc"]
        model.unused_pin_millivolts = 0.0
        del model.inputs[1 - used]
        reading = Probe(driver_on(bench, "adc"), "K", used).read()
        assert (reading.celsius, reading.cold_celsius) == (celsius, celsius)


@pytest.mark.parametrize(("celsius", "expected"), [(0.125, 125), (-0.125, -125), (0, "timeout")])
def test_an_ads1118_with_every_pin_grounded_is_blind_only_at_exactly_zero(celsius, expected):
    with Bench(profile_of("max31855", "ads1118"), cold_celsius=celsius) as bench:
        bench.chips["sensor"].unused_pin_millivolts = 0.0
        assert cold_of(driver_on(bench, "sensor")) == expected


def test_a_max6675_converts_after_it_is_asked():
    with Bench(profile_of("max6675"), 100.0) as bench:
        bench.chips["adc"].quirks = {"converts_once"}
        probe = Probe(driver_on(bench, "adc"), "K")
        probe.read()
        time.sleep_ms(10_000)
        bench.junctions[0].hot_celsius = 200.0
        assert probe.read().celsius == pytest.approx(200, abs=1.1)


@pytest.fixture
def frosty_max31855():
    """It has been read just above 0 °C, and now both junctions are there."""
    with Bench(profile_of("max31855"), 0.5, 0.125) as bench:
        probe = Probe(driver_on(bench, "adc"), "K")
        assert probe.read().status == "ok"
        bench.junctions[0].hot_celsius = bench.world.cold_celsius = 0.0
        yield bench, probe


def test_a_max31855_that_has_cooled_to_zero_is_believed_for_a_minute(frosty_max31855):
    _, probe = frosty_max31855
    for _ in range(5):
        assert probe.read().celsius == 0
        time.sleep_ms(11_000)
    time.sleep_ms(4000)
    assert probe.read().status == "no_device"


@pytest.mark.parametrize(("fault", "expected"), [("stuck_low", None), ("reset", 300)])
def test_a_max31855s_false_zeros_are_not_believed_even_then(frosty_max31855, fault, expected):
    bench, probe = frosty_max31855
    bench.junctions[0].hot_celsius = 300.0
    bench.world.after(99_000, lambda: bench.inject(fault))
    assert probe.read().celsius == pytest.approx(expected, abs=0.2)


@pytest.mark.parametrize("cold", [-0.5, 0.5])
def test_a_max31855s_die_can_drift_to_zero_from_half_a_degree(cold):
    with Bench(profile_of("max31855"), 0.0, cold) as bench:
        probe = Probe(driver_on(bench, "adc"), "K")
        probe.read()
        bench.world.cold_celsius = 0.0
        assert probe.read().celsius == 0


@pytest.mark.parametrize("cold", [-0.5625, 0.5625])
def test_a_max31855s_die_cannot_jump_to_zero(cold):
    with Bench(profile_of("max31855"), 0.0, cold) as bench:
        probe = Probe(driver_on(bench, "adc"), "K")
        assert probe.read().status == "ok"
        bench.chips["adc"].exchange = lambda byte: 0  # with no clock, it holds its first bit
        assert probe.read().status == "no_device"


@pytest.mark.parametrize("history", tmp117.Model.VARIANTS)
def test_a_used_tmp117_reads_true_even_after_a_reset(history):
    with Bench(profile_of("max31855", "tmp117"), cold_celsius=31.0) as bench:
        chip = driver_on(bench, "sensor")
        for _ in range(2):
            bench.chips["sensor"].become(history)
            assert cold_of(chip) == 31_000


def test_a_tmp117_that_was_left_unlocked_is_not_worn_out():
    with Bench(profile_of("max31855", "tmp117")) as bench:
        bench.chips["sensor"]._write_register(4, 0x8000)
        assert cold_of(driver_on(bench, "sensor")) == 25_000
        assert bench.chips["sensor"].eeprom_writes == 0


@pytest.mark.parametrize(
    ("model", "writes"),
    [
        ("mcp9800", {2: 0x1E00, 3: 0x2380}),  # limits of 30 and 35.5 °C
        ("mcp9808", {2: 0x01E0, 1: 0x0040}),  # a limit, then its lock
        ("mcp9808", {8: 0, 1: 0x07CF}),  # coarse, shut down, and everything locked
    ],
)
def test_a_sensor_that_other_code_used_as_a_thermostat(model, writes):
    with Bench(profile_of("max31855", model), cold_celsius=31.125) as bench:
        for register, value in writes.items():
            bench.chips["sensor"]._write_register(register, value)
        chip = driver_on(bench, "sensor")
        assert cold_of(chip) == 31_125
        bench.chips["sensor"].reset()
        assert [cold_of(chip), cold_of(chip)] == ["no_device", 31_125]


@pytest.mark.parametrize("other", ["tmp117", "ads1115"])
def test_the_other_chips_at_an_mcp9800s_address_do_not_pass_for_it(other):
    with Bench(profile_of("max31855", "mcp9800")) as bench:
        address = bench.profile.chips["sensor"].address
        bench.wires_of("sensor").models[address] = model_class(other)(bench.world, {})
        assert cold_of(driver_on(bench, "sensor")) == "no_device"


@pytest.mark.parametrize("rig", healthy_campaign.HEALTHY_RIGS)
def test_healthy_campaign(rig):
    for seed in range(3):
        assert healthy_campaign.run(rig, seed, 200)["readings"] >= 200


def test_the_healthy_campaign_catches_a_false_fault(monkeypatch):
    monkeypatch.setattr("seebeck.chips.ds18b20._BUSY_SLOTS", 1)
    with pytest.raises(AssertionError, match="'cold_junction'"):
        healthy_campaign.run("ads1220+ds18b20", ds18b20.Model.VARIANTS.index("A3"))


def test_the_healthy_campaign_catches_a_wrong_reading(monkeypatch):
    monkeypatch.setattr("seebeck.chips.ads1220.ADS1220.set_mains", lambda chip, hertz: None)
    monkeypatch.setattr("seebeck.chips.ads1220.ADS1220.mains_hz", 60)
    with pytest.raises(AssertionError, match="'ok'"):  # once there is hum of 50 Hz
        for seed in range(10):
            healthy_campaign.run("ads1220", seed, 200)


@pytest.mark.parametrize(
    ("model", "options", "letter"),
    [
        ("max6675", {}, "K"),
        ("mcp9601", {}, "S"),
        ("max31856", {"linearise": True}, "B"),
        ("max31855", {"variant": "R"}, "R"),
        ("ads1220", {}, "E"),
    ],
)
def test_a_chip_reads_the_range_that_is_stated_and_no_more(model, options, letter):
    with Bench(profile_of(model, letter=letter, **options)) as bench:
        probe = Probe(driver_on(bench, "adc"), letter)
        low, high = range_celsius(bench.profile.chips["adc"], bench.profile.curve(letter))
        for hot, is_read in (
            (low - 3, False),
            (low + 1, True),
            (high - 1, True),
            (high + 1, False),
        ):
            bench.junctions[0].hot_celsius = hot
            assert (probe.read().status == "ok") == is_read, hot
