"""Temperature and voltage units, for floats and numpy arrays alike."""

import re
from typing import Any

MILLIVOLTS_IN = {"V": 1000.0, "mV": 1.0, "uV": 0.001}
_CELSIUS_FIGURE = re.compile(
    r"(?P<sign>±|\b(?:within|add|by) )?(?:(?P<low>-?\d+(?:\.\d+)?) to )?"
    r"(?P<figure>-?\d+(?:\.(?P<decimals>\d+))?) °C(?P<out> (?:out|apart)\b)?"
)


def symbol(unit: str) -> str:
    return {"C": "°C", "F": "°F", "uV": "µV"}.get(unit, unit)


def voltage_unit_named(word: str) -> str | None:
    """V, mV or uV, from any usual spelling."""
    short = word.strip().casefold().replace("μ", "u").replace("micro", "u").replace("milli", "m")
    return {"v": "V", "mv": "mV", "uv": "uV"}.get(re.sub("olts?$", "", short))


def to_celsius(value: Any, unit: str) -> Any:
    celsius = (value - 32) / 1.8 if unit == "F" else value - 273.15 if unit == "K" else value
    # 3.15 K must come out as -270 °C, the end of a range, and not a rounding error beyond it.
    return round(celsius, 10) if isinstance(celsius, float) else celsius.round(10)


def from_celsius(celsius: Any, unit: str) -> Any:
    return celsius * 1.8 + 32 if unit == "F" else celsius + 273.15 if unit == "K" else celsius


def difference_in(celsius: Any, unit: str) -> Any:
    """For a rate, an error or a step, which no scale's zero comes into."""
    return celsius * 1.8 if unit == "F" else celsius


def temperature_words(celsius: float, unit: str, decimals: int | None = None) -> str:
    """With no `decimals` named, it has up to two."""
    value = from_celsius(celsius, unit)
    figure = f"{round(value, 2):zg}" if decimals is None else f"{value:z.{decimals}f}"
    return f"{figure} {symbol(unit)}"


def difference_words(celsius: float, unit: str, decimals: int) -> str:
    return f"{difference_in(celsius, unit):z.{decimals}f} {symbol(unit)}"


def span_words(low_celsius: float, high_celsius: float, unit: str) -> str:
    """In whole degrees, where the figures are converted."""
    ends = (from_celsius(celsius, unit) for celsius in (low_celsius, high_celsius))
    low, high = (f"{end:g}" if unit == "C" else f"{end:z.0f}" for end in ends)
    return f"{low} to {high} {symbol(unit)}"


def reworded(text: str, unit: str) -> str:
    """One of our own sentences, with its figures in another unit than °C.

    A figure is a difference after "±", "within", "add" or "by", and before "out" or "apart".
    """

    def converted(found: re.Match[str]) -> str:
        celsius = float(found["figure"])
        if found["sign"] or found["out"]:
            words = difference_words(celsius, unit, len(found["decimals"] or ""))
            return f"{found['sign'] or ''}{words}{found['out'] or ''}"
        if found["low"]:
            return span_words(float(found["low"]), celsius, unit)
        return temperature_words(celsius, unit)

    return text if unit == "C" else _CELSIUS_FIGURE.sub(converted, text)
