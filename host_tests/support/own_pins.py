"""Profiles on pins that no hardware bus reaches."""

from dataclasses import replace

from seebeck_tools.profiles import parse_profile
from seebeck_tools.profiles.routing import routed

# Every kind of bus at once: both SPI modes, a chip that stretches the clock, and no MOSI.
MIXED = {
    "processor": "pico",
    "buses": {
        "spi0": {"sck": "GP0", "mosi": "GP1", "miso": "GP2"},
        "spi1": {"sck": 9, "miso": 10},
        "spi2": {"sck": 18, "miso": 16},
        "i2c0": {"sda": 13, "scl": 12, "frequency_hz": 400_000},
        "i2c1": {"sda": 21, "scl": 26},
    },
    "chips": {
        "ads1220": {"model": "ads1220", "bus": "spi0", "cs": 3},
        "ads1118": {"model": "ads1118", "bus": "spi0", "cs": 4},
        "max31856": {"model": "max31856", "bus": "spi0", "cs": 5},
        "soft": {"model": "max31855", "bus": "spi1", "cs": 11},
        "hard": {"model": "max31855", "bus": "spi2", "cs": 17},
        "mcp3421": {"model": "mcp3421", "bus": "i2c0"},
        "tmp117": {"model": "tmp117", "bus": "i2c0"},
        "mcp9601": {"model": "mcp9601", "bus": "i2c1"},
    },
    "channels": [
        {"type": "K", "chip": "mcp3421", "cold": "tmp117", "alarm_pin": 19},  # SPI0's usual MOSI
        *({"type": "K", "chip": chip} for chip in ("ads1220", "ads1118", "max31856")),
        *({"type": "K", "chip": chip} for chip in ("soft", "hard", "mcp9601")),
    ],
}


def mixed():
    return parse_profile(MIXED)


def in_software(profile):
    """The same, as if the processor had no hardware buses."""
    bare = replace(profile.processor, spi_ids=(), i2c_ids=())
    return replace(profile, buses=routed(profile.buses, profile.chips.values(), bare, ()))
