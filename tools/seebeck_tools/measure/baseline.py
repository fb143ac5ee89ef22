"""The float baseline: NIST's type K polynomials, written as well as float MicroPython can be."""

from collections.abc import Sequence

from seebeck_tools.reference.curves import functions


def _horner(coefficients: Sequence[float], name: str) -> str:
    """Nested to the left, which keeps the call frame small and off the heap."""
    terms = list(coefficients)
    expression = repr(terms.pop())
    for coefficient in reversed(terms):
        expression = f"({expression} * {name}{f' + {coefficient!r}' if coefficient else ''})"
    return expression


def source() -> str:
    below, above = functions()["thermocouples"]["K"]
    height, rate, centre = above["gaussian"]
    low, middle, high = functions()["inverse"]["K"]
    body = f"""(emf, cold):
    if cold < 0.0:
        emf += {_horner(below["coefficients"], "cold")}
    else:
        distance = cold - {centre!r}
        emf += {_horner(above["coefficients"], "cold")}
        emf += {height!r} * exp({rate!r} * distance * distance)
    if emf >= {high["millivolts"][0]!r}:
        if emf <= {high["millivolts"][1]!r}:
            return {_horner(high["coefficients"], "emf")}
    elif emf >= 0.0:
        return {_horner(middle["coefficients"], "emf")}
    elif emf >= {low["millivolts"][0]!r}:
        return {_horner(low["coefficients"], "emf")}
    raise ValueError
"""
    return f"from math import exp\ndef as_bytecode{body}@micropython.native\ndef as_native{body}"
