"""Microchip MCP9800 (data sheet DS21909)."""

from seebeck_tools.facts.base import NO_READY_FLAG, Facts

FACTS = Facts(
    bus="i2c",
    highest_clock_hz=400_000,
    addresses=tuple(range(0x48, 0x50)),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    other_wiring="VDD to 3.3 V. The part number sets the address: A0 is 0x48.",
    cold_error_celsius=1.0,
    unseen=NO_READY_FLAG,
)
