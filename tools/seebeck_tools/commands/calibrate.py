"""`seebeck calibrate`"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from seebeck_tools.commands._options import TEMPERATURE, port_option
from seebeck_tools.commands._points import ALTITUDE, PRESSURE, Point, points_from
from seebeck_tools.errors import UserError
from seebeck_tools.reference import units

if TYPE_CHECKING:
    from seebeck_tools.attached.link import Link

tell = partial(click.echo, err=True)


@click.command()
@port_option
@click.option("--channel", type=click.IntRange(min=1), default=1, show_default=True)
@click.option("--ice", is_flag=True, help="A point in ice water.")
@click.option("--boiling", is_flag=True, help="A point in boiling water.")
@click.option(
    "--pressure", type=PRESSURE, help="For --boiling: hPa, or 28.1inHg; not reduced to sea level."
)
@click.option(
    "--altitude", type=ALTITUDE, help="For --boiling: metres, or 1770ft; failing a barometer."
)
@click.option(
    "--known", type=TEMPERATURE, multiple=True, help="A point at this °C, or 450F. May be repeated."
)
@click.option(
    "--steady", type=click.FloatRange(0, 3600), default=10, help="Seconds.  [default: 10]"
)
@click.option("--patience", type=click.FloatRange(1), default=600, help="Seconds.  [default: 600]")
@click.option("--yes", is_flag=True, help="Ask nothing: the probe is in place, and save.")
@click.option("--backup", type=Path, help="Only write settings and calibration to this file.")
@click.option("--restore", type=Path, help="Only put such a file back, and save it.")
def command(port: str | None, backup: Path | None, restore: Path | None, **given: Any) -> None:
    """Correct a probe against known temperatures, and save that on the board.

    With no points given, it asks for them.

    \b
    Examples:
      seebeck calibrate --ice --boiling --altitude 540
      seebeck calibrate --boiling --altitude 1770ft --known 449.5F
      seebeck calibrate --backup kiln-settings.txt
    """
    from seebeck_tools.attached import calibration
    from seebeck_tools.attached.link import Link

    if backup or restore:
        if given["ice"] or given["boiling"] or given["known"]:
            raise click.UsageError("Calibrate in one run, and back up or restore in another.")
        lines = calibration.read_backup(restore) if restore else None
        with Link(port) as link:
            if backup:
                calibration.back_up(link, backup)
                tell(f"Wrote {backup}.")
            if lines is not None:
                calibration.restore(link, lines)
                tell(f"Restored {restore}, and saved it on the board.")
        return
    with Link(port) as link:
        if given["channel"] not in link.channels:
            raise UserError(f"The board has {len(link.channels)} channels. Lower --channel.")
        points = points_from(given, link.unit)
        with calibration.undone_on_failure(link):
            _calibrate(link, points, given)


def _calibrate(link: "Link", points: list[Point], given: dict[str, Any]) -> None:
    from seebeck_tools.attached.calibration import (
        correct_probe,
        reading_celsius,
        save_over_what_did_not_load,
        steady_celsius,
    )
    from seebeck_tools.terminal.progress import progress_bar

    channel, unit, pairs = given["channel"], link.unit, []
    link.tell(f"CAL:PROB NONE,(@{channel})")  # the points must be the bare probe's
    for place, true in points:
        tell(f"Put probe {channel} in {place}: {units.temperature_words(true, unit, 2)}.")
        if not given["yes"]:
            click.prompt("Then press Enter", "", show_default=False, err=True)
        with progress_bar() as bar:
            task = bar.add_task("Settling", total=None)

            def show(celsius: float, task: Any = task) -> None:
                bar.update(
                    task, description=f"Settling at {units.temperature_words(celsius, unit, 2)}"
                )

            pairs.append(
                (steady_celsius(link, channel, given["steady"], given["patience"], show), true)
            )
    correct_probe(link, channel, pairs)
    click.echo(f"true {units.symbol(unit)}\tbefore\tcorrection")
    for pair in pairs:
        measured, true = (units.from_celsius(celsius, unit) for celsius in pair)
        click.echo(f"{true:z.3f}\t{measured:z.3f}\t{true - measured:+z.3f}")
    after = units.temperature_words(reading_celsius(link, channel), unit, 3)
    click.echo(f"After: the probe reads {after} at {true:z.3f}.")
    if not given["yes"]:
        click.confirm(
            "Save this, with the board's other present settings?", True, abort=True, err=True
        )
    save_over_what_did_not_load(link, partial(_may_set_aside, given["yes"]))
    tell("Saved on the board.")


def _may_set_aside(is_agreed: bool) -> bool:
    tell("Not all of the saved settings loaded. Saving sets their file aside, as a copy.")
    return is_agreed or click.confirm("Go on?", True, err=True)
