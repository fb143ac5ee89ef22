"""Reads one answer as a person would type it. Each complaint gives the mend."""

import re
from collections.abc import Sequence
from typing import Any

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.reference.units import from_celsius, symbol, to_celsius

Table = dict[str, Any]  # of a profile
NONE = ("none", "no", "n", "off")
YES = ("yes", "y", "on")
_UNITS = {"celsius": "C", "fahrenheit": "F", "kelvin": "K"}


def one_of(choices: Sequence[str], answer: str) -> str:
    letters = re.sub(r"[\s-]", "", answer.lower())
    for choice in choices:
        if letters == choice.lower():
            return choice
    raise UserError(f"{answer!r} will not do. {suggest(answer, choices)}")


def unit(answer: str) -> str:
    return _UNITS.get(answer.lower()) or one_of(list(_UNITS.values()), answer.lstrip("°º"))


def hertz(answer: str) -> int:
    return int(one_of(("50", "60"), answer.lower().removesuffix("hz")))


def address(free: Sequence[int], answer: str) -> int:
    """In hex, as data sheets give it, or in decimal, as `I2C.scan` prints it."""
    for each in free:
        if answer.lower() in (f"0x{each:x}", f"{each:x}", str(each)):
            return each
    raise UserError(f"{answer!r} will not do. Use {', '.join(f'0x{a:02X}' for a in free)}.")


def temperature(answer: str, in_unit: str, range_celsius: tuple[float, float], why: str) -> float:
    """In `in_unit`, whichever unit the answer ends in. `why` leads up to the range."""
    match = re.fullmatch(
        r"([+-]?[0-9]+(?:\.[0-9]+)?)\s*[°º]?\s*([CFK]?)", answer.upper().replace("−", "-")
    )
    if not match:
        raise UserError(f"{answer!r} is not a temperature. Write it like 1240, 99.5 or 2232°F.")
    celsius = to_celsius(float(match[1]), match[2] or in_unit)
    if not range_celsius[0] <= celsius <= range_celsius[1]:
        low, high = (from_celsius(end, in_unit) for end in range_celsius)
        raise UserError(f"{why} {low:g} to {high:g} {symbol(in_unit)}. Give a value in that range.")
    return round(float(from_celsius(celsius, in_unit)), 3)
