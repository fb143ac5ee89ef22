"""`seebeck info`"""

import math
from typing import TYPE_CHECKING

import click

from seebeck_tools.commands._options import TEMPERATURE, TYPE, UNIT, Amount, celsius_of
from seebeck_tools.errors import UserError
from seebeck_tools.reference import TYPES, Curve, curve_named, standard, units

if TYPE_CHECKING:
    from seebeck_tools.profiles import Profile

Rows = list[tuple[str, ...]]
_NO_FIGURE = "the standard gives no figure"
_E1751_SOURCE = (
    "ASTM E1751, by way of PyPI's thermocouples_reference; no independent table checks it"
)


@click.command()
@click.argument("name", type=TYPE, metavar="TYPE")
@click.option("--at", type=TEMPERATURE, help="Where to work figures out: 500, or 932F.")
@click.option("--unit", type=UNIT, help="Of temperatures.  [default: the board's, or C]")
@click.option("--board", metavar="NAME", help="A profile, for its error budget.")
def command(name: str, at: Amount | None, unit: str | None, board: str | None) -> None:
    """What the standards say of a type, and what limits a board's accuracy with it.

    TYPE may be a curve file. A bare number for --at is in °C, unless you give --unit.

    \b
    Example:
      seebeck info K --at 500 --board pico-ads1220
    """
    from seebeck_tools.terminal.tables import print_table

    curve = curve_named(name)
    celsius = standard.typical_celsius(curve) if at is None else celsius_of(at, unit or "C")
    profile = _profile(board) if board else None
    spoken = unit or (profile.settings["unit"] if profile else at and at.unit) or "C"
    where = units.temperature_words(celsius, spoken)
    if at and not (at.unit or unit) and spoken != "C":
        meant = f"For {at.number:g} {units.symbol(spoken)}, write {at.number:g}{spoken}."
        click.echo(f"--at {at.number:g} is in °C, and so {where}. {meant}", err=True)
    if not curve.low_celsius <= celsius <= curve.high_celsius:
        reach = units.span_words(curve.low_celsius, curve.high_celsius, spoken)
        raise UserError(
            f"{where} is outside type {curve.name}'s range, {reach}. Check the type and the unit."
        )
    sections = [
        (f"Type {curve.name}", _about(curve, spoken)),
        (f"At {where}", _at(curve, celsius, spoken)),
    ]
    if profile:
        sections += _budgets(profile, curve, celsius, spoken)
    for title, rows in sections:
        print_table(rows, title)


def _profile(board: str) -> "Profile":
    from seebeck_tools.profiles import load_profile

    return load_profile(board)


def _about(curve: Curve, unit: str) -> Rows:
    letter = curve.name
    low, high = curve.low_celsius, curve.high_celsius
    lowest, highest = curve.millivolts(low), curve.millivolts(high)
    alloys = standard.ALLOYS.get(letter)
    rows: Rows = [("Alloys", "+ {}, - {}".format(*alloys))] if alloys else []
    rows.append(
        ("Range", f"{units.span_words(low, high, unit)}, {lowest:z.3f} to {highest:z.3f} mV")
    )
    rows += _of_the_wire(letter, unit) if letter in TYPES else _of_the_curve(curve, unit)
    if note := standard.NOTES.get(letter):
        rows.append(("Note", units.reworded(note, unit)))
    return rows


def _of_the_curve(curve: Curve, unit: str) -> Rows:
    from seebeck_tools.generator.running import error_words

    rows: Rows = [("Cold junction", units.span_words(*curve.cold_span, unit))]
    if curve.inverse_low_celsius > curve.low_celsius:
        rows.append(("Read from", units.temperature_words(curve.inverse_low_celsius, unit)))
    if not curve.is_from_a_file:
        rows.append(("Source", _E1751_SOURCE))
    for label, words in curve.notes:
        rows.append((label, words if label == "Description" else units.reworded(words, unit)))
    return [*rows, ("On a board", units.reworded(error_words(curve), unit))]


def _of_the_wire(letter: str, unit: str) -> Rows:
    rows: Rows = []
    for label, tolerances in _grades(letter):
        texts = [units.reworded(_rule(tolerance), unit) for tolerance in tolerances] or [_NO_FIGURE]
        rows += [(label if text is texts[0] else "", text) for text in texts]
    rows.append(("Extension wire", units.reworded(standard.EXTENSION_WIRE[letter], unit)))
    rows += _colours(letter)
    for awg, millimetres in standard.MILLIMETRES_OF_AWG.items():
        limit = standard.UPPER_LIMITS[letter].get(awg)
        text = f"{_limit(*limit, unit)}, protected" if limit else _NO_FIGURE
        rows.append((f"Limit, {awg} AWG ({millimetres} mm)", text))
    return rows


def _colours(letter: str) -> Rows:
    positive, jacket = standard.US_COLOURS[letter]
    grade = "brown" if letter in standard.HAS_THERMOCOUPLE_GRADE_JACKET else "not listed"
    us = f"+ {positive}, - red; extension jacket {jacket}; thermocouple jacket {grade}"
    colour = standard.IEC_COLOURS.get(letter)
    iec = f"+ {colour}, - white; jacket {colour}" if colour else "not listed"
    source = "makers' tables, not IEC 60584 itself"
    return [("US colours", us), ("IEC colours", iec), ("IEC source", source)]


def _limit(celsius: int, fahrenheit: int, unit: str) -> str:
    """The standard rounds each of the two by itself."""
    others = {"F": f"{fahrenheit} °F", "K": units.temperature_words(celsius, "K", 0)}
    return others.get(unit, f"{celsius} °C ({fahrenheit} °F)")


def _grades(letter: str) -> list[tuple[str, list[standard.Tolerance]]]:
    if letter not in TYPES:
        return []
    return [
        ("Standard tolerance", standard.STANDARD_TOLERANCES[letter]),
        ("Special tolerance", standard.SPECIAL_TOLERANCES[letter]),
        ("IEC class 1", standard.IEC_CLASS_1.get(letter, [])),
        ("IEC class 2", standard.IEC_CLASS_2.get(letter, [])),
    ]


def _rule(tolerance: standard.Tolerance) -> str:
    size = f"±{tolerance.percent:g} %"
    if (over := tolerance.excess_over_celsius) is not None:
        size = (
            f"±{tolerance.celsius} °C, plus {tolerance.percent:g} % of the excess over {over:g} °C"
        )
    elif tolerance.celsius:
        size = f"the greater of ±{tolerance.celsius} °C and {size}"
    span = f"from {tolerance.low_celsius:g} to {tolerance.high_celsius:g} °C"
    return ", ".join(filter(None, (size, span, tolerance.note)))


def _at(curve: Curve, celsius: float, unit: str) -> Rows:
    slope = curve.seebeck_microvolts_per_celsius(celsius) / units.difference_in(1, unit)
    rows: Rows = [
        ("Emf", f"{curve.millivolts(celsius):z.3f} mV"),
        ("Sensitivity", f"{slope:.2f} µV/{units.symbol(unit)}"),
    ]
    for label, tolerances in _grades(curve.name):
        text = _NO_FIGURE
        if tolerance := standard.tolerance_at(tolerances, celsius):
            size = tolerance.at(celsius)
            text = f"±{units.difference_words(size, unit, 2)}"
            if unit == "C":
                text += f" (±{units.difference_words(size, 'F', 2)})"
            text = ", ".join(filter(None, (text, units.reworded(tolerance.note, unit))))
        rows.append((label, text))
    return rows


def _budgets(profile: "Profile", curve: Curve, celsius: float, unit: str) -> list[tuple[str, Rows]]:
    """One for each different pairing of converter, cold junction and leads."""
    from seebeck_tools.profiles.description import range_celsius
    from seebeck_tools.profiles.error_budget import assumptions, hardware_errors_celsius

    if celsius < curve.inverse_low_celsius:
        lowest = units.temperature_words(curve.inverse_low_celsius, unit)
        raise UserError(f"Type {curve.name} is read from {lowest}. Raise --at.")
    tolerance = standard.tolerance_at(standard.STANDARD_TOLERANCES.get(curve.name, []), celsius)
    profile = profile.with_curve(curve)
    sections: dict[str, Rows] = {}
    for channel in profile.channels:
        chip, sensor = profile.chips[channel.chip], profile.cold_sensor(channel)
        cold = profile.chips[sensor].model.upper() if sensor else "a fixed temperature"
        title = f"Error budget: {chip.model.upper()}, cold junction from {cold}"
        if channel.lead_ohms is not None:
            title += f", leads of {channel.lead_ohms:g} Ω"
        if objection := chip.objection_to(curve):
            sections[title] = [("None", f"{objection}.")]
            continue
        low, high = range_celsius(chip, curve)
        reach = units.span_words(low, high, unit)
        if not low <= celsius <= high:
            sections[title] = [("None", f"this chip reads type {curve.name} only from {reach}.")]
            continue
        terms = {"wire": tolerance.at(celsius)} if tolerance else {}
        terms |= hardware_errors_celsius(profile, channel, celsius)
        largest = max(terms, key=terms.__getitem__)
        rows: Rows = [] if tolerance else [("wire", _NO_FIGURE + ", so the totals leave it out")]
        sizes = terms.values()
        totals = {"worst case": sum(sizes), "root sum of squares": math.hypot(*sizes)}
        for name, size in (terms | totals).items():
            mark = "  <- the largest" * (name == largest)
            rows.append((name, f"±{units.difference_words(size, unit, 3)}{mark}"))
        rows.append(("range", reach))
        rows += [("assumes", units.reworded(text, unit)) for text in assumptions(profile, channel)]
        sections[title] = rows
    return list(sections.items())
