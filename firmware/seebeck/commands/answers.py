"""Numbers as text, from integers: a float would lose digits on a board."""

from seebeck.fixed_point import from_millicelsius

DECIMAL_PLACES = {"count": 0, "ratio": 6, "seconds": 3, "volts": 9}  # and degrees have 3


def scientific(value: int | None, kind: str, unit: str) -> str:
    if value is None:
        return "+9.91000000E+37"  # SCPI's "not a number"
    value, places = _in_unit(value, kind, unit)
    digits = str(abs(value))
    exponent = len(digits) - 1 - places if value else 0
    fraction = (digits[1:] + "00000000")[:8]
    return "%s%s.%sE%+03d" % ("-" if value < 0 else "+", digits[0], fraction, exponent)


def plain(value: int, kind: str, unit: str) -> str:
    """As a person would write it."""
    value, places = _in_unit(value, kind, unit)
    whole, fraction = divmod(abs(value), 10**places)
    text = "%s%d.%s" % ("-" if value < 0 else "", whole, str(10**places + fraction)[1:])
    return text.rstrip("0").rstrip(".")


def _in_unit(value: int, kind: str, unit: str) -> tuple[int, int]:
    if kind in DECIMAL_PLACES:
        return value, DECIMAL_PLACES[kind]
    return from_millicelsius(value, unit, kind == "difference"), 3
