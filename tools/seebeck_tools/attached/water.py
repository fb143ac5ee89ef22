"""The boiling point of water."""

import math

# IAPWS's equation for the vapour pressure on ITS-90 (Wagner and Pruss, 1993).
_CRITICAL_KELVIN, _CRITICAL_HPA = 647.096, 220_640.0
_TERMS = (
    (-7.85951783, 1),
    (1.84408259, 1.5),
    (-11.7866497, 3),
    (22.6807411, 3.5),
    (-15.9618719, 4),
    (1.80122502, 7.5),
)


def boiling_celsius(pressure_hpa: float) -> float:
    low, high = 273.16, _CRITICAL_KELVIN
    while high - low > 1e-6:
        kelvin = (low + high) / 2
        total = sum(a * (1 - kelvin / _CRITICAL_KELVIN) ** power for a, power in _TERMS)
        is_below = _CRITICAL_HPA * math.exp(_CRITICAL_KELVIN / kelvin * total) < pressure_hpa
        low, high = (kelvin, high) if is_below else (low, kelvin)
    return low - 273.15


def pressure_hpa(altitude_m: float) -> float:
    """In the standard atmosphere. The weather moves the boiling point by up to 1 °C from that."""
    return 1013.25 * math.pow(1 - 2.25577e-5 * altitude_m, 5.25588)
