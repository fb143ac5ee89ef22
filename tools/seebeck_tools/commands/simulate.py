"""`seebeck simulate`"""

import sys
from collections.abc import Iterable
from dataclasses import replace

import click

from seebeck_tools.commands._options import (
    TEMPERATURE,
    TYPE,
    UNIT,
    Amount,
    board_option,
    celsius_of,
)
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.profiles.curves import cold_warnings
from seebeck_tools.profiles.declared import FORMATS
from seebeck_tools.profiles.loading import check_against_firmware
from seebeck_tools.reference import curve_named, units
from seebeck_tools.simulator import FAULTS, RUNTIMES, Bench, start
from seebeck_tools.simulator.demo import DEMO_SECONDS, stage_demo
from seebeck_tools.simulator.lan import TIME_SERVER
from seebeck_tools.simulator.loopback import check_ports
from seebeck_tools.simulator.pseudo_terminal import serve
from seebeck_tools.simulator.streaming import stream_lines

# A chip's facts list a fault of its own cold-junction sensor under this other name.
_NAME_IN_FACTS = {"cold_junction": "cold_implausible"}


@click.command()
@board_option
@click.option("--type", "letter", type=TYPE, help="The type of every probe, or a curve file.")
@click.option(
    "--hot", type=TEMPERATURE, default="300", help="Every probe: °C, or 572F.  [default: 300]"
)
@click.option(
    "--cold", type=TEMPERATURE, default="25", help="The terminals, likewise.  [default: 25]"
)
@click.option("--count", type=click.IntRange(min=1), help="Stop after this many readings.")
@click.option(
    "--format",
    "line_format",
    type=click.Choice(FORMATS, case_sensitive=False),
    help="The form of the readings' lines.",
)
@click.option("--unit", type=UNIT, help="The unit of the readings.")
@click.option("--fault", type=click.Choice(FAULTS), help="Break every channel in this way.")
@click.option(
    "--runtime",
    type=click.Choice(RUNTIMES),
    default="cpython",
    show_default=True,
    help="Run it under this Python, MicroPython's Unix port, or an emulated Pico.",
)
@click.option("--pty", is_flag=True, help="Be a serial port, and print its path first.")
@click.option(
    "--listen",
    type=click.IntRange(1, 60_000),
    metavar="BASE",
    help="Join a network: the board's TCP port P is 127.0.0.1:BASE+P.",
)
@click.option("--demo", is_flag=True, help="Heat the first probe, break its wire and mend it.")
def command(
    board: str,
    letter: str | None,
    hot: Amount,
    cold: Amount,
    count: int | None,
    line_format: str | None,
    unit: str | None,
    fault: str | None,
    runtime: str,
    pty: bool,
    listen: int | None,
    demo: bool,
) -> None:
    """Run the firmware against models of a board's chips.

    It runs in real time, or as fast as it can when it is piped and given --count.

    \b
    Examples:
      seebeck simulate --board pico-ads1220 --type K --hot 300 --count 4
      seebeck simulate --board pico-ads1220 --pty --fault open
    """
    if pty and count:
        raise UserError("With --pty the client does the reading. Leave out --count.")
    profile = _adjusted(load_profile(board), board, letter, line_format, unit)
    if not pty:  # printing readings is all that there is to do
        profile = replace(profile, settings=profile.settings | {"starts_streaming": True})
    unit = profile.settings["unit"]
    bench = Bench(profile, _celsius("--hot", hot, 5000, unit), _celsius("--cold", cold, 250, unit))
    if listen:
        _listen(bench, listen, runtime)
    if fault:
        _break_every_channel(bench, fault)
    if demo:
        stage_demo(bench, lambda event: click.echo(event, err=True))
        count = count or DEMO_SECONDS * sum(1000 // row.period_ms or 1 for row in profile.channels)
    with start(bench, runtime) as running:
        if pty:
            serve(running, click.echo, is_wanted=lambda: True)
        else:
            lines = stream_lines(running, bool(sys.stdout.isatty() or count is None or listen))
            _print_readings(lines, profile.settings["format"], count)


def _break_every_channel(bench: Bench, fault: str) -> None:
    profile = bench.profile
    for number, channel in enumerate(profile.channels, 1):
        bench.inject(fault, number)
        facts = profile.chips[channel.chip].facts
        if unseen := facts.unseen.get(_NAME_IN_FACTS.get(fault, fault)):
            words = units.reworded(unseen, profile.settings["unit"])
            click.echo(f"Channel {number}'s chip cannot see {words}.", err=True)


def _listen(bench: Bench, base_port: int, runtime: str) -> None:
    options = bench.profile.outputs.get("network")
    if not options:
        raise UserError(f"{bench.profile.name} has no network. Add a [network] table to it.")
    if runtime == "rp2040":
        raise UserError("--listen works with --runtime cpython or micropython. Use one of those.")
    check_ports(base_port, [80, 5025] if options["scpi"] else [80])
    lan = bench.hardware.lan
    lan.listen(base_port)
    lan.addresses[options["time_server"]] = TIME_SERVER
    click.echo(f"The page is at http://127.0.0.1:{base_port + 80}/", err=True)
    if options["scpi"]:
        click.echo(f"SCPI is at TCPIP::127.0.0.1::{base_port + 5025}::SOCKET", err=True)
    else:
        click.echo("SCPI is off. For scripts, add `scpi = true` under [network].", err=True)


def _celsius(option: str, given: Amount, most_celsius: float, unit: str) -> float:
    if not -273.15 <= (celsius := celsius_of(given)) <= most_celsius:
        low, high = (units.temperature_words(end, unit) for end in (-273.15, most_celsius))
        raise UserError(f"Keep {option} from {low} to {high}. A bare number is in °C.")
    return celsius


def _adjusted(
    profile: Profile, file: str, letter: str | None, line_format: str | None, unit: str | None
) -> Profile:
    chosen = {key: value for key, value in (("format", line_format), ("unit", unit)) if value}
    profile = replace(profile, settings=profile.settings | chosen)
    if letter:
        profile = profile.with_curve(curve_named(letter))
        check_against_firmware(profile, file)
        for warning in cold_warnings(profile, file):
            click.echo(f"Warning: {warning}", err=True)
    return profile


def _print_readings(lines: Iterable[str], line_format: str, count: int | None) -> None:
    for line in lines:
        is_notice = line.startswith("#")
        if count is not None and not is_notice and not line.startswith("time_ms,"):
            readings = line.split(",")[:count] if line_format == "plot" else [line]
            line = ",".join(readings)
            count -= len(readings)
        click.echo(line, err=is_notice)
        if count == 0:
            return
