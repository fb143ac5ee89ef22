"""`seebeck table`"""

import math
from collections.abc import Iterator
from decimal import Decimal

import click

from seebeck_tools.commands._options import NUMBER, TYPE_OR_LEG, unit_option
from seebeck_tools.errors import UserError
from seebeck_tools.reference import Curve, curve_named, units

_MOST_POINTS = 1_000_000


@click.command()
@click.argument("name", type=TYPE_OR_LEG, metavar="TYPE")
@unit_option
@click.option("--step", type=NUMBER, default=1, show_default=True, help="In degrees.")
@click.option("--from", "first", type=NUMBER, help="By default, the start of the range.")
@click.option("--to", "last", type=NUMBER, help="By default, its end.")
@click.option(
    "--format",
    "layout",
    type=click.Choice(["standard", "csv"]),
    default="standard",
    help="Ten steps a row, as the standard prints it, or one a row.",
)
def command(
    name: str, unit: str, step: float, first: float | None, last: float | None, layout: str
) -> None:
    """Print the voltages of a type, a single leg or a curve file, in mV against 0 °C.

    \b
    Examples:
      seebeck table K
      seebeck table KP --unit F --from 32 --to 212 --step 0.5 --format csv
    """
    curve = curve_named(name)
    low = _end(curve, first, curve.low_celsius, unit)
    high = _end(curve, last, curve.high_celsius, unit)
    if step <= 0 or (high - low) / Decimal(str(step)) > _MOST_POINTS:
        raise UserError(f"--step must be above 0, and give at most {_MOST_POINTS} points.")
    size = Decimal(str(step)).normalize()
    steps = range(math.ceil(low / size), math.floor(high / size) + 1)
    if not steps:
        raise UserError("No multiple of --step lies from --from to --to. Widen them.")
    emf = {n: f"{curve.millivolts(units.to_celsius(float(n * size), unit)):z.3f}" for n in steps}
    if layout == "csv":
        click.echo(f"temperature ({units.symbol(unit)}),emf (mV)")
        click.echo("\n".join(f"{n * size:f},{text}" for n, text in emf.items()))
    else:
        click.echo("\n".join(_standard_layout(curve, emf, size, units.symbol(unit))))


def _end(curve: Curve, given: float | None, default_celsius: float, unit: str) -> Decimal:
    """In `unit`, and as a decimal, so that steps such as 0.1 land on it exactly."""
    if given is None:
        return Decimal(f"{units.from_celsius(default_celsius, unit):.9f}")
    curve.check_range(units.to_celsius(given, unit))
    return Decimal(f"{given:.9f}")


def _standard_layout(
    curve: Curve, emf: dict[int, str], size: Decimal, degrees: str
) -> Iterator[str]:
    """Ten steps a row, the eleventh repeating the next row's first. Below zero they count down."""
    low, high = min(emf), max(emf)
    label_width = max(4, *(len(f"{n * size:f}") for n in (low - 9, high)))
    width = max(7, len(f"{-10 * size:f}") + 1)
    kind = "thermoelement, with platinum" if curve.is_leg else "thermocouple"
    yield f" {'' if curve.is_from_a_file else 'ITS-90 '}Table for type {curve.name} {kind}"
    halves = [(-1, range(-(-low // 10) * 10, min(high + 9, 0) + 1, 10))] if low < 0 else []
    if high > 0 or low == 0:
        halves.append((1, range(max(low, 0) // 10 * 10, high + 1, 10)))
    for direction, starts in halves:
        offsets = range(0, 11 * direction, direction)
        yield f"{degrees:>{label_width}}" + "".join(f"{n * size:>{width}f}" for n in offsets)
        yield "Thermoelectric Voltage in mV".center(label_width + 11 * width).rstrip()
        for start in starts:
            if start % 50 == (0 if direction > 0 else 10) or start == starts[0]:
                yield ""
            cells = "".join(f"{emf.get(start + n, ''):>{width}}" for n in offsets)
            yield f"{start * size:>{label_width}f}{cells}".rstrip()
        yield ""
