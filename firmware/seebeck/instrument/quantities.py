"""Numbers to text and back, all in integers: a float would lose digits on a board."""

from seebeck.fixed_point import from_millicelsius, small, to_millicelsius
from seebeck.instrument.errors import CommandError
from seebeck.instrument.syntax import is_digits


class Quantity:
    """Held as an integer with `places` decimals. A suffix takes its own number of them away."""

    saved_suffix = ""

    def __init__(self, places: int, suffixes: "dict[str, int]") -> None:
        self._places = places
        self._suffixes = suffixes

    def scientific(self, value: int | None, unit: str = "") -> str:
        if value is None:
            return "+9.91000000E+37"  # SCPI's "not a number"
        value = self._in_unit(value, unit)
        digits = str(abs(value))
        exponent = len(digits) - 1 - self._places if value else 0
        fraction = (digits[1:] + "00000000")[:8]
        return "%s%s.%sE%+03d" % ("-" if value < 0 else "+", digits[0], fraction, exponent)

    def plain(self, value: int, unit: str = "") -> str:
        """As a person would write it."""
        value, places = self._in_unit(value, unit), self._places
        while places and value % 10 == 0:
            value //= 10
            places -= 1
        if not places:
            return str(value)
        one = 10**places
        return "%s%d.%0*d" % ("-" if value < 0 else "", abs(value) // one, places, abs(value) % one)

    def parse(self, text: str, low: int, high: int, unit: str = "") -> int:
        word = text.upper().replace("°", "")
        if word in ("MIN", "MAX"):
            return low if word == "MIN" else high
        digits = word.rstrip("ACEFKLMRSUV \t")
        suffix = word[len(digits) :].strip()
        value = _scaled(digits, self._places - self._suffixes.get(suffix, 0))
        if suffix and suffix not in self._suffixes:
            names = " ".join(sorted(self._suffixes))
            raise CommandError(-131, "the units are " + (names or "none"))
        if not self._places and _scaled(digits, 3) != 1000 * value:
            raise CommandError(-224, "give a whole number")
        unit = suffix[:1] or unit
        value = self._from_unit(value, unit)
        if not low <= value <= high:
            ends = (self.plain(low, unit), self.plain(high, unit))
            raise CommandError(-222, "give a value from %s to %s" % ends)
        return small(value)

    def _in_unit(self, value: int, unit: str) -> int:
        return value

    def _from_unit(self, value: int, unit: str) -> int:
        return value


class Degrees(Quantity):
    """Held in m°C, and written in the `unit` C, F or K."""

    saved_suffix = "CEL"

    def __init__(self, is_difference: bool) -> None:
        super().__init__(3, {"C": 0, "CEL": 0, "F": 0, "FAR": 0, "K": 0})
        self._is_difference = is_difference

    def _in_unit(self, value: int, unit: str) -> int:
        return from_millicelsius(value, unit, self._is_difference)

    def _from_unit(self, value: int, unit: str) -> int:
        return to_millicelsius(value, unit, self._is_difference)


COUNT = Quantity(0, {})
RATIO = Quantity(6, {})
SECONDS = Quantity(3, {"S": 0, "MS": 3})
VOLTS = Quantity(9, {"V": 0, "MV": 3, "UV": 6})
TEMPERATURE = Degrees(False)
DIFFERENCE = Degrees(True)


def _scaled(text: str, places: int) -> int:
    """A decimal number times 10^`places`, rounded."""
    if is_digits(text):
        return int(text) * int(10**places)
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
