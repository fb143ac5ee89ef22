"""The drivers' guards, one at a time: each is given the very moment that only it can see."""

import contextlib
import importlib
import inspect
import time

import pytest

from seebeck import Probe
from seebeck.chips.base import COLD, NOT_READY, Chip, Job
from seebeck_tools.facts import chip_names
from seebeck_tools.models import model_class
from seebeck_tools.simulator import Bench
from support.harness import profile_of
from support.rigs import driver_on, serve

CONVERTERS = ["ads1220", "ads1118", "ads1115", "mcp3424", "max31856", "mcp9600"]
SENSORS = ["tmp117", "mcp9808", "mcp9800", "ds18b20"]
GUARDED = [*CONVERTERS, "max31855", *SENSORS]
READ_TWICE = ["ads1118", "ads1115", "mcp3424", "max31856", "tmp117"]
MCP960X_LOWEST = dict(zip("KJTNSEBR", (-200, -150, -200, -150, 250, -200, 1000, 250), strict=True))


@contextlib.contextmanager
def settled(model, hot=300.0, **options):
    """The bench, the chip's name, and a function that takes one value from its driver."""
    is_sensor = model in SENSORS
    cold = model if is_sensor else None if model == "mcp9600" else 25.0
    with Bench(
        profile_of("max31855" if is_sensor else model, cold, **options), hot, 31.375
    ) as bench:
        name = "sensor" if is_sensor else "adc"
        chip = driver_on(bench, name)

        def take():
            job = serve(chip, COLD if is_sensor else 0)
            values = (job.nanovolts, job.hot_millicelsius, job.cold_millicelsius)
            return values if job.status == "ok" else job.status

        take()
        yield bench, name, take


@pytest.mark.parametrize("fault", ["stuck_low", "stuck_high", "reset"])
@pytest.mark.parametrize(
    ("model", "edge", "length"),
    [
        *((model, edge, 12) for model in GUARDED for edge in ("begins", "ends")),
        *((model, "ends", 1) for model in READ_TWICE),
    ],
)
def test_a_fault_with_an_edge_at_any_byte_gives_no_wrong_value(model, fault, edge, length):
    with settled(model) as (bench, name, take):
        right, advance, steps = take(), bench.world.advance, []
        bench.world.advance = lambda by_us: (steps.append(by_us), advance(by_us))
        take()
        # One that begins at a byte stays. One that ends there has lasted `length` bytes.
        for at in range(0, len(steps), 1 if len(steps) < 120 else 3):
            mends, counted = [], iter(range(10**6))

            def advance_with_fault(by_us, at=at, mends=mends, counted=counted):
                step = next(counted)
                if step == (at if edge == "begins" else max(at - length, 0)):
                    mends.append(bench.inject(fault, chip=name))
                if edge == "ends" and step == at:
                    mends.pop()()
                advance(by_us)

            bench.world.advance = advance_with_fault
            assert (outcome := take()) == right or isinstance(outcome, str), at
            bench.world.advance = advance
            for mend in mends:
                mend()
            take()
            assert take() == right


@pytest.mark.parametrize("model", ["ads1220", "ads1118", "ads1115", "mcp3424"])
@pytest.mark.parametrize("edge", ["opens", "closes"])
def test_a_wire_that_opens_or_closes_in_mid_conversion_gives_no_wrong_value(model, edge):
    with settled(model, hot=-200.0) as (bench, _, take):
        right, wire = take(), bench.junctions[0]
        began_us = bench.world.now_us
        take()
        job_us = bench.world.now_us - began_us
        for share in range(1, 100):
            wire.is_open = edge == "closes"
            time.sleep_ms(20)
            bench.world.after(
                job_us * share / 100, lambda: setattr(wire, "is_open", edge == "opens")
            )
            assert take() in (right, "open"), share
            time.sleep_ms(job_us / 1000)


@pytest.mark.parametrize("model", [*CONVERTERS, "tmp117", "ds18b20"])
def test_a_converter_that_stops_at_any_moment_gives_no_old_value(model):
    with settled(model) as (bench, name, take):
        chip, began_us = bench.chips[name], bench.world.now_us
        take()
        job_us = bench.world.now_us - began_us
        for share in range(40):
            old = take()
            bench.junctions[0].hot_celsius += 10
            bench.world.cold_celsius += 0.5
            bench.world.after(job_us * share / 40, lambda: setattr(chip, "is_stalled", True))
            assert take() != old
            assert take() == "timeout"
            chip.is_stalled = False


@pytest.mark.parametrize("model", [*CONVERTERS, "max31855", "max6675"])
def test_a_job_takes_no_longer_than_its_driver_says(model):
    with Bench(profile_of(model, 0.0 if model in ("ads1115", "mcp3424") else None), 25) as bench:
        chip = driver_on(bench, "adc")
        bench.chips["adc"].is_slowest = True
        chip.set_mains(50)
        serve(chip, 0)
        for source, longest_ms in ((0, chip.input_ms), (COLD, chip.cold_ms)) * 5:
            if longest_ms:
                began_us = bench.world.now_us
                assert serve(chip, source).status == "ok"
                assert bench.world.now_us - began_us <= 1000 * longest_ms


@pytest.mark.parametrize(
    ("model", "register"),
    [
        ("tmp117", 15),
        ("mcp9808", 6),
        ("mcp9808", 7),
        ("mcp9800", 2),
        ("mcp9800", 3),
        ("mcp9600", 32),
    ],
)
def test_another_kind_of_chip_at_the_address_is_no_device(model, register):
    with settled(model) as (bench, name, _):
        bench.chips[name].registers[register] ^= 0x0202
        assert serve(driver_on(bench, name), COLD).status == "no_device"


@pytest.mark.parametrize("model", ["ads1115", "ads1118"])
def test_a_conversion_left_running_by_other_code_is_not_taken_for_ours(model):
    with Bench(profile_of(model, 25.0), 25.0) as bench:
        bench.junctions[1].hot_celsius = 900.0
        bench.chips["adc"]._configure(0xBB0B)
        job = serve(driver_on(bench, "adc"), 0)
        assert (job.status, job.nanovolts) == ("ok", 0)


def test_an_ads1118_with_no_probes_serves_as_a_cold_junction_at_0_celsius():
    with Bench(profile_of("max31855", "ads1118"), cold_celsius=0.0) as bench:
        assert serve(driver_on(bench, "sensor"), COLD).cold_millicelsius == 0


def test_an_ads1220_with_an_absurd_offset_is_no_device():
    with Bench(profile_of("ads1220")) as bench:
        bench.chips["adc"].own_offset_microvolts = -2100.0
        assert serve(driver_on(bench, "adc"), 0).status == "no_device"


@pytest.mark.parametrize(("letter", "lowest"), MCP960X_LOWEST.items())
@pytest.mark.parametrize("model", ["mcp9600", "mcp9601"])
def test_the_mcp960x_reads_each_type_down_to_where_it_is_specified(model, letter, lowest):
    with Bench(profile_of(model, letter=letter), lowest + 0.01) as bench:
        probe = Probe(driver_on(bench, "adc"), letter)
        assert probe.read().celsius == pytest.approx(lowest, abs=0.002)
        for hot in (lowest - 1, 30)[: 1 + (lowest > 0)]:
            bench.junctions[0].hot_celsius = hot
            assert probe.read().status == "under_range"


@pytest.mark.parametrize("model", chip_names())
def test_a_drivers_defaults_are_the_chips_facts(model):
    facts = model_class(model).FACTS
    driver = getattr(importlib.import_module(f"seebeck.chips.{model}"), model.upper())
    parameters = inspect.signature(driver).parameters.values()
    defaults = {p.name: p.default for p in parameters if p.default is not p.empty}
    expected = {name: choices[0] for name, choices in facts.options.items()}
    assert defaults == expected | ({"address": facts.addresses[0]} if facts.addresses else {})
    assert driver.inputs == len(facts.input_pins)


@pytest.mark.parametrize("model", SENSORS)
def test_a_sensor_takes_no_longer_than_its_driver_says(model):
    with settled(model) as (bench, name, take):
        bench.chips[name].is_slowest, began_us = True, bench.world.now_us
        assert take()[2] == 31_375
        assert bench.world.now_us - began_us <= 1000 * driver_on(bench, name).cold_ms


@pytest.mark.parametrize("gain", [4, 8, 16, 32, 64, 128])
def test_every_gain_of_the_ads1220(gain):
    with settled("ads1220", hot=1000.0, letter="B", gain=gain) as (_, _, take):
        assert take()[0] == pytest.approx(4_834_000 + 2_500, abs=600)  # the table's, less 25 °C


@pytest.mark.parametrize(
    ("model", "register", "left_as"),
    [("mcp9600", 6, 0x01), ("mcp9808", 1, 0x0100), ("mcp9808", 8, 0), ("mcp9800", 1, 0x01)],
)
def test_a_chip_that_other_code_left_shut_down_or_coarse_is_set_right(model, register, left_as):
    with settled(model) as (bench, name, _):
        bench.chips[name]._write_register(register, left_as)
        time.sleep_ms(1000)
        bench.world.cold_celsius = 40.125
        assert serve(driver_on(bench, name), COLD).cold_millicelsius == 40_125


def test_a_tmp117s_ready_flag_from_before_is_not_taken_for_ours():
    with Bench(profile_of("max31855", "tmp117")) as bench:
        time.sleep_ms(200)  # it converts by itself from power-on
        bench.chips["sensor"].is_stalled = True
        assert serve(driver_on(bench, "sensor"), COLD).status == "timeout"


def test_an_mcp9600_that_repeats_bytes_is_read_again():
    with settled("mcp9600") as (bench, name, take):
        bench.chips[name].quirks = {"repeats_bytes"}
        assert {take() for _ in range(150)} == {(None, 300_000, 31_375)}


def test_an_mcp9600_changes_type_and_serves_as_a_cold_junction_whatever_its_type():
    with Bench(profile_of("mcp9600", letter="J"), 300.0) as bench:
        chip = driver_on(bench, "adc")
        serve(chip, 0, "K")
        assert serve(chip, 0, "J").hot_millicelsius == 300_000
        assert serve(chip, COLD, "K").cold_millicelsius == 25_000
        assert bench.chips["adc"].registers[5] == 0x10


@pytest.mark.parametrize("letter", "JK", ids=["clearing the flag", "setting the type"])
def test_an_mcp9600_that_missed_a_write_gives_no_wrong_value(letter):
    """A data line that is held low swallows the write, and looks like an acknowledge."""
    with Bench(profile_of("mcp9600", letter="J"), 300.0) as bench:
        chip = driver_on(bench, "adc")
        bench.chips["adc"].is_slowest = True
        serve(chip, 0, letter)
        bench.junctions[0].hot_celsius = 500.0
        bench.world.after(20_000, bench.inject("stuck_low", 1, "adc"))
        assert serve(chip, 0, "J").status == "no_device"
        time.sleep_ms(20)
        assert serve(chip, 0, "J").hot_millicelsius == 500_000


def test_an_mcp9600s_two_junctions_come_from_one_conversion(monkeypatch):
    with settled("mcp9600") as (bench, name, take):
        model = bench.chips[name]
        read = model._read_register

        def convert_just_after_the_hot_junction_is_read(register):
            value = read(register)
            if register == 0:
                model.registers |= {0: 16 * 310, 2: 16 * 40}
            return value

        monkeypatch.setattr(model, "_read_register", convert_just_after_the_hot_junction_is_read)
        assert take() == (None, 310_000, 40_000)


def test_an_mcp9600s_overlong_conversion_of_the_old_type_is_not_taken():
    with Bench(profile_of("mcp9600", letter="J"), 300.0) as bench:
        bench.world.after(700_000, bench.inject("timeout", 1, "adc"))
        assert serve(driver_on(bench, "adc"), 0, "J").hot_millicelsius == 300_000


@pytest.mark.parametrize(("letter", "lowest"), MCP960X_LOWEST.items())
def test_an_mcp9600_that_does_not_flag_the_end_of_its_range(monkeypatch, letter, lowest):
    monkeypatch.setattr(
        "seebeck_tools.models.mcp9600.RANGES_CELSIUS", dict.fromkeys(MCP960X_LOWEST, (-270, 1800))
    )
    with Bench(profile_of("mcp9600", letter=letter), lowest - 0.5) as bench:
        chip = driver_on(bench, "adc")
        assert [serve(chip, each, letter).status for each in (0, COLD)] == ["under_range", "ok"]


@pytest.mark.parametrize("register", [0, 1])
def test_a_max31856_with_either_setting_changed_is_no_device(register):
    with settled("max31856") as (bench, name, take):
        bench.world.after(50_000, lambda: bench.chips[name].registers.__setitem__(register, 0x03))
        assert take() == "no_device"


def test_a_max31856_at_gain_32_refuses_what_it_would_clip():
    with Bench(profile_of("max31856", letter="S", gain=32), 1000.0) as bench:
        bench.chips["adc"].quirks = {"clips_at_rated_full_scale"}
        chip = driver_on(bench, "adc")
        assert Probe(chip, "S").read().celsius == pytest.approx(1000, abs=0.02)
        with pytest.raises(ValueError, match="lower gain"):
            Probe(chip, "K")
        bench.junctions[0].millivolts = 25.0
        assert serve(chip, 0).status == "over_range"


def test_the_esp32_die_sensor():
    with Bench(profile_of("ads1220", "esp32_die", processor="esp32s3"), cold_celsius=41) as bench:
        job = serve(driver_on(bench, "sensor"), COLD)
        assert (job.cold_millicelsius, job.warning_bits) == (41_000, 2)


class Scripted(Chip):
    """Each job waits 100 ms, then takes the next outcome."""

    inputs = 3
    cold_ms = 100

    def __init__(self, *outcomes):
        super().__init__()
        self.outcomes, self.served, self.set_ups = list(outcomes), [], 0

    def _set_up(self):
        self.set_ups += 1
        return 0

    def _begin(self, job):
        return 100

    def _resume(self, job):
        self.served.append(job.source)
        job.cold_millicelsius, job.warning_bits = 20_000, 2
        return self.outcomes.pop(0) if self.outcomes else NOT_READY


def test_jobs_are_served_in_turn_and_waiting_cold_jobs_share_one_conversion():
    with Bench("pico-ads1220"):
        chip, jobs = Scripted(*["ok"] * 4), [Job(n) for n in (1, COLD, 0, COLD, COLD, 2)]
        for job in [*jobs, jobs[2]]:
            chip.submit(job)
        while jobs[-1].queued:
            time.sleep_ms(chip.poll())
        assert chip.served == [1, COLD, 0, 2]
        assert {(j.status, j.cold_millicelsius, j.warning_bits, j.queued) for j in jobs} == {
            ("ok", 20_000, 2, False)
        }


def test_only_a_lost_or_stuck_chip_is_set_up_again_and_it_gets_half_as_long_again():
    with Bench("pico-ads1220") as bench:
        chip = Scripted("open", "no_device", "ok")
        assert [serve(chip, 0).cold_millicelsius for _ in range(3)] == [20_000, None, 20_000]
        assert chip.set_ups == 2
        began_us = bench.world.now_us
        assert serve(chip, 0).status == "timeout"
        assert 150_000 <= bench.world.now_us - began_us <= 170_000


def test_a_chip_says_how_much_of_its_wait_is_left():
    with Bench("pico-ads1220"):
        chip = Scripted("ok")
        chip.submit(Job(0))
        time.sleep_ms(chip.poll())  # for its set-up
        wait_ms = chip.poll()
        time.sleep_ms(40)
        assert chip.poll() == chip.due_in_ms(time.ticks_ms()) == wait_ms - 40


def test_a_sensor_that_has_been_idle_for_long_is_not_set_up_again():
    with Bench("pico-ads1220"):
        chip = Scripted("ok", "ok")
        for _ in range(2):
            serve(chip, COLD)
            time.sleep_ms(60_000)
        assert chip.set_ups == 1


def test_only_a_lost_or_stuck_chip_has_its_bus_freed():
    with Bench("pico-ads1220"):
        chip, freed_after = Scripted("ok", "open", "no_device", "timeout"), []
        chip.recover_bus = lambda: freed_after.append(len(chip.served))
        for _ in range(4):
            serve(chip, 0)
        assert freed_after == [3, 4]


def test_a_held_bus_gets_nine_open_drain_clocks_and_then_its_pins_back(monkeypatch):
    events = []

    class HeldPin:
        OPEN_DRAIN, PULL_UP = "open drain", "pull-up"

        def __init__(self, name):
            self.name = name

        def init(self, mode, pull, value):
            events.append((self.name, mode, pull, value))

        def value(self, level=None):
            if level is not None:
                events.append((self.name, level))
            return 0

    with Bench("pico-ads1115") as bench:
        module = importlib.import_module("seebeck.instrument.i2c_bus")
        monkeypatch.setattr(module, "Pin", HeldPin)
        monkeypatch.setattr(module, "I2C", lambda *_, **__: events.append("opened"))
        module.I2cBus(module.Port(), 0, 100_000, "sda", "scl").recover()
        assert bench.world.now_us >= 36 * 5  # no faster than a 100 kHz bus
    released = [(name, "open drain", "pull-up", 1) for name in ("sda", "scl")]
    clock_and_stop = [("scl", 0), ("sda", 0), ("scl", 1), ("sda", 1)]
    assert events == ["opened", *released, *clock_and_stop * 9, "opened"]
