"""Maxim MAX31855 (data sheet revision 5)."""

from seebeck_tools.facts.base import FLAGGED_OPEN, NO_READY_FLAG, Facts, Options
from seebeck_tools.reference import Curve

_MICROVOLTS_A_DEGREE = {
    "K": 41.276,
    "J": 57.953,
    "N": 36.256,
    "T": 52.18,
    "E": 76.373,
    "R": 10.506,
    "S": 9.587,
}


def _step_microvolts(options: Options) -> float:
    return _MICROVOLTS_A_DEGREE[options["variant"] or "K"] / 4


def _stated_error_celsius(options: Options, curve: Curve, celsius: float) -> float:
    """The data sheet's is in the chip's own straight-line degrees, and for type K."""
    slope = curve.seebeck_microvolts_per_celsius(celsius)
    return (2.0 if celsius <= 700 else 4.0) * _MICROVOLTS_A_DEGREE["K"] / slope


FACTS = Facts(
    bus="spi",
    highest_clock_hz=5_000_000,
    options={"variant": (None, *_MICROVOLTS_A_DEGREE), "tolerate_short": (False, True)},
    bus_pins={"sck": "SCK", "miso": "SO", "cs": "CS"},
    input_pins=(("T+", "T-"),),
    input_network="10 nF across T+ and T-. Use probes with an insulated tip.",
    other_wiring="VCC to 3.3 V.",
    cold_error_celsius=2.0,
    unseen=NO_READY_FLAG
    | FLAGGED_OPEN
    | {
        "zero": "exactly 0 °C at both junctions, from power-on or for over a minute: a broken "
        "clock line looks the same, so that is no_device",
        "clock": "for a minute, a clock line that breaks while the chip is within 0.5 °C of 0 °C",
    },
    step_microvolts=_step_microvolts,
    stated_error_celsius=_stated_error_celsius,
)
