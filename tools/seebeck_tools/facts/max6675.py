"""Maxim MAX6675 (data sheet revision 3)."""

import math

from seebeck_tools.facts.base import FLAGGED_OPEN, NO_READY_FLAG, Facts, Options
from seebeck_tools.reference import Curve, thermocouple

MILLIVOLTS_A_DEGREE = 0.041


def _stated_error_celsius(options: Options, curve: Curve, celsius: float) -> float:
    """The data sheet's 9 or 19 steps, and how far its straight line is from type K."""
    on_its_line = thermocouple("K").millivolts(celsius) / MILLIVOLTS_A_DEGREE
    return abs(on_its_line - celsius) + (2.25 if celsius <= 700 else 4.75)


def _range_celsius(options: Options, letter: str) -> tuple[float, float]:
    """The true temperatures at which its line reaches the lowest and highest codes in use."""
    low, high = (
        thermocouple("K").celsius(
            (on_its_line - 25) * MILLIVOLTS_A_DEGREE + thermocouple("K").millivolts(25)
        )
        for on_its_line in (0.25, 1023.5)
    )
    return math.ceil(low), math.floor(high)


FACTS = Facts(
    bus="spi",
    highest_clock_hz=4_300_000,
    bus_pins={"sck": "SCK", "miso": "SO", "cs": "CS"},
    input_pins=(("T+", "T-"),),
    input_network="T- to ground, close to the chip. Without that, a broken probe goes unseen.",
    other_wiring="VCC to 3.3 V.",
    range_celsius=_range_celsius,
    cold_error_celsius=3.0,
    unseen=NO_READY_FLAG
    | FLAGGED_OPEN
    | {
        "cut_frame": "a reset, or a data line that fails or mends, in mid-frame",
        "short": "a probe that touches ground or the supply",
        "cold_implausible": "a fault in its cold-junction sensor, which it hides",
        "under_range": "0 °C and below: a dead bus looks the same, so that is no_device",
    },
    step_microvolts=lambda options: 10.25,
    stated_error_celsius=_stated_error_celsius,
)
