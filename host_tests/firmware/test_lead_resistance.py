"""The bias current's drop in a probe's wire, from the profile to the console."""

import pytest

from seebeck import Probe
from seebeck_tools.profiles.error_budget import hardware_errors_celsius
from seebeck_tools.simulator import Bench
from support.harness import Thermometer, profile_of
from support.rigs import driver_on


@pytest.mark.parametrize("is_reversed", [False, True])
def test_the_bias_current_raises_the_voltage_whichever_way_round_the_probe_is(is_reversed):
    with Bench(profile_of("ads1220").with_channels(lead_ohms=20.0)) as bench:
        bench.junctions[0].is_reversed = is_reversed
        reading = Probe(driver_on(bench, "adc"), "K").read()
    assert reading.nanovolts == pytest.approx(33_000, abs=20)  # 3.3 V over 2 MΩ, in 20 Ω
    assert reading.celsius == pytest.approx(25 + 33 / 40.53, abs=0.003)


@pytest.mark.parametrize(
    ("model", "step"), [("ads1220", 0), ("ads1118", 0.1), ("ads1115", 0.1), ("mcp3424", 0.025)]
)
def test_lead_ohms_in_the_profile_corrects_it(model, step):
    with Thermometer(profile_of(model, 25.0).with_channels(lead_ohms=100.0)) as meter:
        # The probe's own 11 mV takes a third of a per cent off the current, which is 0.014 °C.
        assert meter.latest()["temperature"] == pytest.approx(300, abs=0.015 + step)
        meter.bench.junctions[0].lead_ohms = 0.0
        assert meter.latest()["temperature"] == pytest.approx(300 - 165 / 41.4, abs=0.02 + step)


def test_the_most_that_the_docs_allow_is_corrected():
    with Bench(profile_of("ads1220").with_channels(lead_ohms=1000.0), 25.0) as bench:
        reading = Probe(driver_on(bench, "adc"), "K", lead_ohms=1000).read()
    assert reading.celsius == pytest.approx(25, abs=0.03)  # uncorrected, it is 40 °C out


def test_an_offset_taken_with_the_terminals_shorted_leaves_the_correction_alone():
    with Thermometer(profile_of("ads1220").with_channels(lead_ohms=40.0)) as meter:
        wire = meter.bench.junctions[0]
        meter.bench.chips["adc"].input_offset_microvolts = 20.0
        wire.millivolts, wire.lead_ohms = 0.0, 0.0
        meter.run(1500)
        meter.tell(f"CAL:VOLT:OFFS {-float(meter.ask('MEAS:VOLT? (@1)'))},(@1)")
        wire.millivolts, wire.lead_ohms = None, 40.0
        assert float(meter.ask("READ? (@1)")) == pytest.approx(300, abs=0.01)


def test_the_budget_covers_what_it_says_it_assumes():
    profile = profile_of("ads1220")
    with Bench(profile, 100.0) as bench:
        bench.junctions[0].lead_ohms = bench.chips["adc"].input_offset_microvolts = 20.0
        error = Probe(driver_on(bench, "adc"), "K").read().celsius - 100
    terms = hardware_errors_celsius(profile, profile.channels[0], 100)
    assert error == pytest.approx(terms["lead resistance"] + terms["input offset"], abs=0.005)


@pytest.mark.parametrize(
    ("model", "ohms", "message"),
    [
        *(("ads1220", ohms, "from 0 to 1000") for ohms in (-1, 1001, float("nan"))),
        ("max31856", 10, "this chip has none"),
    ],
)
def test_lead_ohms_that_make_no_sense_are_refused(model, ohms, message):
    with pytest.raises(ValueError, match=message):
        Probe(profile_of(model).chips["adc"].unwired_driver(), "K", lead_ohms=ohms)
