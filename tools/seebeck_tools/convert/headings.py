"""Finds the voltage and the cold junction among a file's headings, with their units."""

import re

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.files.csvfile import folded

_VOLTAGE_UNITS = {
    **dict.fromkeys(("v", "volt", "volts"), "V"),
    **dict.fromkeys(("mv", "millivolt", "millivolts"), "mV"),
    **dict.fromkeys(("uv", "microvolt", "microvolts"), "uV"),
}
_TEMPERATURE_UNITS = {
    **dict.fromkeys(("c", "oc", "degc", "celsius"), "C"),
    **dict.fromkeys(("f", "degf", "fahrenheit"), "F"),
    **dict.fromkeys(("k", "kelvin"), "K"),
}
_THERMOCOUPLE_WORDS = {"emf", "tc", "thermocouple"}
_VOLTAGE_WORDS = {"emf", "voltage", *_VOLTAGE_UNITS}
_COLD_WORDS = {"cold", "cj", "cjc", "rj", "ref", "reference", "tcold", "tref", "coldjunction"}


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", folded(heading))


def named(header: list[str], name: str) -> list[int]:
    """The columns with that heading, or failing that with that heading before its unit."""
    whole = [at for at, heading in enumerate(header) if folded(heading) == folded(name)]
    bare = (re.split(r"[(\[]", folded(heading))[0].strip() for heading in header)
    return whole or [at for at, heading in enumerate(bare) if heading == folded(name)]


def voltage_columns(header: list[str]) -> list[int]:
    found = [at for at, heading in enumerate(header) if _VOLTAGE_WORDS & set(_words(heading))]
    return [at for at in found if _THERMOCOUPLE_WORDS & set(_words(header[at]))] or found


def cold_columns(header: list[str]) -> list[int]:
    words = [set(_words(heading)) for heading in header]
    return [at for at, each in enumerate(words) if each & _COLD_WORDS and not each & _VOLTAGE_WORDS]


def only(columns: list[int], header: list[str], what: str, option: str, name: str | None) -> int:
    if not columns:
        raise UserError(f"No column is called {name!r}. {suggest(name or '', header)}")
    if len(columns) > 1:
        listed = ", ".join(repr(header[at]) for at in columns)
        raise UserError(f"The {what} is ambiguous: it could be {listed}. Name one with {option}.")
    return columns[0]


def voltage_unit(heading: str, stated: str | None) -> str:
    unit = _unit(heading, _VOLTAGE_UNITS, stated)
    if unit is None:
        raise UserError(f"The heading {heading!r} has no unit. Give --voltage-unit V, mV or uV.")
    if stated not in (None, unit):
        raise UserError(f"The heading {heading!r} is not in {stated}. Leave out --voltage-unit.")
    return unit


def temperature_unit(heading: str, otherwise: str) -> str:
    return _unit(heading, _TEMPERATURE_UNITS, None) or otherwise


def _unit(heading: str, units: dict[str, str], stated: str | None) -> str | None:
    bracketed = re.findall(r"[(\[]([^)\]]*)", heading)
    # A factor or a stray sign beside the unit would change its meaning. A degree sign does not.
    word = (
        re.sub(r"^(in )?(deg(rees?)? ?)?[°º¡øÂâ]*\s*", "", folded(bracketed[-1]))
        if bracketed
        else ""
    )
    if bracketed and word not in units and not stated:
        raise UserError(
            f"The heading {heading!r} has an unknown unit, {bracketed[-1]!r}. Write one of "
            f"{', '.join(dict.fromkeys(units.values()))}, or give --encoding if it is garbled."
        )
    return units.get(word or "".join(_words(heading)[-1:]), stated)
