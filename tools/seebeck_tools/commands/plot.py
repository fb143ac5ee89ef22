"""`seebeck plot`"""

import math
from pathlib import Path

import click

from seebeck_tools.commands._options import NUMBER, UNIT, AnyCase
from seebeck_tools.errors import UserError
from seebeck_tools.parts import require


@click.command()
@click.argument("file", type=Path)
@click.option("-o", "--output", type=Path, help="A .png or .svg.  [default: FILE as .png]")
@click.option("--unit", type=UNIT, help="By default, the log's own.")
@click.option(
    "--time",
    "axis",
    type=AnyCase(("clock", "hours")),
    help="The time of day, or hours from the start.  [default: clock, if every row has one]",
)
@click.option("--rate", is_flag=True, help="Add a panel of degrees an hour.")
@click.option("--last", "last_hours", type=NUMBER, metavar="HOURS", help="Only the end of the log.")
def command(
    file: Path,
    output: Path | None,
    unit: str | None,
    axis: str | None = None,
    rate: bool = False,
    last_hours: float | None = None,
) -> None:
    """Draw a log or capture FILE, with its peaks, alarms and faults.

    \b
    Examples:
      seebeck plot firing.csv -o firing.svg
      seebeck plot firing.csv --time hours --rate --last 18
    """
    require("matplotlib", "Plotting")
    from seebeck_tools.attached.plotting import draw
    from seebeck_tools.attached.traces import read_log
    from seebeck_tools.files.drafts import draft_of

    if last_hours is not None and last_hours <= 0:
        raise UserError("--last is a number of hours. Give one above 0, such as 18.")
    log = read_log(file, axis == "clock" if axis else None, 3600 * (last_hours or math.inf))
    output = output or file.with_suffix(".png")
    if output.suffix.lower() not in (".png", ".svg"):
        raise UserError(f"{output} is no kind of picture that this draws. End it in .png or .svg.")
    figure = draw(log, unit or log.unit or "C", with_rate=rate, in_hours=axis == "hours")
    with draft_of(output, file) as draft:
        figure.savefig(draft, format=output.suffix[1:].lower())
    if log.unreadable_rows:
        click.echo(f"{log.unreadable_rows} rows could not be read, and are left out.", err=True)
    if log.undated_rows and log.zone:
        click.echo(f"{log.undated_rows} rows have no clock time, and are left out.", err=True)
    elif log.undated_rows and log.has_dates and not axis:
        note = "rows have no clock time, so the axis has none. --time clock leaves them out."
        click.echo(f"{log.undated_rows} {note}", err=True)
    click.echo(output)
