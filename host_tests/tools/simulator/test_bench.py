"""A slip in a user's test is explained, and never passes for having changed nothing."""

import pytest

from seebeck_tools.errors import UserError
from seebeck_tools.simulator import Bench
from seebeck_tools.simulator.machine import Pin
from seebeck_tools.simulator.onewire import OneWire


@pytest.mark.parametrize("channel", [-1, 0, 3])
def test_a_fault_needs_a_channel_that_the_profile_has(channel):
    bench = Bench("pico-ads1220")
    with pytest.raises(UserError, match=f"no channel {channel}. Give 1 to 2"):
        bench.inject("open", channel)
    assert [junction.is_open for junction in bench.junctions] == [False, False]


def test_a_chip_goes_by_its_name_in_the_profile():
    with pytest.raises(UserError, match=r"no chip 'max31856'\. Choices: converter"):
        Bench("pico-max31856").inject("no_device", chip="max31856")


@pytest.mark.parametrize(
    ("name", "place"), [("hot_celsius", r"junctions\[0\]"), ("cold_celsius", "world")]
)
def test_a_temperature_set_on_the_bench_itself_is_refused(name, place):
    with pytest.raises(AttributeError, match=f"Set bench.{place}.{name},"):
        setattr(Bench("pico-ads1220"), name, 100)


def test_one_wire_on_a_pin_with_no_such_bus_is_refused():
    with Bench("pico-ads1220"), pytest.raises(ValueError, match="no 1-Wire bus on pin 2"):
        OneWire(Pin(2))
