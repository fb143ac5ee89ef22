"""Which of a table's columns are thermocouples, of what type and in what unit."""

import math
import re
from dataclasses import dataclass

from seebeck_tools.convert.choosing import column_called, described, listed, one_each
from seebeck_tools.convert.options import Options
from seebeck_tools.convert.table.headings import VOLTAGES, Heading, called
from seebeck_tools.convert.table.layout import Layout
from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import folded, reading_in
from seebeck_tools.reference import TYPES, Curve

_THERMOCOUPLE_WORDS = {"emf", "tc", "thermocouple"}
_OTHER_VOLTAGE = re.compile(
    r"batt|supply|excitation|shunt|thermistor|pressure"
    r"|(?<![a-z])(?:v?bat|vcc|vdd|vref|v?bus|psu|power|rtd|cjc?)(?![a-z])"
)
_STATISTICS = {"std", "sd", "stdev", "noise", "error", "uncertainty", "offset", "range", "tot"}
_CHANNEL = re.compile(r"(?:ch|channel|ai|ain|tc)[ _]?\d+")
_TYPE_IN_WORDS = re.compile(
    r"(?<![a-z])(?:type?[ _-]?([bcejknrst])|([bcejknrst])[ _-]type|tc[ _-]([jknrst]))(?![a-z0-9])"
)
_LONE_LETTER = re.compile(r"(?<![^\s_(\[-])[BEJKNRST](?![^\s_)\],/-])")


@dataclass(frozen=True)
class Probe:
    at: int
    unit: str
    curve: Curve


def has_probes(headings: list[Heading], options: Options) -> bool:
    """Whether these could be the headings of the table that is wanted."""
    if names := [name for name in options.columns if not name.isdigit()]:
        return any(called(headings, name) for name in names)
    # Beside a column's number, a mere word is too little: it could be in a title.
    return any(each.is_voltage and (each.unit or not options.columns) for each in headings)


def choose_probes(layout: Layout, options: Options) -> list[Probe]:
    headings = layout.headings
    columns = [column_called(headings, name, "--column") for name in options.columns]
    if len(set(columns)) < len(columns):
        raise UserError("A column is named twice. Give --column once for each.")
    columns = columns or _found(layout)
    curves = one_each(options.curves, len(columns), "--type")
    if len(options.curves) != len(options.columns):  # else the user has paired them
        _check_types(headings, columns, curves)
    units = [_unit(headings, at, options.voltage_unit) for at in columns]
    if not options.columns and len(set(units)) > 1:
        raise _which(headings, columns, "These differ in their units")
    return list(map(Probe, columns, units, curves))


def _which(headings: list[Heading], columns: list[int], reason: str) -> UserError:
    return UserError(
        f"Which columns are thermocouples? {reason}: {listed(headings, columns)}. "
        "Name each thermocouple with --column."
    )


def _found(layout: Layout) -> list[int]:
    headings = layout.headings
    every = list(range(len(headings)))
    voltages = [at for at in every if headings[at].is_voltage]
    if not layout.header:
        raise UserError(
            f"Which of the {len(headings)} columns are thermocouples? There is no header row. "
            "Give each one's number with --column, and give --voltage-unit."
        )
    if not voltages:
        raise _which(headings, every, "No heading names a voltage")

    def has_numbers(at: int) -> bool:
        return not all(math.isnan(reading_in(cell)) for cell in layout.cells(at))

    named = [at for at in voltages if _THERMOCOUPLE_WORDS.intersection(headings[at].words)]
    columns = named or [at for at in voltages if not _is_something_else(headings[at])]
    if not columns:
        raise _which(headings, voltages, "The only voltages seem to be of something else")
    for is_likelier in (
        lambda at: not _STATISTICS.intersection(headings[at].words),
        lambda at: not headings[at].other_unit or headings[at].has_two_units,
        lambda at: headings[at].unit or has_numbers(at),
    ):
        columns = list(filter(is_likelier, columns)) or columns
    if len({"differential" in headings[at].words for at in columns}) > 1:  # PicoLog's own word
        raise _which(headings, columns, "Only some of these are differential inputs")
    channels = [at for at in every if _CHANNEL.fullmatch(folded(str(headings[at])))]
    if channels and not named and all(headings[at].unit == "V" for at in columns):
        raise _which(headings, sorted(columns + channels), "Only some of these have a unit")
    return columns


def _is_something_else(heading: Heading) -> bool:
    return bool(_OTHER_VOLTAGE.search(folded(heading.name)))


def _unit(headings: list[Heading], at: int, stated: str | None) -> str:
    heading, column = headings[at], described(headings, at)
    mend = "Give --voltage-unit V, mV or uV"
    if heading.is_temperature:
        raise UserError(f"{column} is a temperature already. Name a voltage with --column.")
    unit = heading.unit if heading.unit in VOLTAGES else None
    if stated and unit not in (None, stated) and not heading.is_numbered_input:
        raise UserError(f"{column} is not in {stated}. Leave out --voltage-unit.")
    if unit := stated or unit:
        return unit
    if heading.has_two_units:
        raise UserError(f"{column} has two units. Which is right? {mend}.")
    if heading.other_unit:
        raise UserError(
            f"{column} has an unknown unit, {heading.other_unit!r}. {mend}, with --gain for any "
            "factor, or give --encoding if it is garbled."
        )
    raise UserError(f"The voltage in {column} has no unit. {mend}.")


def _check_types(headings: list[Heading], columns: list[int], curves: list[Curve]) -> None:
    """A lone J or K is a type. Other letters may be mere names, unless they stand beside those."""
    letters = ["".join(_LONE_LETTER.findall(headings[at].name)[-1:]) for at in columns]
    for at, curve, letter in zip(columns, curves, letters, strict=True):
        if in_words := _TYPE_IN_WORDS.search(folded(headings[at].name)):
            letter = "".join(in_words.groups("")).upper()
        elif not {"J", "K"}.intersection(letters):
            continue
        if curve.name in TYPES and letter not in ("", curve.name):
            raise UserError(
                f"Is {described(headings, at)} of type {letter}, and not {curve.name}? Give each "
                f"probe its own type, as in --type {letter} --column {at + 1}."
            )
