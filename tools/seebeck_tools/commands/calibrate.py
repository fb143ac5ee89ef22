"""`seebeck calibrate`"""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from seebeck_tools.attached import water
from seebeck_tools.commands._options import NUMBER, port_option
from seebeck_tools.errors import UserError

if TYPE_CHECKING:
    from seebeck_tools.attached.link import Link

Point = tuple[str, float]  # where to put the probe, and the true temperature there in °C
_MOST_POINTS = 5
_PRESSURE_HPA, _ALTITUDE_M = click.FloatRange(400, 1100), click.FloatRange(-450, 7000)
_ICE: Point = ("crushed ice with just enough water to fill the gaps", 0.0)
tell = partial(click.echo, err=True)


@click.command()
@port_option
@click.option("--channel", type=click.IntRange(min=1), default=1, show_default=True)
@click.option("--ice", is_flag=True, help="A point in ice water.")
@click.option("--boiling", is_flag=True, help="A point in boiling water.")
@click.option(
    "--pressure", type=_PRESSURE_HPA, help="For --boiling: hPa, not reduced to sea level."
)
@click.option("--altitude", type=_ALTITUDE_M, help="For --boiling: metres, failing a barometer.")
@click.option("--known", type=NUMBER, multiple=True, help="A point at this °C. May be repeated.")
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
    points = _points(given)
    with Link(port) as link:
        if given["channel"] not in link.channels:
            raise UserError(f"The board has {len(link.channels)} channels. Lower --channel.")
        with calibration.undone_on_failure(link):
            _calibrate(link, points, given)


def _points(given: dict[str, Any]) -> list[Point]:
    ice, boiling, known = given["ice"], given["boiling"], list(given["known"])
    if not (ice or boiling or known or given["yes"]):
        ice = click.confirm("Use ice water?", True, err=True)
        boiling = click.confirm("Use boiling water?", True, err=True)
        while click.confirm("Use another known temperature?", False, err=True):
            known.append(click.prompt("What is it, in °C", type=NUMBER, err=True))
    points = [_ICE] * ice
    if boiling:
        pressure, altitude = given["pressure"], given["altitude"]
        if pressure is None and altitude is None:
            if given["yes"]:
                raise UserError("Water boils 1 °C lower each 300 m. Give --pressure or --altitude.")
            altitude = click.prompt("Your altitude, in metres", type=_ALTITUDE_M, err=True)
        celsius = water.boiling_celsius(pressure or water.pressure_hpa(altitude))
        points.append(("water at a rolling boil, clear of the pot", celsius))
    points += [("your reference", celsius) for celsius in known]
    if not 1 <= len(points) <= _MOST_POINTS:
        raise UserError(f"Give 1 to {_MOST_POINTS} points, with --ice, --boiling and --known.")
    return points


def _calibrate(link: "Link", points: list[Point], given: dict[str, Any]) -> None:
    from seebeck_tools.attached.calibration import reading_celsius, save, steady_celsius
    from seebeck_tools.terminal.progress import progress_bar

    channel, pairs = given["channel"], []
    link.tell(f"CAL:PROB NONE,(@{channel})")  # the points must be the bare probe's
    for place, true in points:
        tell(f"Put probe {channel} in {place}: {true:.2f} °C.")
        if not given["yes"]:
            click.prompt("Then press Enter", "", show_default=False, err=True)
        with progress_bar() as bar:
            task = bar.add_task("Settling", total=None)

            def show(celsius: float, task: Any = task) -> None:
                bar.update(task, description=f"Settling at {celsius:.2f} °C")

            pairs.append(
                (steady_celsius(link, channel, given["steady"], given["patience"], show), true)
            )
    numbers = ",".join(f"{celsius:.3f}CEL" for pair in pairs for celsius in pair)
    link.tell(f"CAL:PROB {numbers},(@{channel})")
    click.echo("true °C\tbefore\tcorrection")
    for measured, true in pairs:
        click.echo(f"{true:z.3f}\t{measured:z.3f}\t{true - measured:+z.3f}")
    click.echo(
        f"After: the probe reads {reading_celsius(link, channel):z.3f} °C at {pairs[-1][1]:z.3f}."
    )
    if not given["yes"]:
        click.confirm(
            "Save this, with the board's other present settings?", True, abort=True, err=True
        )
    save(link)
    tell("Saved on the board.")
