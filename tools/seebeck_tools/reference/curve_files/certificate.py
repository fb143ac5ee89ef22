"""Reads polynomial pieces from TOML: a whole curve, or a deviation from a shipped type."""

import math
import tomllib
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.reference.curve_files.draft import Draft, Refusal, check_format, check_span
from seebeck_tools.reference.curves import Curve, Segment, thermocouple
from seebeck_tools.reference.units import MILLIVOLTS_IN, voltage_unit_named

MOST_PIECES = 16
MOST_COEFFICIENTS = 16
# As for a board's own calibration: a probe further out than both is not of that type.
_WORST_DEVIATION_CELSIUS = 10.0
_WORST_DEVIATION_SHARE = 0.03
_CHECKS_A_PIECE = 64


def read_certificate(text: str) -> Draft:
    try:
        top = _lowered(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise Refusal("", f"this is not valid TOML: {error}. Mend that line.") from error
    check_format(top.get("format", 1))
    _allow(top, "", "format", "description", "deviation_from", "emf_unit", "pieces")
    pieces = _pieces(top.get("pieces"), _millivolts_in(top.get("emf_unit")))
    place_of = partial(_piece_at, pieces)
    check_span(pieces[0].low_celsius, pieces[-1].high_celsius, place_of)
    described = " ".join(str(top.get("description", "")).split())
    notes = [("Description", described)] if described else []
    count = f"{len(pieces)} polynomial {'pieces' if pieces[1:] else 'piece'}"
    if "deviation_from" not in top:
        return Draft(pieces, _figures(pieces), place_of, (*notes, ("Made from", count)))
    try:
        base = thermocouple(str(top["deviation_from"]).strip())
    except UserError as error:
        raise Refusal("deviation_from", str(error)) from error
    for number, piece in enumerate(pieces, 1):
        _check_deviation(piece, base, f"piece {number}")
    segments = tuple(part for piece in pieces for part in _added(piece, base))
    notes.append(("Made from", f"type {base.name}, plus a deviation in {count}"))
    figures = (*map(ord, base.name), *_figures(pieces))
    return Draft(segments, figures, place_of, tuple(notes), base.inverse_low_celsius)


def _lowered(table: dict[str, Any]) -> dict[str, Any]:
    lowered = {key.lower(): value for key, value in table.items()}
    if len(lowered) < len(table):
        raise Refusal("", "two keys differ only in case. Remove one.")
    return lowered


def _allow(table: dict[str, Any], place: str, *keys: str) -> None:
    for key in table:
        if key not in keys:
            raise Refusal(place, f"{key!r} is not a key of a curve file. {suggest(key, keys)}")


def _millivolts_in(given: object) -> float:
    """It has no default, since a wrong one would give believable temperatures."""
    if unit := voltage_unit_named(str(given)):
        return MILLIVOLTS_IN[unit]
    raise Refusal("emf_unit", 'say what the polynomials give: "V", "mV" or "uV".')


def _pieces(given: object, millivolts_a_unit: float) -> tuple[Segment, ...]:
    tables = given if isinstance(given, list) else []
    if not (1 <= len(tables) <= MOST_PIECES and all(isinstance(each, dict) for each in tables)):
        raise Refusal("pieces", f"write from 1 to {MOST_PIECES} [[pieces]] tables.")
    pieces: list[Segment] = []
    for number, table in enumerate(map(_lowered, tables), 1):
        place = f"piece {number}"
        _allow(table, place, "celsius", "coefficients")
        ends, coefficients = _numbers(table.get("celsius")), _numbers(table.get("coefficients"))
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise Refusal(place, "give its range from low to high, as in `celsius = [0, 1100]`.")
        if not 1 <= len(coefficients) <= MOST_COEFFICIENTS:
            raise Refusal(
                place,
                f"give 1 to {MOST_COEFFICIENTS} unquoted numbers from the constant term up, as in "
                "`coefficients = [0, 5.4, 1.2e-2]`.",
            )
        if pieces and ends[0] != pieces[-1].high_celsius:
            raise Refusal(
                place,
                f"it starts at {ends[0]:g} °C, and the one before it ends at "
                f"{pieces[-1].high_celsius:g} °C. Make them meet, from the coldest up.",
            )
        pieces.append(Segment(*ends, coefficients).times(millivolts_a_unit))
    return tuple(pieces)


def _numbers(given: object) -> tuple[float, ...]:
    """None at all, unless it is a list of nothing but finite ones."""
    if isinstance(given, list) and all(type(x) in (int, float) and abs(x) < 1e30 for x in given):
        return tuple(map(float, given))
    return ()


def _piece_at(pieces: tuple[Segment, ...], celsius: float) -> str:
    return f"piece {1 + sum(celsius > piece.high_celsius for piece in pieces[:-1])}"


def _figures(pieces: tuple[Segment, ...]) -> tuple[float, ...]:
    rows = ((p.low_celsius, p.high_celsius, len(p.coefficients), *p.coefficients) for p in pieces)
    return tuple(figure for row in rows for figure in row)


def _check_deviation(piece: Segment, base: Curve, place: str) -> None:
    low, high = piece.low_celsius, piece.high_celsius
    if low < base.low_celsius or high > base.high_celsius:
        reach = f"{base.low_celsius:g} to {base.high_celsius:g} °C"
        raise Refusal(place, f"type {base.name} is defined only from {reach}. Keep within that.")
    rise = base.millivolts(base.high_celsius) - base.millivolts(base.low_celsius)
    mean_slope = rise / (base.high_celsius - base.low_celsius)
    for step in range(_CHECKS_A_PIECE + 1):
        celsius = low + (high - low) * step / _CHECKS_A_PIECE
        millivolts = piece.millivolts(celsius, math.exp)
        allowed = max(_WORST_DEVIATION_CELSIUS, _WORST_DEVIATION_SHARE * abs(celsius))
        if abs(millivolts) > allowed * mean_slope:
            raise Refusal(
                place,
                f"a deviation of {1000 * millivolts:.4g} µV at {celsius:.4g} °C is too large for "
                f"type {base.name}, and a likely misprint. Check emf_unit and the exponents.",
            )


def _added(piece: Segment, base: Curve) -> list[Segment]:
    low, high = piece.low_celsius, piece.high_celsius
    joints = [each.high_celsius for each in base.segments if low < each.high_celsius < high]
    parts = []
    for start, end in pairwise([low, *joints, high]):
        standard = next(each for each in base.segments if end <= each.high_celsius)
        parts.append(
            replace(standard, low_celsius=start, high_celsius=end).plus(piece.coefficients)
        )
    return parts
