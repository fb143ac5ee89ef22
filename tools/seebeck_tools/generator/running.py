"""The firmware's own conversion of any curve, on this computer."""

import math
from functools import cache
from types import ModuleType

from seebeck import Thermocouple
from seebeck_tools.errors import UserError
from seebeck_tools.generator.table import (
    FORWARD_TOLERANCE_NANOVOLTS,
    INVERSE_TOLERANCE_MILLICELSIUS,
    table_of,
)
from seebeck_tools.reference import Curve

_UNCHECKED = 1.02  # for what lies between the points that are checked


def firmware_thermocouple(curve: Curve) -> Thermocouple:
    """From then on, the firmware in this process knows the curve by its name."""
    if not curve.is_from_a_file:
        return Thermocouple(curve.name)
    try:
        return Thermocouple(_module_of(curve))
    except RuntimeError as error:  # a board would fail this check too
        raise UserError(f"The curve {curve.name} is too flat or uneven for a board.") from error


@cache
def stated_errors(curve: Curve) -> tuple[int, float]:
    """What the kernel adds to a curve's own error, rounded up: forward in nV, inverse in °C."""
    if not curve.is_from_a_file:  # as `make accuracy` finds of every input
        return math.ceil(FORWARD_TOLERANCE_NANOVOLTS), math.ceil(
            INVERSE_TOLERANCE_MILLICELSIUS
        ) / 1000
    nanovolts, celsius = table_of(curve).worst_errors()
    return math.ceil(_UNCHECKED * nanovolts), math.ceil(_UNCHECKED * 1000 * celsius) / 1000


def error_words(curve: Curve) -> str:
    return "within {1:.3f} °C and {0} nV of the curve".format(*stated_errors(curve))


@cache
def _module_of(curve: Curve) -> ModuleType:
    """From the very text that a board is given."""
    module = ModuleType(curve.name)
    exec(table_of(curve).module_source(), vars(module))
    return module
