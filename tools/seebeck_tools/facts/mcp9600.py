"""Microchip MCP9600 (data sheet DS20005426H, errata DS80000741D)."""

from seebeck_tools.facts.base import Facts, Options
from seebeck_tools.reference import Curve

RANGES_CELSIUS = {
    "B": (1000, 1800),
    "E": (-200, 1000),
    "J": (-150, 1200),
    "K": (-200, 1372),
    "N": (-150, 1300),
    "R": (250, 1664),
    "S": (250, 1664),
    "T": (-200, 400),
}


def _stated_error_celsius(options: Options, curve: Curve, celsius: float) -> float:
    return 0.5  # with the cold junction's, the data sheet's 1.5 °C


FACTS = Facts(
    bus="i2c",
    highest_clock_hz=100_000,
    addresses=tuple(range(0x60, 0x68)),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    input_pins=(("VIN+", "VIN-"),),
    input_network="100 Ω in series with each lead, and 100 nF across VIN+ and VIN-.",
    other_wiring="VDD to 3.3 V. ADDR to ground gives 0x60, and to VDD 0x67.",
    range_celsius=lambda options, letter: RANGES_CELSIUS[letter],
    budget_assumes="the best grade, ±1.5 °C with its cold junction. The MCP96L00 and MCP96L01 "
    "(which Adafruit's MCP9601 board carries) are ±4 °C, so add 2.5 °C. For an MCP96RL00 or "
    "MCP96RL01, add 6.5 °C. Only the marking tells them apart",
    cold_error_celsius=1.0,
    unseen={
        "open": "a broken probe, which reads as room temperature: choose the MCP9601",
        "short": "a probe that touches ground or the supply",
    },
    step_microvolts=lambda options: 2.0,
    stated_error_celsius=_stated_error_celsius,
)
