"""Which of a table's columns holds the cold junction's temperature, and in what unit."""

import math
import re
import statistics
from dataclasses import dataclass
from itertools import pairwise

from seebeck_tools.convert.choosing import column_called, described, listed, one_each
from seebeck_tools.convert.options import Options
from seebeck_tools.convert.table.headings import TEMPERATURES, VOLTAGES, Heading, unit_named
from seebeck_tools.convert.table.layout import Layout
from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import reading_in
from seebeck_tools.reference import units

_CERTAIN = {"cj", "cjc", "cjt", "rj", "tcj", "tcold", "tref", "coldjunction"}
_POSSIBLE = {"cold", "ref", "reference"}
_TERMINALS = {"ptemp", "panel", "terminal", "terminals", "isothermal"}
_FILLERS = {"t", "temp", "temperature", "deg", "degrees", "in", "avg", "ave", "last", "smp"}
# Outside these, a column that was not named is more likely something else, or in another unit.
_LIKELY_CELSIUS, _ROOM_CELSIUS = (-40, 60), (10, 45)
_MEND = "If so, give --cold-column {}. If not, give --cold, or name another column."


@dataclass(frozen=True)
class ColdColumn:
    at: int
    unit: str


def choose_cold(layout: Layout, probes: list[int], options: Options) -> list[ColdColumn | None]:
    """One for each probe: None where the cold junction is steady."""
    headings = layout.headings
    columns = [column_called(headings, name, "--cold-column") for name in options.cold_columns]
    if set(columns) & set(probes):
        raise UserError("A column cannot be both a probe and a cold junction. Check --cold-column.")
    if not columns and options.cold_celsius is None:
        columns = _found(layout, probes, options.unit)
    colds = [ColdColumn(at, _unit(headings, at, options.unit)) for at in columns]
    return one_each([*colds] or [None], len(probes), "--cold-column")


def _words(heading: Heading) -> set[str]:
    parted = re.sub(r"(?i)(?<=[a-z]{2})(?<!\bp)(temp|junction)", r" \1", heading.name)  # RefTemp
    return set(Heading(parted).words)


def _is_certain(heading: Heading) -> bool:
    words = _words(heading)
    return bool(words & _CERTAIN or ("junction" in words and words & _POSSIBLE))


def _found(layout: Layout, probes: list[int], unit: str) -> list[int]:
    headings = layout.headings
    others = [at for at in range(len(headings)) if at not in probes]
    certain = [at for at in others if _is_certain(headings[at]) and not headings[at].is_voltage]
    possible = [
        at
        for at in others
        if _words(headings[at]) & (_POSSIBLE | _TERMINALS) and not headings[at].is_voltage
    ]
    columns = certain or [at for at in possible if _says_no_more(headings[at])] or possible
    if len(columns) > 1:
        raise UserError(
            f"Which is the cold junction? It could be {listed(headings, columns)}. "
            "Name it with --cold-column, or give --cold."
        )
    for at in columns:
        question = f"Is {described(headings, at)} the cold junction"
        if not (certain or _says_no_more(headings[at])):
            raise UserError(f"{question}? {_MEND.format(at + 1)}")
        if doubt := _doubt(headings[at], layout.cells(at), _unit(headings, at, unit)):
            raise UserError(f"{question}, {doubt}? {_MEND.format(at + 1)}")
    sensors = [at for at in others if _is_certain(headings[at]) and headings[at].unit in VOLTAGES]
    if sensors and not columns:
        raise UserError(
            f"How warm is the cold junction? {described(headings, sensors[0])} is a voltage. "
            "Give --cold, or name a temperature with --cold-column."
        )
    return columns


def _says_no_more(heading: Heading) -> bool:
    """As `cold (°C)` and `RefTemp` do, but not `cold water` or `Reference thermometer`."""
    words = _words(heading) - _FILLERS - set(Heading(heading.other_unit or "").words)
    return {word for word in words if unit_named(word) not in TEMPERATURES} <= _POSSIBLE


def _doubt(heading: Heading, cells: list[str], unit: str) -> str | None:
    numbers = [number for number in map(reading_in, cells) if not math.isnan(number)]
    is_plain = _is_certain(heading) or "cold" in heading.words
    if is_plain and heading.unit:
        return None
    if not numbers:
        return None if is_plain or not cells else "though it holds no number"
    usual = statistics.median_low(numbers)
    celsius = units.to_celsius(usual, unit)
    if not _LIKELY_CELSIUS[0] <= celsius <= _LIKELY_CELSIUS[1]:
        hint = "" if heading.unit else " (--unit says which scale)"
        return f"at {usual:g} {units.symbol(unit)}{hint}"
    is_bare = not (is_plain or heading.unit or _words(heading) & _FILLERS)
    if is_bare and all(number.is_integer() for number in numbers):
        rises = len(numbers) > 1 and all(low < high for low, high in pairwise(numbers))
        if rises or not (_ROOM_CELSIUS[0] <= celsius <= _ROOM_CELSIUS[1] or not any(numbers)):
            return "though it seems to number the rows"
    return None


def _unit(headings: list[Heading], at: int, otherwise: str) -> str:
    heading = headings[at]
    if heading.is_numbered_input:
        return otherwise
    if heading.unit in VOLTAGES or heading.other_unit:
        raise UserError(
            f"The cold junction in {described(headings, at)} has an unknown unit, "
            f"{heading.other_unit or heading.unit!r}. Head it with C, F or K, give --cold, or give "
            "--encoding if it is garbled."
        )
    return heading.unit or otherwise
