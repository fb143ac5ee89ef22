"""TI ADS1118 (data sheet SBAS457F)."""

from dataclasses import replace

from seebeck_tools.facts import ads1115

FACTS = replace(
    ads1115.FACTS,
    bus="spi",
    highest_clock_hz=4_000_000,
    addresses=(),
    bus_pins={"sck": "SCLK", "mosi": "DIN", "miso": "DOUT/DRDY", "cs": "CS"},
    other_wiring="VDD to 3.3 V, and AIN0 too if it has no probe. Without that, the chip can "
    "show a false fault while it is within 0.5 °C of 0 °C.",
    cold_error_celsius=0.5,
)
