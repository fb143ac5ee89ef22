"""TI TMP117 (data sheet SNOSD82B)."""

from seebeck_tools.facts.base import Facts

FACTS = Facts(
    bus="i2c",
    highest_clock_hz=400_000,
    addresses=(0x48, 0x49, 0x4A, 0x4B),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    other_wiring="V+ to 3.3 V. ADD0 to ground, V+, SDA or SCL gives 0x48 to 0x4B.",
    cold_error_celsius=0.1,
)
