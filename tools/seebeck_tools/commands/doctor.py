"""`seebeck doctor`"""

import sys

import click

from seebeck_tools.commands._options import port_option

_WARMING_S = 20


@click.command()
@port_option
@click.option("--warm/--no-warm", default=None, help="Test polarity.  [default: at a terminal]")
def command(port: str | None, warm: bool | None) -> None:
    """Check every chip and probe, measure the noise, and find reversed leads.

    It exits with 1 if anything needs attention.

    \b
    Example:
      seebeck doctor
    """
    from seebeck_tools.attached.diagnosis import Diagnosis, Finding
    from seebeck_tools.attached.link import Link

    verdicts = []

    def report(*findings: Finding) -> None:
        for is_well, words in findings:
            verdicts.append(is_well)
            mark = click.style("ok   ", "green") if is_well else click.style("FAULT", "red")
            click.echo(f"{mark} {words}")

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
    sys.exit(0 if all(verdicts) else 1)
