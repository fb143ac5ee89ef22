"""Maxim DS18B20 (data sheet revision 4)."""

from seebeck_tools.facts.base import Facts

FACTS = Facts(
    bus="onewire",
    bus_pins={"data": "DQ"},
    other_wiring="VDD to 3.3 V, not parasite power. 4.7 kΩ from DQ to 3.3 V.",
    cold_error_celsius=0.5 + 0.125,
    budget_assumes="a genuine DS18B20. Copies are common, and some are over 3 °C out",
    unseen={
        "never_busy": "a converter that stops, in the copy that never shows that it is busy. If "
        "that copy starts at exactly 85 °C, its power-on value, that is cold_junction"
    },
)
