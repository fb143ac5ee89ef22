"""Every fault on every chip: the right status, no number, and recovery by itself."""

import pytest

from campaigns import fault_campaign
from seebeck_tools.facts import chip_names
from seebeck_tools.profiles import load_profile, shipped_names
from support.harness import Thermometer, profile_of
from support.rigs import RIGS, faults_of, stated_error_celsius

CASES = [(rig, *fault) for rig in RIGS for fault in faults_of(RIGS[rig]())]


def assert_true(meter, reading, truth):
    profile, cold = meter.bench.profile, meter.bench.world.cold_celsius
    error = stated_error_celsius(profile, profile.channels[reading["channel"] - 1], truth, cold)
    assert reading["status"] == "ok"
    assert reading["temperature"] == pytest.approx(truth, abs=error)


def expected_status(profile, fault, chip):
    """None where the hardware cannot tell."""
    adc = profile.chips["adc"]
    if (adc.model, fault) == ("max6675", "under_range"):
        return "no_device"
    if fault in profile.chips[chip].facts.unseen:
        return None
    if fault in ("open", "short", "over_range", "under_range"):
        return fault
    breaks_the_bus = fault in ("stuck_low", "stuck_high", "bus_error")
    if chip == "adc" and fault != "cold_implausible":
        return "timeout" if fault == "timeout" else "no_device"
    return "no_device" if breaks_the_bus and profile.chips[chip].bus == adc.bus else "cold_junction"


def test_every_driver_is_in_a_rig():
    in_rigs = {chip.model for rig in RIGS.values() for chip in rig().chips.values()}
    assert in_rigs == set(chip_names())


@pytest.mark.parametrize(("rig", "fault", "chip"), CASES)
@pytest.mark.parametrize("at_boot", [False, True])
def test_a_fault_shows_within_two_periods_and_clears(rig, fault, chip, at_boot):
    profile = RIGS[rig]()
    status = expected_status(profile, fault, chip)
    with Thermometer(profile, hot=300.0) as meter:
        for model in meter.bench.chips.values():
            model.quirks = set(model.QUIRKS) if at_boot else set()
        if not at_boot:
            assert_true(meter, meter.latest(), 300)
            meter.run(40)  # into a conversion
        mend = meter.bench.inject(fault, 1, chip)
        during = meter.readings(2)
        if fault in ("reset", "sda_held"):  # over at once: there may be a flag, but no lie
            for reading in during:
                if reading["temperature"] is not None:
                    assert_true(meter, reading, 300)
        elif status:
            last = [reading for reading in during if reading["channel"] == 1][-1]
            assert (last["status"], last["temperature"]) == (status, None)
            if fault in ("open", "short", "over_range", "under_range"):
                for reading in during:
                    if reading["channel"] != 1:
                        assert_true(meter, reading, 300)
        mend()
        meter.bench.junctions[0].hot_celsius = 150.0
        assert_true(meter, meter.latest(), 150)


@pytest.mark.parametrize("rig", RIGS)
@pytest.mark.parametrize("with_quirks", [False, True])
def test_the_slowest_clock_misses_no_period_and_mixes_up_no_channel(rig, with_quirks):
    profile = RIGS[rig]()
    with Thermometer(profile) as meter:
        for model in meter.bench.chips.values():
            model.is_slowest, model.quirks = True, set(model.QUIRKS) if with_quirks else set()
        for index, junction in enumerate(meter.bench.junctions):
            junction.hot_celsius = 100.0 * (index + 1)
        readings = meter.readings(6)
        assert len(readings) == 6 * len(profile.channels)
        for reading in readings:
            assert_true(meter, reading, 100.0 * reading["channel"])


@pytest.mark.parametrize("rig", RIGS)
def test_a_probe_at_the_cold_junctions_temperature_is_no_fault(rig):
    with Thermometer(RIGS[rig](), hot=25.0, cold=25.0) as meter:
        for model in meter.bench.chips.values():
            model.own_offset_microvolts = 0.0
        for reading in meter.readings(3):
            assert_true(meter, reading, 25)


@pytest.mark.parametrize("model", ["ads1220", "ads1118"])
def test_nor_is_everything_at_zero(model):
    with Thermometer(profile_of(model), hot=0.0, cold=0.0) as meter:
        meter.bench.chips["adc"].own_offset_microvolts = 0.0
        assert {(row["temperature"], row["cold"]) for row in meter.readings(3)} == {(0, 0)}


@pytest.mark.parametrize("fault", ["no_device", "timeout", "reset"])
@pytest.mark.parametrize("chip", ["fine", "small", "maxim", "coarse", "far_terminals"])
def test_a_failing_chip_leaves_the_others_alone(chip, fault):
    profile = load_profile("pico-mixed8")
    spared = [n for n, row in enumerate(profile.channels, 1) if chip not in (row.chip, row.cold)]
    with Thermometer(profile) as meter:
        meter.run(2010)
        meter.bench.inject(fault, chip=chip)
        healthy = [reading for reading in meter.readings(3) if reading["channel"] in spared]
        assert len(healthy) == 3 * len(spared)
        for reading in healthy:
            assert_true(meter, reading, 300)


@pytest.mark.parametrize("board", shipped_names())
@pytest.mark.parametrize("cold", [-20.5, 31.25])
@pytest.mark.parametrize("hot", [-120.0, -0.6, 380.0])
def test_every_profile_on_both_sides_of_zero(board, hot, cold):
    with Thermometer(board, hot=hot, cold=cold) as meter:
        profile, readings = meter.bench.profile, meter.readings(3)
        assert {reading["channel"] for reading in readings} == set(
            range(1, len(profile.channels) + 1)
        )
        for reading in readings:
            if board == "pico-max6675" and hot < 0:
                assert (reading["temperature"], reading["cold"]) == (None, None)
                continue
            assert_true(meter, reading, hot)
            if board != "pico-max6675":  # the models are ideal, so only steps are left
                assert reading["temperature"] == pytest.approx(hot, abs=0.25)
                assert reading["cold"] == cold


@pytest.mark.parametrize("rig", RIGS)
def test_fault_campaign(rig):
    assert len(RIGS) * fault_campaign.FAULTS_A_RUN >= 10_000
    tally = fault_campaign.run(rig, seed=0)
    assert tally["faults"] == fault_campaign.FAULTS_A_RUN
    assert tally["flagged"] > 100


@pytest.mark.parametrize(("rig", "cold"), [("max31855", 0.125), ("ads1118", 0), ("ads1220", 0)])
def test_fault_campaign_with_the_terminals_near_zero(rig, cold):
    """There a driver has reason to expect zeros, which a dead line or a reset chip gives too."""
    run = fault_campaign.Run(rig, seed=1)
    run.cold = run.world.cold_celsius = cold
    assert run.run(400)["flagged"] > 50


def test_the_campaign_catches_a_driver_that_trusts_a_stopped_converter(monkeypatch):
    monkeypatch.setattr("seebeck.chips.ads1220.ADS1220._witnesses", 0)
    with pytest.raises(AssertionError, match=r"after \('timeout'"):
        fault_campaign.run("ads1220", seed=0)
