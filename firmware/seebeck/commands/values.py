"""Parameters and answers of every kind that the command table names."""

from seebeck.commands.answers import DECIMAL_PLACES, plain, scientific
from seebeck.commands.syntax import CommandError, is_digits, is_keyword, short_form
from seebeck.compat import const
from seebeck.fixed_point import small, to_millicelsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

# By kind: the decimal places that a number loses with each suffix.
_SUFFIXES = {"seconds": {"S": 0, "MS": 3}, "volts": {"V": 0, "MV": 3, "UV": 6}}
_DEGREES = {"C": 0, "CEL": 0, "F": 0, "FAR": 0, "K": 0}


def parse(text: str, kind: list[str], unit: str) -> "Any":
    """`kind` is a name from the command table, then its choices or its limits."""
    name, word = kind[0], text.upper()
    if name == "text":
        return unquoted(text)
    if name == "switch":
        return parse(text, ["choice", "OFF", "ON", "0", "1"], unit) in ("ON", "1")
    if name == "choice":
        for choice in kind[1:]:
            if is_keyword(word, choice):
                return short_form(choice)
        raise CommandError(-224, "use one of " + " ".join(kind[1:]))
    if name == "limit" and word == "OFF":
        return None
    low, high = int(kind[1]), int(kind[2])
    digits = word.rstrip("ACEFKLMRSUV \t")
    suffix = word[len(digits) :].strip()
    suffixes = _SUFFIXES.get(name, {}) if name in DECIMAL_PLACES else _DEGREES
    if word in ("MIN", "MAX"):
        return low if word == "MIN" else high
    value = _scaled(digits, DECIMAL_PLACES.get(name, 3) - suffixes.get(suffix, 0))
    if suffix and suffix not in suffixes:
        raise CommandError(-131, "the units are " + (" ".join(sorted(suffixes)) or "none"))
    if name == "count" and _scaled(digits, 3) != 1000 * value:
        raise CommandError(-224, "give a whole number")
    if suffixes is _DEGREES:
        unit = suffix[:1] or unit
        value = to_millicelsius(value, unit, name == "difference")
    if not low <= value <= high:
        ends = (plain(low, name, unit), plain(high, name, unit))
        raise CommandError(-222, "give a value from %s to %s" % ends)
    return small(value)


def answer(value: "Any", name: str, unit: str) -> str:
    if name == "text":
        return '"%s"' % value.replace('"', '""')
    if name in ("choice", "switch", "count"):
        return str(int(value)) if name != "choice" else str(value).upper()
    return scientific(value, name, unit)


def unquoted(text: str) -> str:
    quote = text[0]
    if quote not in "\"'":
        return text
    inner = text[1:-1]
    if len(text) < 2 or text[-1] != quote or quote in inner.replace(quote * 2, ""):
        raise CommandError(-151, "close the quotes and double any inside")
    return inner.replace(quote * 2, quote)


def _scaled(text: str, places: int) -> int:
    """A decimal number times 10^`places`, rounded."""
    mantissa, has_exponent, exponent = text.partition("E")
    whole, _, fraction = _unsigned(mantissa).partition(".")
    exponent_digits = _unsigned(exponent) if has_exponent else "0"
    if not is_digits(whole + fraction) or not is_digits(exponent_digits):
        raise CommandError(-104, "give a number")
    if int(exponent_digits) > 99:
        raise CommandError(-123, "keep the exponent within 99")
    shift = places + (int(exponent) if has_exponent else 0) - len(fraction)
    tenths: int = int(whole + fraction) * 10 ** max(shift + 1, 0) // 10 ** max(-shift - 1, 0)
    return (tenths + 5) // 10 * (-1 if mantissa[0] == "-" else 1)


def _unsigned(text: str) -> str:
    return text[1:] if text[:1] in ("+", "-") else text
