"""Microchip MCP9808 (data sheet DS20005095B)."""

from seebeck_tools.facts.base import NO_READY_FLAG, Facts

FACTS = Facts(
    bus="i2c",
    highest_clock_hz=400_000,
    addresses=tuple(range(0x18, 0x20)),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    other_wiring="VDD to 3.3 V. A2, A1 and A0 are the low bits of the address.",
    cold_error_celsius=0.5,
    unseen=NO_READY_FLAG,
)
