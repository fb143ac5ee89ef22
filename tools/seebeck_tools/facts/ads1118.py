"""TI ADS1118 (data sheet SBAS457F)."""

from dataclasses import replace

from seebeck_tools.facts import ads1115

FACTS = replace(
    ads1115.FACTS,
    bus="spi",
    highest_clock_hz=4_000_000,
    addresses=(),
    bus_pins={"sck": "SCLK", "mosi": "DIN", "miso": "DOUT/DRDY", "cs": "CS"},
    other_wiring="VDD to 3.3 V, and AIN0 too if the chip has no probe at all. Without that, it "
    "can show a false fault while it is at exactly 0 °C.",
    coarse_twin="ADS1018",
    cold_error_celsius=0.5,
)
