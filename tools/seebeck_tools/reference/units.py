"""Temperature and voltage units, for floats and numpy arrays alike."""

from typing import Any

MILLIVOLTS_IN = {"V": 1000.0, "mV": 1.0, "uV": 0.001}


def symbol(unit: str) -> str:
    return {"C": "°C", "F": "°F", "uV": "µV"}.get(unit, unit)


def to_celsius(value: Any, unit: str) -> Any:
    celsius = (value - 32) / 1.8 if unit == "F" else value - 273.15 if unit == "K" else value
    # 3.15 K must come out as -270 °C, the end of a range, and not a rounding error beyond it.
    return round(celsius, 10) if isinstance(celsius, float) else celsius.round(10)


def from_celsius(celsius: Any, unit: str) -> Any:
    return celsius * 1.8 + 32 if unit == "F" else celsius + 273.15 if unit == "K" else celsius
