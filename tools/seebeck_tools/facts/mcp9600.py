"""Microchip MCP9600 (data sheet DS20005426H, errata DS80000741D)."""

from seebeck_tools.facts.base import Facts, Options


def _stated_error_celsius(options: Options, letter: str, celsius: float) -> float:
    return 0.5  # with the cold junction's, the data sheet's 1.5 °C


FACTS = Facts(
    bus="i2c",
    highest_clock_hz=100_000,
    addresses=tuple(range(0x60, 0x68)),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    input_pins=(("VIN+", "VIN-"),),
    input_network="100 Ω in series with each lead, and 100 nF across VIN+ and VIN-.",
    other_wiring="VDD to 3.3 V. ADDR to ground gives 0x60, and to VDD 0x67.",
    cold_error_celsius=1.0,
    unseen={
        "open": "a broken probe, which reads as room temperature: choose the MCP9601",
        "short": "a probe that touches ground or the supply",
    },
    step_microvolts=lambda options: 2.0,
    stated_error_celsius=_stated_error_celsius,
)
