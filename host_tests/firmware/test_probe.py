"""`Probe`, used as a library on the stand-in `machine`."""

import time

import pytest

from seebeck import Probe
from seebeck.chips.ads1115 import ADS1115
from seebeck.chips.ads1220 import ADS1220
from seebeck.chips.base import Chip
from seebeck.probe import thermocouple_for
from seebeck.reading import OK
from seebeck_tools.models.base import DataSheetViolation
from seebeck_tools.simulator import Bench
from support.harness import profile_of
from support.rigs import driver_on


@pytest.fixture
def bench():
    with Bench("pico-ads1220", hot_celsius=300.0) as bench:
        bench.junctions[1].hot_celsius = -40.0
        yield bench


def ads1220(hertz=1_000_000, **options):
    from machine import SPI, Pin

    return ADS1220(SPI(0, hertz), Pin(17, Pin.OUT), **options)


def test_each_read_is_a_reading_of_its_own(bench):
    probe = Probe(ads1220(), "K")
    first = probe.read()
    bench.inject("open")
    second = probe.read()
    assert (first.status, first.celsius, first.cold_celsius) == ("ok", 300.0, 25.0)
    assert (second.status, second.celsius, second.cold_celsius) == ("open", None, 25.0)
    assert repr(first) == "Reading('ok', celsius=300.0, cold=25.0)"
    assert probe.read(first) is first
    assert first.celsius is None


def test_poll_never_waits_and_two_probes_take_turns(bench):
    chip = ads1220()
    probes, seen = [Probe(chip, "K", 0), Probe(chip, "K", 1)], [[], []]
    assert probes[0].reading.status == "starting"
    for _ in range(1000):
        for probe, values in zip(probes, seen, strict=True):
            before_us = bench.world.now_us
            if reading := probe.poll():
                values.append(reading.celsius)
            assert bench.world.now_us - before_us < 500  # the bytes on the bus, and no more
        time.sleep_ms(1)
    assert seen[0][:4] == pytest.approx([300.0] * 4, abs=0.001)
    assert seen[1][:4] == pytest.approx([-40.0] * 4, abs=0.001)


def test_read_does_not_pass_off_an_abandoned_conversion_as_new(bench):
    probe = Probe(ads1220(), "K")
    probe.read()
    for _ in range(60):  # far enough for the main conversion to be done
        assert probe.poll() is None
        time.sleep_ms(1)
    bench.junctions[0].hot_celsius = 500.0
    time.sleep_ms(8 * 24 * 3600 * 1000)  # so long that ticks seem to have run backwards
    asked_ticks_ms = time.ticks_ms()
    reading = probe.read()
    assert reading.celsius == pytest.approx(500.0, abs=0.001)
    assert reading.ticks_ms == asked_ticks_ms
    assert time.ticks_diff(time.ticks_ms(), asked_ticks_ms) < 300


def test_a_change_of_type_in_mid_conversion_starts_it_over():
    with Bench(profile_of("max31856", letter="J", linearise=True), 300.0) as bench:
        probe = Probe(driver_on(bench, "adc"), "K")
        for _ in range(50):
            assert probe.poll() is None
            time.sleep_ms(1)
        probe.use(thermocouple_for(probe.chip, "J"))
        while not (reading := probe.poll()):
            time.sleep_ms(1)
        assert reading.celsius == pytest.approx(300, abs=0.01)


def test_a_chip_is_deselected_as_soon_as_it_has_a_driver(bench):
    from machine import SPI, Pin

    ADS1220(SPI(0), Pin(17, Pin.OUT, value=0))
    assert bench.pin_levels[17] == 1


@pytest.mark.parametrize(
    ("millicelsius", "status"),
    [(-270_001, "under_range"), (-270_000, "ok"), (400_000, "ok"), (400_001, "over_range")],
)
def test_a_chips_own_temperature_is_held_to_the_types_range(bench, millicelsius, status):
    class Linearising(Chip):
        inputs, hides_cold = 1, True

        def _resume(self, job):
            job.hot_millicelsius = millicelsius
            return OK

    assert Probe(Linearising(), "T").read().status == status


@pytest.mark.parametrize("cold", [-50, 0, 150])
def test_a_fixed_cold_junction(bench, cold):
    bench.junctions[0].fixed_cold_celsius = cold
    reading = Probe(ads1220(), "K", cold=cold).read()
    assert (reading.celsius, reading.cold_celsius) == (pytest.approx(300.0, abs=0.001), cold)


def test_a_temperature_that_a_chip_made_with_an_absurd_cold_junction_cannot_be_mended(bench):
    class Linearising(Chip):
        inputs = 1

        def _resume(self, job):
            job.hot_millicelsius, job.cold_millicelsius = 300_000, 200_000
            return OK

    assert Probe(Linearising(), "K", cold=25).read().status == "cold_junction"


def test_read_sleeps_while_the_chip_converts(bench, monkeypatch):
    chip, polls = ads1220(), []
    monkeypatch.setattr(chip, "poll", lambda poll=chip.poll: polls.append(1) or poll())
    assert Probe(chip, "K").read().status == "ok"
    assert len(polls) < 30  # two for each of its conversions


def test_misuse_is_refused(bench):
    for message, build in {
        "from 0 to 1": lambda: Probe(ads1220(), "K", 2),
        "use a lower gain": lambda: Probe(ads1220(gain=32), "J"),
        "gain must be": lambda: ads1220(gain=3),
        "-50 to 150": lambda: Probe(ads1220(), "K", cold=151),
        "no cold-junction sensor": lambda: Probe(ADS1115(None), "K"),
        "leave out cold": lambda: Probe(
            profile_of("max6675").chips["adc"].unwired_driver(), "K", 0, 25
        ),
        "50, 60": lambda: ads1220().set_mains(55),
    }.items():
        with pytest.raises(ValueError, match=message):
            build()


def test_the_models_refuse_what_the_data_sheet_forbids(bench):
    from machine import SPI, Pin

    with pytest.raises(DataSheetViolation, match="too fast"):
        Probe(ads1220(8_000_000), "K").read()
    cs = Pin(17, Pin.OUT, value=1)
    for phase, frame, complaint in ((0, b"\x08", "SPI mode"), (1, b"\x40\xf0", "reserved code")):
        cs(0)
        with pytest.raises(DataSheetViolation, match=complaint):
            SPI(0, phase=phase).write(frame)
        cs(1)
