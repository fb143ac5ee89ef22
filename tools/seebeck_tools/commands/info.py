"""`seebeck info`"""

import math

import click

from seebeck_tools.commands._options import NUMBER, TYPE, unit_option
from seebeck_tools.errors import UserError
from seebeck_tools.reference import Curve, standard, thermocouple, units

Rows = list[tuple[str, ...]]
_NO_FIGURE = "the standard gives no figure"


@click.command()
@click.argument("letter", type=TYPE, metavar="TYPE")
@click.option("--at", type=NUMBER, help="The temperature to work figures out at.")
@unit_option
@click.option("--board", metavar="NAME", help="A profile, for its error budget.")
def command(letter: str, at: float | None, unit: str, board: str | None) -> None:
    """What ASTM E230 says of a type, and what limits a board's accuracy with it.

    \b
    Example:
      seebeck info K --at 500 --board pico-ads1220
    """
    from seebeck_tools.terminal.tables import print_table

    curve = thermocouple(letter)
    celsius = standard.typical_celsius(letter) if at is None else units.to_celsius(at, unit)
    sections = [(f"Type {letter}", _about(curve)), (f"At {celsius:g} °C", _at(curve, celsius))]
    if board:
        sections += _budgets(board, curve, celsius)
    for title, rows in sections:
        print_table(rows, title)


def _about(curve: Curve) -> Rows:
    letter = curve.name
    positive, jacket = standard.US_COLOURS[letter]
    grade = "brown" if letter in standard.HAS_THERMOCOUPLE_GRADE_JACKET else "not listed"
    low, high = curve.low_celsius, curve.high_celsius
    lowest, highest = curve.millivolts(low), curve.millivolts(high)
    rows: Rows = [
        ("Alloys", "+ {}, - {}".format(*standard.ALLOYS[letter])),
        (
            "Range",
            f"{low:g} to {high:g} °C, {lowest:.3f} to {highest:.3f} mV",
        ),
    ]
    for label, tolerances in _grades(letter):
        texts = [_rule(tolerance) for tolerance in tolerances] or [_NO_FIGURE]
        rows += [(label if text is texts[0] else "", text) for text in texts]
    rows += [
        ("Extension wire", standard.EXTENSION_WIRE[letter]),
        (
            "US colours",
            f"+ {positive}, - red; extension jacket {jacket}; thermocouple jacket {grade}",
        ),
    ]
    for awg, millimetres in standard.MILLIMETRES_OF_AWG.items():
        limit = standard.UPPER_LIMITS[letter].get(awg)
        text = "{} °C ({} °F), protected".format(*limit) if limit else _NO_FIGURE
        rows.append((f"Limit, {awg} AWG ({millimetres} mm)", text))
    return rows + ([("Note", standard.NOTES[letter])] if letter in standard.NOTES else [])


def _grades(letter: str) -> list[tuple[str, list[standard.Tolerance]]]:
    return [
        ("Standard tolerance", standard.STANDARD_TOLERANCES[letter]),
        ("Special tolerance", standard.SPECIAL_TOLERANCES[letter]),
    ]


def _rule(tolerance: standard.Tolerance) -> str:
    size = f"±{tolerance.percent:g} %"
    if tolerance.celsius:
        size = f"the greater of ±{tolerance.celsius} °C and {size}"
    span = f"from {tolerance.low_celsius:g} to {tolerance.high_celsius:g} °C"
    return ", ".join(filter(None, (size, span, tolerance.note)))


def _at(curve: Curve, celsius: float) -> Rows:
    rows: Rows = [
        ("Emf", f"{curve.millivolts(celsius):z.3f} mV"),
        ("Sensitivity", f"{curve.seebeck_microvolts_per_celsius(celsius):.2f} µV/°C"),
    ]
    for label, tolerances in _grades(curve.name):
        text = _NO_FIGURE
        if tolerance := standard.tolerance_at(tolerances, celsius):
            size = tolerance.at(celsius)
            text = ", ".join(
                filter(None, (f"±{size:.2f} °C (±{1.8 * size:.2f} °F)", tolerance.note))
            )
        rows.append((label, text))
    return rows


def _budgets(board: str, curve: Curve, celsius: float) -> list[tuple[str, Rows]]:
    """One for each different pairing of converter, cold junction and leads."""
    from dataclasses import replace

    from seebeck_tools.profiles import load_profile
    from seebeck_tools.profiles.description import range_celsius, range_words
    from seebeck_tools.profiles.error_budget import assumptions, hardware_errors_celsius

    if celsius < curve.inverse_low_celsius:
        raise UserError(
            f"Type {curve.name} is read from {curve.inverse_low_celsius:g} °C. Raise --at."
        )
    profile = load_profile(board)
    tolerance = standard.tolerance_at(standard.STANDARD_TOLERANCES[curve.name], celsius)
    sections: dict[str, Rows] = {}
    for channel in profile.channels:
        chip, sensor = profile.chips[channel.chip], profile.cold_sensor(channel)
        cold = profile.chips[sensor].model.upper() if sensor else "a fixed temperature"
        title = f"Error budget: {chip.model.upper()}, cold junction from {cold}"
        if channel.lead_ohms is not None:
            title += f", leads of {channel.lead_ohms:g} Ω"
        if objection := chip.objection_to(curve.name):
            sections[title] = [("None", f"{objection}.")]
            continue
        low, high = range_celsius(chip, curve.name)
        reach = range_words(chip, curve.name)
        if not low <= celsius <= high:
            sections[title] = [("None", f"this chip reads type {curve.name} only from {reach}.")]
            continue
        terms = {"wire": tolerance.at(celsius)} if tolerance else {}
        terms |= hardware_errors_celsius(profile, replace(channel, type=curve.name), celsius)
        largest = max(terms, key=terms.__getitem__)
        rows: Rows = [] if tolerance else [("wire", _NO_FIGURE + ", so the totals leave it out")]
        rows += [
            (name, f"±{size:.3f} °C{'  <- the largest' * (name == largest)}")
            for name, size in terms.items()
        ]
        rows.append(("worst case", f"±{sum(terms.values()):.3f} °C"))
        rows.append(("root sum of squares", f"±{math.hypot(*terms.values()):.3f} °C"))
        rows.append(("range", reach))
        rows += [("assumes", text) for text in assumptions(profile, channel)]
        sections[title] = rows
    return list(sections.items())
