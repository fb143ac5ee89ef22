"""Maxim MAX31856 (data sheet revision 0)."""

from seebeck_tools.facts.base import FLAGGED_OPEN, WHOLE_RANGE, Facts, Options
from seebeck_tools.reference import Curve

# Of its own tables.
RANGES_CELSIUS = {
    "B": (95, 1798),
    "E": (-200, 1000),
    "J": (-210, 1200),
    "K": (-200, 1372),
    "N": (-200, 1300),
    "R": (-50, 1768),
    "S": (-50, 1768),
    "T": (-200, 400),
}


def _step_microvolts(options: Options) -> float:
    return float(1e6 / (options["gain"] * 1.6 * 2**17))


def _stated_error_celsius(options: Options, curve: Curve, celsius: float) -> float:
    return 0.25 if options["linearise"] else 0.0


def _range_celsius(options: Options, letter: str) -> tuple[float, float]:
    return RANGES_CELSIUS[letter] if options["linearise"] else WHOLE_RANGE


FACTS = Facts(
    bus="spi",
    highest_clock_hz=5_000_000,
    options={"gain": (8, 32), "linearise": (False, True)},
    bus_pins={"sck": "SCK", "mosi": "SDI", "miso": "SDO", "cs": "CS"},
    input_pins=(("T+", "T-"),),
    input_network="BIAS to T-, 100 Ω in series with each lead, and 100 nF across T+ and T-. "
    "Breakout boards have these. Use probes with an insulated tip.",
    other_wiring="AVDD and DVDD to 3.3 V.",
    range_celsius=_range_celsius,
    offset_microvolts=7.8,
    gain_error=0.0015,
    cold_error_celsius=0.7,
    unseen=FLAGGED_OPEN | {"grounded": "a grounded tip that stays between the supply rails"},
    step_microvolts=_step_microvolts,
    stated_error_celsius=_stated_error_celsius,
)
