"""The float64 reference: the ITS-90 functions, their slopes and their exact inverses."""

from seebeck_tools.reference.curves import TYPES, Curve, OutOfRange, thermocouple

__all__ = ["TYPES", "Curve", "OutOfRange", "thermocouple"]
