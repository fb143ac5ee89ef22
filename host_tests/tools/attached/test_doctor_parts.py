"""What `seebeck doctor` says of parts that are not what they seem, or stop short of their type."""

import contextlib

import pytest

from seebeck_tools.attached.diagnosis import Diagnosis
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.resolution import is_coarse
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator import Bench, start
from support.emulated import needs_pty, on_a_port
from support.harness import profile_of, seebeck

pytestmark = needs_pty


@contextlib.contextmanager
def port_of(bench):
    with start(bench) as board, on_a_port(board) as port:
        yield port


@pytest.mark.parametrize("has_12_bits", [True, False])
def test_an_ads1015_sold_as_an_ads1115_is_named_through_a_calibration(has_12_bits):
    bench = Bench(load_profile("pico-ads1115").with_channels(lead_ohms=7.0), lambda s: 30 + 2 * s)
    bench.chips["adc"].has_12_bits = has_12_bits
    with port_of(bench) as port:
        with Link(port) as link:
            link.tell("CAL:VOLT:GAIN 1.02,(@1);OFFS 30UV,(@1)")
        result = seebeck("doctor", "--port", port)
    assert ("FAULT adc is an ADS1015 sold as an ADS1115" in result.stdout) == has_12_bits
    assert ("ADS1015" in result.stdout, result.returncode) == (has_12_bits, int(has_12_bits))


@pytest.mark.parametrize(
    ("codes", "verdict"),
    [
        ({1: {0}, 2: {0}}, None),
        ({1: {16}, 2: {-32}}, None),
        ({1: {16, 32}}, True),
        ({1: {16, 32}, 2: {-1}}, False),
    ],
)
def test_steady_inputs_convict_no_chip(codes, verdict):
    assert is_coarse(codes) is verdict


@pytest.mark.parametrize(
    ("model", "letter", "hot", "words"),
    [
        ("max6675", "K", 1100, "over_range. The MAX6675 reads type K only from 0 to 1017 °C."),
        ("max6675", "K", 300, "°C. The MAX6675 reads type K only from 0 to 1017 °C."),
        ("max6675", "K", -5, "A probe below 0 °C"),
        ("mcp9601", "S", 25, "under_range. The MCP9601 reads type S only from 250 to 1664 °C."),
        ("ads1220", "T", 450, "too high for type T. Check the type."),
    ],
)
def test_a_chips_own_range_is_told_from_the_types(model, letter, hot, words):
    with port_of(Bench(profile_of(model, letter=letter), hot)) as port, Link(port) as link:
        assert words in Diagnosis(link).probe(1)[1]
