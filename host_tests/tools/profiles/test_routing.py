"""Which hardware bus, if any, serves a profile's pins. Pin functions: RP2040 data sheet, 1.4.3."""

import json

import pytest

from seebeck_tools.profiles import Profile, load_profile, parse_profile, shipped_names
from seebeck_tools.profiles.description import connections
from support.own_pins import mixed


def buses_of(processor, model="max31855", alarm_pin=None, **buses):
    """The chip is on the first of them."""
    name = next(iter(buses))
    chip = {"model": model, "bus": name} | ({"cs": 21} if name.startswith("spi") else {})
    channel = {"type": "K", "chip": "a", "cold": 0, "alarm_pin": alarm_pin}
    table = {"processor": processor, "buses": buses, "chips": {"a": chip}, "channels": [channel]}
    return parse_profile(table).buses


@pytest.mark.parametrize(
    ("processor", "name", "pins", "words"),
    [
        ("pico", "spi0", {"sck": 10, "mosi": 11, "miso": 12}, "hardware SPI1 at 1000 kHz"),
        ("pico", "spi7", {"sck": 2, "mosi": 19, "miso": 4}, "hardware SPI0 at 1000 kHz"),
        ("pico", "spi0", {"sck": 14, "miso": 8}, "hardware SPI1 at 1000 kHz"),
        ("pico", "spi0", {"sck": 10, "miso": 16}, "SoftSPI (in software) at 250 kHz"),
        ("pico", "spi0", {"sck": 18, "mosi": 17, "miso": 16}, "SoftSPI (in software) at 250 kHz"),
        ("esp32", "spi0", {"sck": 5, "miso": 4}, "hardware SPI1 at 1000 kHz"),
        ("esp32", "spi2", {"sck": 5, "miso": 4}, "hardware SPI2 at 1000 kHz"),
        ("pico", "i2c0", {"sda": 6, "scl": 27}, "hardware I2C1 at 100 kHz"),
        ("pico", "i2c0", {"sda": 5, "scl": 4}, "SoftI2C (in software) at 100 kHz"),
        ("esp32c3", "i2c1", {"sda": 5, "scl": 4}, "hardware I2C0 at 100 kHz"),
    ],
)
def test_the_pins_choose_the_bus(processor, name, pins, words):
    model = "max31855" if "sck" in pins else "ads1115"
    assert buses_of(processor, model, **{name: pins})[name].words == words


def test_of_two_buses_that_fit_the_same_hardware_the_one_with_its_number_gets_it():
    buses = buses_of("pico", "ads1115", i2c1={"sda": 0, "scl": 1}, i2c0={"sda": 4, "scl": 5})
    assert (buses["i2c1"].is_soft, buses["i2c0"].id) == (True, 0)


def test_a_missing_mosi_borrows_only_a_pin_that_nothing_uses():
    spi = {"sck": 18, "miso": 16}
    assert buses_of("pico", spi0=spi, alarm_pin=3)["spi0"].spare_pin == 7
    assert buses_of("pico", spi0=spi, i2c0={"sda": 7, "scl": 19}, alarm_pin=3)["spi0"].is_soft
    assert buses_of("esp32", spi1={"sck": 18, "miso": 19})["spi1"].spare_pin is None


@pytest.mark.parametrize(
    ("model", "wanted_hz", "half_period_us"),
    [("ads1115", 400_000, 2), ("ads1115", 90_000, 6), ("mcp9600", 100_000, 25)],
)
def test_soft_i2c_is_never_faster_than_wanted(model, wanted_hz, half_period_us):
    (bus,) = buses_of("pico", model, i2c0={"sda": 5, "scl": 4, "frequency_hz": wanted_hz}).values()
    assert 500_000 // bus.frequency_hz == half_period_us  # as extmod/machine_i2c.c has it


def test_shipped_profiles_keep_the_hardware_that_they_name():
    for profile in map(load_profile, shipped_names()):
        assert all(bus.id == int(name[-1]) for name, bus in profile.buses.items())


def test_the_board_file_gives_doctor_the_same_buses_and_pins():
    held = Profile.from_board(json.loads(mixed().board_json()))
    assert held.buses == mixed().buses
    assert connections(held, "soft") == [("SCK", "GP9"), ("SO", "GP10"), ("CS", "GP11")]
