"""Moments and bytes that get past every check of a driver but one."""

import time
from functools import partial

import pytest

from seebeck import Probe
from seebeck.chips.adc import CHECK, GLANCE, MAIN, Adc
from seebeck.chips.base import COLD
from seebeck.chips.max31856 import MAX31856
from seebeck.chips.mcp3424 import MCP3424
from seebeck_tools.models.ds18b20 import crc8
from seebeck_tools.simulator import Bench
from support.harness import profile_of
from support.rigs import driver_on, serve


def around(monkeypatch, owner, name, is_the_moment, before=None, after=None):
    """Does those things once, about the first call whose arguments make it the moment."""
    original, is_waiting = getattr(owner, name), True

    def call(*arguments):
        nonlocal is_waiting
        if not (is_waiting and is_the_moment(*arguments)):
            return original(*arguments)
        is_waiting = False
        before and before()
        result = original(*arguments)
        after and after()
        return result

    monkeypatch.setattr(owner, name, call)


class ScriptedAdc(Adc):
    """Each conversion gives the next of its codes. It is asked again for as long as it repeats."""

    inputs, _witnesses = 1, 2

    def __init__(self, *conversions):
        super().__init__(16, 32_768_000)  # a microvolt a step
        self._conversions, self.phases = iter(conversions), []

    def _start(self, source, phase):
        self.phases.append(phase)
        self._codes = list(next(self._conversions))
        return 10

    def _code(self):
        return self._codes.pop(0) if len(self._codes) > 1 else self._codes[0]


@pytest.mark.parametrize(
    ("conversions", "phases"),
    [
        ([[500], [9000], [9000, 500], [500]], [GLANCE, GLANCE + 1, MAIN, CHECK]),
        (
            [[500], [9000], [9000], [500], [9000], [-9000], [500], [500]],
            [GLANCE, GLANCE + 1, MAIN, GLANCE, GLANCE + 1, GLANCE + 2, MAIN, CHECK],
        ),
    ],
    ids=["late, so it is waited for", "unchanged, so the next witness is called"],
)
def test_a_main_conversion_counts_only_if_it_changes_the_result(conversions, phases):
    with Bench("pico-ads1220"):
        chip = ScriptedAdc(*conversions)
        assert (serve(chip, 0).nanovolts, chip.phases) == (500_000, phases)


def conversions_of(model, setting_of, hot=300.0, **options):
    """The chip's setting at each conversion of a first reading, and of a second."""
    with Bench(profile_of(model, **options), hot) as bench:
        chip, readings = bench.chips["adc"], []
        probe, convert = Probe(driver_on(bench, "adc"), "K", 0, options.get("cold")), chip._convert
        chip._convert = lambda *rest: (readings[-1].append(setting_of(chip)), convert(*rest))
        for _ in range(2):
            readings.append([])
            assert probe.read().status == "ok"
        return readings


@pytest.mark.parametrize("hot", [300.0, 25.0])
def test_an_ads1220_takes_no_conversion_that_it_can_do_without(hot):
    """Each is the multiplexer, and register 1. The chip restarts at each register's write."""
    readings = conversions_of("ads1220", lambda c: (c.registers[0] >> 4, c.registers[1]), hot)
    first, second = (
        [each for at, each in enumerate(settings) if each not in settings[at + 1 : at + 2]]
        for settings in readings
    )
    swapped_fast, slow, at_45_sps, sensor_at_90_sps = (6, 0xC0), (0, 0), (0, 0x20), (0xE, 0x42)
    witness = [(0xD, 0xC0)] * (hot == 25)  # swapped or not, no voltage gives the same code
    assert second == [swapped_fast, *witness, slow, at_45_sps, sensor_at_90_sps]
    shorted_fast, supply_fast, shorted_slow = (0xE, 0xC0), (0xD, 0xC0), (0xE, 0)
    assert first[1:5] == [shorted_fast, supply_fast, shorted_slow, swapped_fast]


def test_an_ads1220_that_is_only_a_cold_junction_keeps_to_its_time():
    with Bench(profile_of("max31855", "ads1220")) as bench:
        chip = driver_on(bench, "sensor")
        serve(chip, COLD)
        began_ms = time.ticks_ms()
        assert serve(chip, COLD).cold_millicelsius == 25_000
        assert time.ticks_ms() - began_ms <= chip.cold_ms


def test_an_mcp3424_glances_at_12_bits_and_checks_at_14():
    _, second = conversions_of("mcp3424", lambda chip: 12 + 2 * (chip.config >> 2 & 3), cold=25.0)
    assert second == [12, 18, 14]


@pytest.mark.parametrize("model", ["max31856", "mcp9600"])
def test_a_chip_that_gives_both_junctions_is_asked_once_a_reading(model):
    with Bench(profile_of(model), 300.0) as bench:
        chip = driver_on(bench, "adc")
        assert Probe(chip, "K").read().status == "ok"
        assert time.ticks_ms() < chip.input_ms + (340 if model == "mcp9600" else 0)


def test_an_ads1118_whose_probe_reads_the_same_as_its_grounded_pin():
    with Bench(profile_of("ads1118"), 25.0) as bench:
        bench.junctions[0].is_grounded = True
        assert Probe(driver_on(bench, "adc"), "K").read().celsius == 25


@pytest.mark.parametrize(
    ("codes", "expected"),
    [(["000000", "001400", "001400"], 0x1400), (["001400", "FF1400", "001400"], None)],
    ids=["the conversion ends within the first frame", "the second frame is spoilt"],
)
def test_an_mcp3424s_frames_that_differ_are_settled_by_a_third(codes, expected):
    class Bus:
        def writeto(self, address, data):
            return len(data)

        def readfrom_into(self, address, reply):
            reply[:4] = bytes.fromhex(codes.pop(0) + "0F")

    chip, codes = MCP3424(Bus()), list(codes)
    chip._start(0, MAIN)
    if expected:
        assert chip._code() == expected
    else:
        with pytest.raises(OSError):
            chip._code()


@pytest.mark.parametrize(
    ("place", "byte", "is_checksum_right"),
    [(0, 0x20, False), (2, 0x4B, True), (3, 0x46, True), (4, 0x1F, True)],
    ids=["a wrong bit", "another high limit", "another low limit", "nine bits"],
)
def test_a_ds18b20s_scratchpad_must_be_whole_and_ours(monkeypatch, place, byte, is_checksum_right):
    with Bench(profile_of("max31855", "ds18b20")) as bench:
        chip = driver_on(bench, "sensor")
        assert serve(chip, COLD).status == "ok"

        def change():
            scratchpad = chip._scratchpad
            scratchpad[place] = byte
            scratchpad[8] = crc8(scratchpad[:8]) if is_checksum_right else scratchpad[8]

        around(monkeypatch, chip._onewire, "readinto", lambda _: True, after=change)
        assert serve(chip, COLD).status == "no_device"


def test_a_tmp117_that_resets_in_mid_conversion_is_no_device():
    with Bench(profile_of("max31855", "tmp117")) as bench:
        bench.world.after(10_000, bench.chips["sensor"].reset)
        assert serve(driver_on(bench, "sensor"), COLD).status == "no_device"


@pytest.mark.parametrize("model", ["max31855", "max31856"])
def test_a_chip_whose_own_probe_is_open_still_serves_as_a_cold_junction(model):
    with Bench(profile_of(model)) as bench:
        bench.inject("open")
        job = serve(driver_on(bench, "adc"), COLD)
        assert (job.status, job.cold_millicelsius) == ("ok", 25_000)


@pytest.fixture
def max31856():
    with Bench(profile_of("max31856"), 300.0) as bench:
        yield bench, driver_on(bench, "adc")


def is_reading_all(sent, received):
    return received is not None


def test_a_max31856s_undefined_bits_may_differ_between_two_reads(max31856, monkeypatch):
    bench, chip = max31856
    registers = bench.chips["adc"].registers

    def set_them(bits):
        registers[14] = registers[14] & 0xE0 | bits

    for first, second in ((0x1F, 0x00), (0x00, 0x1F)):
        before, after = partial(set_them, first), partial(set_them, second)
        around(monkeypatch, chip._bus, "transfer", is_reading_all, before, after)
        assert serve(chip, 0).status == "ok"


def test_a_max31856_is_busy_while_its_one_shot_bit_is_set(max31856):
    bench, chip = max31856
    model = bench.chips["adc"]
    model.is_stalled = True
    bench.world.after(50_000, lambda: model.registers.__setitem__(slice(10, 12), b"\x19\x00"))
    assert serve(chip, 0).status == "timeout"


def test_a_line_that_fails_within_a_max31856s_frame_is_no_short(max31856):
    bench, chip = max31856
    model, exchange = bench.chips["adc"], bench.chips["adc"].exchange

    def failing_after_the_settings(byte):
        if model._address == 5:
            bench.inject("stuck_high")
        return exchange(byte)

    model.exchange = failing_after_the_settings
    assert serve(chip, 0).status == "no_device"


def test_a_max31856_that_linearises_type_b_refuses_terminals_below_0_celsius():
    with Bench(profile_of("max31856", letter="B", linearise=True), 1000.0, -5.0) as bench:
        assert Probe(driver_on(bench, "adc"), "B").read().status == "cold_junction"


def test_options_that_a_chip_lacks_are_refused(max31856):
    from machine import SPI, Pin

    for words, build in {
        "8 or 32": lambda: MAX31856(SPI(1), Pin(17), gain=16),
        "turn linearise off": lambda: Probe(MAX31856(SPI(1), Pin(17), linearise=True), "C"),
        "16 or 18": lambda: MCP3424(None, bits=14),
    }.items():
        with pytest.raises(ValueError, match=words):
            build()


@pytest.fixture
def slow_mcp9600():
    """It has been read at 300 °C, and its next conversion, at 500, ends only after the wait."""
    with Bench(profile_of("mcp9600"), 300.0) as bench:
        chip = driver_on(bench, "adc")
        bench.chips["adc"].is_slowest = True
        serve(chip, 0)
        bench.junctions[0].hot_celsius = 500.0
        yield bench, chip


def is_the_status(register, *rest):
    return register == 4


def test_an_mcp9600s_line_that_is_held_until_its_flag_should_be_clear(slow_mcp9600, monkeypatch):
    bench, chip = slow_mcp9600
    around(monkeypatch, chip._bus, "write", is_the_status, after=bench.inject("stuck_low"))
    assert serve(chip, 0).status == "no_device"


def test_an_mcp9600s_line_that_is_held_from_then_on(slow_mcp9600, monkeypatch):
    bench, chip = slow_mcp9600

    def hold():
        bench.world.after(20_000, bench.inject("stuck_low"))

    around(monkeypatch, chip._bus, "write", is_the_status, before=hold)
    assert serve(chip, 0).status == "no_device"


def test_an_mcp9600s_line_that_is_let_go_as_its_flags_are_read(slow_mcp9600, monkeypatch):
    """The held line has acknowledged the address. Then nothing drives it, so every flag is set."""
    bench, chip = slow_mcp9600
    mends, read = [], chip._bus.read
    bench.world.after(100_000, lambda: mends.append(bench.inject("stuck_low")))

    def letting_go(register, size=2):
        if mends and is_the_status(register):
            mends.pop()()
            return 0xFF
        return read(register, size)

    monkeypatch.setattr(chip._bus, "read", letting_go)
    assert serve(chip, 0).status == "no_device"


def test_an_mcp9600s_old_flag_does_not_end_the_settling_of_a_new_type():
    with Bench(profile_of("mcp9600", letter="J"), 300.0) as bench:
        chip = driver_on(bench, "adc")
        serve(chip, 0, "K")
        bench.world.after(700_000, bench.inject("timeout"))
        assert serve(chip, 0, "J").hot_millicelsius == 300_000


@pytest.mark.parametrize(("millivolts", "status"), [(80.0, "over_range"), (95.0, "open")])
def test_an_mcp9600_tells_an_open_probe_by_its_voltage(millivolts, status):
    with Bench(profile_of("mcp9600")) as bench:
        bench.junctions[0].millivolts = millivolts
        assert serve(driver_on(bench, "adc"), 0).status == status
