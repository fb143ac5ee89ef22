"""The form of a chip's facts, and the words that several chips share."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from seebeck_tools.reference import Curve

Options = Mapping[str, Any]
WHOLE_RANGE = (-math.inf, math.inf)


@dataclass(frozen=True)
class Facts:
    """What the host tools know of a chip. Errors are the data sheet's, at room temperature."""

    bus: str | None
    highest_clock_hz: int = 0
    processors: tuple[str, ...] = ()  # if it is part of one
    addresses: tuple[int, ...] = ()  # the default first
    options: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)  # likewise
    bus_pins: Mapping[str, str] = field(default_factory=dict)  # the chip's name for each line
    input_pins: tuple[tuple[str, str], ...] = ()
    input_network: str = ""
    other_wiring: str = ""
    step_microvolts: Callable[[Options], float] = lambda options: 0.0  # one count of an input
    # The part of an input's error that is stated in degrees, for a type at a temperature.
    stated_error_celsius: Callable[[Options, Curve, float], float] = lambda options, curve, at: 0.0
    # Where the chip itself stops, for a type that it takes, with its cold junction at 25 °C.
    range_celsius: Callable[[Options, str], tuple[float, float]] = lambda options, _: WHOLE_RANGE
    offset_microvolts: float = 0.0
    input_mismatch_microvolts: float = 0.0  # an offset that the driver's own zero cannot see
    input_ohms: float = math.inf
    gain_error: float = 0.0
    cold_error_celsius: float = 0.0
    budget_assumes: str = ""
    coarse_twin: str = ""  # a part with four bits fewer that is sold under this one's name
    # Faults that the chip cannot reveal. The keys are the simulator's names for them.
    unseen: Mapping[str, str] = field(default_factory=dict)


BIASED_INPUT = (
    "At the probe's terminals, 1 MΩ from + to 3.3 V and 1 MΩ from - to ground. Then 100 Ω in "
    "series with each lead, and 47 nF across the chip's pins. Without the 1 MΩ pair, or with "
    "larger resistors or capacitors, a broken probe can read as a number."
)
BRIEF_OPEN = {"brief_open": "a break that begins and ends within one conversion"}
FLAGGED_OPEN = {"brief_open": "a break that is not there when the chip tests for one"}
NO_READY_FLAG = {"timeout": "a converter that stops, as it has no ready flag"}
GROUNDED_TIP = {"short": "a probe that touches ground or the supply"}
