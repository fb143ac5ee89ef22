"""A column's name and unit, and what they say of it."""

import re
from dataclasses import dataclass
from functools import cached_property

from seebeck_tools.files.csvfile import folded

_VOLTAGE_UNITS = {
    **dict.fromkeys(("v", "vdc", "volt", "volts"), "V"),
    **dict.fromkeys(("mv", "mvdc", "mvolts", "millivolt", "millivolts"), "mV"),
    **dict.fromkeys(("uv", "uvdc", "microvolt", "microvolts"), "uV"),
}
_TEMPERATURE_UNITS = {
    **dict.fromkeys(("c", "oc", "degc", "celsius"), "C"),
    **dict.fromkeys(("f", "degf", "fahrenheit"), "F"),
    **dict.fromkeys(("k", "kelvin"), "K"),
}
_UNITS = _VOLTAGE_UNITS | _TEMPERATURE_UNITS
VOLTAGES, TEMPERATURES = ("V", "mV", "uV"), ("C", "F", "K")
TIME_UNITS = {"s", "sec", "secs", "seconds", "ms", "us", "min", "minutes", "h", "hr", "hours"}
_CLOCK_WORDS = {"time", "timestamp", "date", "datetime", "elapsed", "seconds", "scan", "record"}
_CLOCK_NAME = re.compile(r"[tx](?: ?[(\[/].*)?|x_value|no\.|number|index")
_BRACKETED = re.compile(r"[(\[]([^)\]]*)")
_ARRAY_INDEX = re.compile(r"[\d, ]*")


def unit_named(text: str) -> str | None:
    """The voltage or temperature unit that is the whole of `text`."""
    # A factor or a stray sign beside the unit would change its meaning. A degree sign does not.
    word = re.sub(r"^(in )?(deg(rees?)?[ _.]?)?[°º¡øÂâ゚]*\s*", "", folded(text).strip("()[]"))
    return _UNITS.get(word.replace("v dc", "vdc"))


@dataclass(frozen=True)
class Heading:
    name: str
    unit_cell: str = ""  # from a row of units, or from the logger's settings

    def __str__(self) -> str:
        is_known = self.unit and self.unit == self._bracketed_unit
        is_news = self.unit_cell and not is_known and self.unit_cell not in self._brackets
        return f"{self.name} ({self.unit_cell})".strip() if is_news else self.name

    @property
    def bare_name(self) -> str:
        """Without its unit. The bounds keep this quick for a name of any length."""
        name = re.sub(
            r"\s{0,8}(?:[(\[][^)\]]{0,40}[)\]]|[/_]\w{1,40}$)",
            lambda part: "" if unit_named(part[0].strip(" /_")) else part[0],
            self.name,
        )
        return name.strip() or self.name

    @cached_property
    def words(self) -> list[str]:
        return re.findall(r"[^\W\d_]+", folded(self.name))

    @cached_property
    def unit(self) -> str | None:
        """One of `VOLTAGES` or `TEMPERATURES`. None if it has no such unit, or two."""
        if self.unit_cell:
            unit = unit_named(self.unit_cell)
            return unit if self._bracketed_unit in (None, unit) else None
        if self._brackets:
            return self._bracketed_unit
        return _UNITS.get(self.words[-1]) if self.words else None

    @property
    def other_unit(self) -> str | None:
        """What stands in a unit's place, if it is not one that is known."""
        last_bracket = self._brackets[-1] if self._brackets else ""
        return None if self.unit else self.unit_cell or last_bracket or None

    @property
    def has_two_units(self) -> bool:
        return bool(self._bracketed_unit and unit_named(self.unit_cell) and not self.unit)

    @property
    def is_voltage(self) -> bool:
        has_word = bool({"emf", "voltage", *_VOLTAGE_UNITS}.intersection(self.words))
        return self.unit in VOLTAGES or (has_word and not self.is_temperature)

    @property
    def is_temperature(self) -> bool:
        """Beyond doubt: the K of `emf (K)` and the C of `probe C` may be no units."""
        return self.unit in ("C", "F") and bool(
            self.unit_cell or self._brackets or "°" in self.name
        )

    @property
    def is_numbered_input(self) -> bool:
        """LabJack's v0 is in volts as a rule, but the V of `V1` may only stand for voltage."""
        return bool(re.fullmatch(r"[Vv]_?\d+", str(self)))

    @property
    def is_clock(self) -> bool:
        """It tells the time, or counts the rows."""
        by_name = _CLOCK_WORDS.intersection(self.words) or _CLOCK_NAME.fullmatch(folded(self.name))
        last_word = self.words[-1] if len(self.words) > 1 else ""
        by_unit = self.unit_cell in TIME_UNITS or last_word in TIME_UNITS
        return bool(by_name or by_unit) and not (self.unit or self.is_voltage)

    @cached_property
    def _brackets(self) -> list[str]:
        return [each for each in _BRACKETED.findall(self.name) if not _ARRAY_INDEX.fullmatch(each)]

    @cached_property
    def _bracketed_unit(self) -> str | None:
        return next(filter(None, map(unit_named, reversed(self._brackets))), None)


def called(headings: list[Heading], name: str) -> list[int]:
    """The columns with that heading, or failing that with that much of it."""
    for spelling in (
        str,
        lambda heading: heading.name,
        lambda heading: heading.bare_name,
        lambda heading: re.split(r"[(\[]", heading.name)[0],
        lambda heading: heading.name.partition(" <")[0],  # BenchLink writes 101 <Oven> (VDC)
        lambda heading: "".join(re.findall("<(.*)>", heading.name)) or heading.name,
    ):
        found = [at for at, each in enumerate(headings) if folded(spelling(each)) == folded(name)]
        if found:
            return found
    return []
