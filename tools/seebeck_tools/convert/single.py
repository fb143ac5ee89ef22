"""One value, in either direction. The exact method needs no numpy, and so starts quickly."""

import contextlib
import math

from seebeck_tools.errors import UserError
from seebeck_tools.reference import Curve, OutOfRange
from seebeck_tools.reference.curves import functions
from seebeck_tools.reference.legs import rising_parts

METHODS = ("exact", "nist", "firmware")


def check_method(curve: Curve, method: str) -> None:
    if method != "exact" and curve.is_leg:
        raise UserError(f"The {method} method has no single legs. Leave out --method.")
    if method == "nist" and curve.name not in functions()["inverse"]:
        raise UserError(
            f"NIST has no inverse polynomial for type {curve.name}. Leave out --method."
        )


def millivolts_of(curve: Curve, celsius: float, cold_celsius: float, method: str) -> float:
    exact = curve.millivolts(celsius) - curve.cold_millivolts(cold_celsius)
    if method != "firmware":
        return exact
    from seebeck_tools.generator.running import firmware_thermocouple

    wire = firmware_thermocouple(curve)
    return (wire.emf(round(1000 * celsius)) - wire.emf(round(1000 * cold_celsius))) / 1e6


def celsius_of(curve: Curve, millivolts: float, cold_celsius: float, method: str) -> float:
    if curve.is_leg:
        return _of_a_leg(curve, millivolts, cold_celsius)
    exact = curve.celsius(millivolts, cold_celsius)
    if method == "exact":
        return exact
    import numpy as np

    from seebeck_tools.convert.columns import temperatures

    celsius = temperatures(curve, np.array([millivolts]), np.array([cold_celsius]), method).item()
    if math.isnan(celsius):
        raise OutOfRange(f"The {method} method does not reach {exact:.3f} °C. Leave out --method.")
    return celsius


def _of_a_leg(curve: Curve, millivolts: float, cold_celsius: float) -> float:
    curve.cold_millivolts(cold_celsius)
    answers = []
    for sign, part in rising_parts(curve):
        with contextlib.suppress(OutOfRange):
            answers.append(part.celsius(sign * millivolts, cold_celsius))
    if not answers:
        raise OutOfRange(f"No temperature gives {millivolts:g} mV on {curve.name}. Check the unit.")
    if len(answers) > 1:
        listed = " and ".join(f"{celsius:z.3f}" for celsius in answers)
        raise UserError(
            f"{millivolts:g} mV is ambiguous: {curve.name}'s curve doubles back, and {listed} °C "
            "give it alike. Choose by what you know of the temperature."
        )
    return answers[0]
