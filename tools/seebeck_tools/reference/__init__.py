"""The float64 reference: the ITS-90 functions, their slopes and their exact inverses."""

from seebeck_tools.reference.curves import LEGS, MORE_TYPES, TYPES, Curve, OutOfRange, thermocouple
from seebeck_tools.reference.naming import curve_named

__all__ = ["LEGS", "MORE_TYPES", "TYPES", "Curve", "OutOfRange", "curve_named", "thermocouple"]
