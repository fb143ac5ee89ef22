"""Maxim DS18B20 (data sheet revision 4)."""

from seebeck_tools.facts.base import Facts

FACTS = Facts(
    bus="onewire",
    bus_pins={"data": "DQ"},
    other_wiring="VDD to 3.3 V, not parasite power. 4.7 kΩ from DQ to 3.3 V.",
    cold_error_celsius=0.5 + 0.125,
)
