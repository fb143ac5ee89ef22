"""`seebeck doctor`"""

import os
import sys
from pathlib import Path

import click

from seebeck_tools.commands._options import port_option
from seebeck_tools.errors import UserError

_WARMING_S = 20
_INTERRUPTION = (
    "The board stops measuring while the report is made, and its alarm pins signal a fault. "
    "It then restarts with the same settings. That clears statistics, latched alarms and its clock."
)


@click.command()
@port_option
@click.option("--warm/--no-warm", default=None, help="Test polarity.  [default: at a terminal]")
@click.option(
    "--report",
    "report_path",
    type=Path,
    metavar="FILE",
    help="Record versions, timings and bus exchanges instead, to send to the maintainers.",
)
def command(port: str | None, warm: bool | None, report_path: Path | None = None) -> None:
    """Check every chip and probe, measure the noise, and find reversed leads.

    It exits with 1 if anything needs attention.

    \b
    Examples:
      seebeck doctor
      seebeck doctor --report report.json
    """
    if report_path and warm:
        raise UserError("A report does not test polarity. Leave out --warm, or --report.")
    is_well = _write_report(port, report_path) if report_path else _diagnose(port, warm)
    sys.exit(0 if is_well else 1)


def _show(is_well: bool, words: str) -> None:
    mark = click.style("ok   ", "green") if is_well else click.style("FAULT", "red")
    click.echo(f"{mark} {words}")


def _diagnose(port: str | None, warm: bool | None) -> bool:
    from seebeck_tools.attached.diagnosis import Diagnosis, Finding
    from seebeck_tools.attached.link import Link

    verdicts = []

    def report(*findings: Finding) -> None:
        for is_well, words in findings:
            verdicts.append(is_well)
            _show(is_well, words)

    with Link(port) as link:
        click.echo(f"{link.identity} on {link.port}")
        # Below -300 are the board's own troubles. The rest are someone's mistyped commands.
        report(
            *((False, f"{words}.") for code, words in link.earlier_errors if -350 < code <= -300)
        )
        diagnosis = Diagnosis(link)
        report(*diagnosis.chips(), *map(diagnosis.probe, link.channels))
        working = [n for n in link.channels if diagnosis.statuses[n - 1] == "ok"]
        if working:
            report(*diagnosis.noise(working))
        for channel in working if (sys.stdin.isatty() if warm is None else warm) else ():
            (before_celsius,) = link.celsius("READ?", [channel])
            question = f"Warm {diagnosis.names[channel - 1]}'s tip in your hand. Test it?"
            if before_celsius is not None and click.confirm(question, True, err=True):
                report(diagnosis.polarity(channel, before_celsius, _WARMING_S))
    return all(verdicts)


def _write_report(port: str | None, path: Path) -> bool:
    from seebeck_tools.attached.serial_ports import find_port, is_pseudo_terminal
    from seebeck_tools.files.drafts import draft_of
    from seebeck_tools.report.findings import findings
    from seebeck_tools.report.interruption import Interruption
    from seebeck_tools.report.recording import record
    from seebeck_tools.report.stored import as_bytes

    if path.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
        raise UserError(f"Cannot write {path}. Name a file in a folder that you can write to.")
    port = find_port(port)
    interruption = Interruption(port)
    if interruption.profile:
        click.echo(_INTERRUPTION, err=True)
        if sys.stdin.isatty():
            click.confirm("Go on?", True, abort=True, err=True)
    else:
        click.echo("Seebeck is not running on the board, so the report looks for why.", err=True)
    with interruption.repl() as repl:
        origin = "emulated" if is_pseudo_terminal(port) else "hardware"
        report = record(repl, origin, interruption.profile)
        with draft_of(path) as draft:
            draft.write_bytes(as_bytes(report))
        found = list(findings(report))
        for finding in found:
            _show(*finding)
        click.echo(f"Wrote {path}. It holds no names or serial numbers.")
    return bool(interruption.profile) and all(is_well for is_well, _ in found)
