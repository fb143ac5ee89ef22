"""Makes a curve of a table's rows, and says how well they settle it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from seebeck_tools.reference import units
from seebeck_tools.reference.curve_files import scrutiny, spline
from seebeck_tools.reference.curve_files.draft import RANGE_MILLIVOLTS, Draft, Refusal, check_span
from seebeck_tools.reference.curve_files.rows import Row, Rows, read_rows
from seebeck_tools.reference.curves import Curve

MOST_DOUBT_CELSIUS = 0.5
# Rounding is half a digit, and a least-squares fit strays a little further.
_SLACK_DIGITS = 0.65
_SLACK_RANGE_MILLIVOLTS = (0.00001, 0.0065)
# Towards absolute zero every curve flattens, so that any table is coarse there in degrees.
_LEAST_SHARE_OF_MEAN_SLOPE = 0.5


def read_table(text: str) -> Draft:
    table = read_rows(text)
    rows, place_of = table.rows, partial(_line_nearest, table.rows)
    if len(rows) < scrutiny.FEWEST_POINTS:
        raise Refusal(
            f"line {rows[-1].line}" if rows else "",
            f"a table of {len(rows)} rows is too coarse. Give at least {scrutiny.FEWEST_POINTS}.",
        )
    check_span(rows[0].celsius, rows[-1].celsius, place_of)
    points = _points(table)
    _check_rows(table, points)
    segments = tuple(spline.fit(points))
    curve = Curve("", segments, (rows[0].celsius, rows[-1].celsius))
    misses, doubts = _misses(curve, points), _doubts(curve, points)
    rounding = 2 * max(point.slack_millivolts for point in points)
    notes = (
        ("Made from", f"a table of {len(rows)} rows, by a spline in {len(segments)} cubics"),
        ("At the rows", _judged(table, curve, misses, rounding, _SCATTERED)),
        ("Between them", "about " + _judged(table, curve, doubts, rounding, _COARSE)),
    )
    figures = tuple(figure for row in rows for figure in (row.celsius, row.millivolts))
    return Draft(segments, figures, place_of, notes, doubt_millivolts=max(*misses, *doubts))


_SCATTERED = "no smooth curve comes within {size} of {row}. Look for misprints, or give fewer rows."
_COARSE = (
    "the table is too coarse after {row}: the curve could be {size} out before the next row. "
    "Add rows there, or look for a misprint near it."
)


def _line_nearest(rows: Sequence[Row], celsius: float) -> str:
    return f"line {min(rows, key=lambda row: abs(row.celsius - celsius)).line}"


def _points(table: Rows) -> list[spline.Point]:
    """The voltages are taken to be rounded; but the temperatures, if only the voltages are even."""
    degrees, volts = ([row.written[column] for row in table.rows] for column in (0, 1))
    exact = [spline.Point(row.celsius, row.millivolts, 0.0) for row in table.rows]
    if _is_even(volts) and not _is_even(degrees):
        digit_celsius = _last_digit(degrees) / units.difference_in(1, table.temperature_unit)
        digits = [digit_celsius * abs(scrutiny.slope_at(exact, at)) for at in range(len(exact))]
    else:
        digits = [_last_digit(volts) * units.MILLIVOLTS_IN[table.voltage_unit]] * len(exact)
    least, most = _SLACK_RANGE_MILLIVOLTS
    return [
        replace(point, slack_millivolts=min(max(least, _SLACK_DIGITS * digit), most))
        for point, digit in zip(exact, digits, strict=True)
    ]


def _is_even(values: list[float]) -> bool:
    """Nearly all in equal steps."""
    steps = sorted(round(after - before, 9) for before, after in pairwise(values))
    return steps.count(steps[len(steps) // 2]) >= 0.9 * len(steps)


def _last_digit(values: list[float]) -> float:
    places = 0
    while places < 12 and any(round(value, places) != value for value in values):
        places += 1
    return 1 / float(10**places)


def _check_rows(table: Rows, points: list[spline.Point]) -> None:
    rows, volts = table.rows, table.voltage_unit
    if found := scrutiny.misprint(points):
        row, expected = rows[found[0]], found[1] / units.MILLIVOLTS_IN[volts]
        raise Refusal(
            f"line {row.line}",
            f"{table.words(row)} is a likely misprint: its neighbours suggest {expected:z.5g} "
            f"{units.symbol(volts)}. Mend or remove it; or if it is right, add rows beside it.",
        )
    for before, row in pairwise(rows):
        if row.millivolts < before.millivolts:
            mend = "Look for a misprint, or leave out the rows that turn back."
            if rows[-1].millivolts < rows[0].millivolts:
                mend = "If the legs are swapped, change the sign of every emf."
            raise Refusal(
                f"line {row.line}",
                f"the curve doubles back, from {table.words(before)} to {table.words(row)}. {mend}",
            )
    for row in rows:
        if not RANGE_MILLIVOLTS[0] <= row.millivolts <= RANGE_MILLIVOLTS[1]:
            reach = "{:g} to {:g} mV".format(*RANGE_MILLIVOLTS)
            raise Refusal(
                f"line {row.line}", f"{table.words(row)} is outside {reach}. Check the unit."
            )
    if rows[-1].millivolts == rows[0].millivolts:
        raise Refusal(f"line {rows[-1].line}", "the emf never changes. Check the column.")


def _misses(curve: Curve, points: list[spline.Point]) -> list[float]:
    return [abs(curve.millivolts(point.celsius) - point.millivolts) for point in points]


def _doubts(curve: Curve, points: list[spline.Point]) -> list[float]:
    """One for each gap."""
    return [
        scrutiny.doubt_millivolts(points, gap, curve.millivolts((low.celsius + high.celsius) / 2))
        for gap, (low, high) in enumerate(pairwise(points))
    ]


def _judged(
    table: Rows,
    curve: Curve,
    errors_millivolts: list[float],
    rounding_millivolts: float,
    complaint: str,
) -> str:
    """The worst error in words, unless it is far beyond the rounding. They go with the rows."""
    rows = table.rows[: len(errors_millivolts)]
    low, high = table.rows[0], table.rows[-1]
    mean_slope = (high.millivolts - low.millivolts) / (high.celsius - low.celsius)
    slopes = [curve.seebeck_microvolts_per_celsius(row.celsius) / 1000 for row in rows]
    cases = list(zip(errors_millivolts, slopes, rows, strict=True))
    least_slope = _LEAST_SHARE_OF_MEAN_SLOPE * mean_slope
    beyond = [
        (e / max(slope, least_slope), row) for e, slope, row in cases if e > rounding_millivolts
    ]
    celsius, row = max(beyond, default=(0, low))
    if celsius > MOST_DOUBT_CELSIUS:
        words = complaint.format(size=f"{celsius:.2f} °C", row=table.words(row))
        raise Refusal(f"line {row.line}", words)
    celsius, row = max((error / slope if slope > 0 else 0, row) for error, slope, row in cases)
    return (
        f"±{1000 * max(errors_millivolts):.2f} µV, and at worst ±{celsius:.3f} °C, "
        f"near {row.celsius:z.0f} °C"
    )
