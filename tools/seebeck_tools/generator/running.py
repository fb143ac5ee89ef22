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
        nanovolts, millicelsius = FORWARD_TOLERANCE_NANOVOLTS, INVERSE_TOLERANCE_MILLICELSIUS
    else:
        nanovolts, celsius = table_of(curve).worst_errors()
        nanovolts, millicelsius = _UNCHECKED * nanovolts, _UNCHECKED * 1000 * celsius
    return math.ceil(nanovolts), math.ceil(millicelsius) / 1000


def error_words(curve: Curve) -> str:
    nanovolts, celsius = stated_errors(curve)
    return f"within {celsius:.3f} °C and {nanovolts} nV of the curve"


@cache
def _module_of(curve: Curve) -> ModuleType:
    """From the very text that a board is given."""
    module = ModuleType(curve.name)
    exec(table_of(curve).module_source(), vars(module))
    return module
