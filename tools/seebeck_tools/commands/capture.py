"""`seebeck capture`"""

import contextlib
import math
from pathlib import Path

import click

from seebeck_tools.commands._options import NUMBER, port_option
from seebeck_tools.errors import UserError


@click.command()
@click.argument("file", type=Path)
@port_option
@click.option("--channel", type=int, default=1, help="By its number.  [default: 1]")
@click.option("--rate", type=int, help="Readings a second.  [default: 1000 or 800, by the chip]")
@click.option("--seconds", type=NUMBER, help="Stop after this long, by the board's clock.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def command(
    file: Path, port: str | None, channel: int, rate: int | None, seconds: float | None, force: bool
) -> None:
    """Record one channel to a CSV FILE at up to 1,000 readings a second, until Ctrl-C.

    It needs an ADS1220, ADS1115 or ADS1118. The other channels pause, and show a fault.

    \b
    Example:
      seebeck capture quench.csv --channel 1 --rate 1000 --seconds 5
    """
    from seebeck_tools.attached.capture import Capture
    from seebeck_tools.attached.capture_file import CaptureFile, refuse_to_replace
    from seebeck_tools.attached.capture_lines import Sample
    from seebeck_tools.attached.link import Disconnected, Link

    if seconds is not None and seconds <= 0:
        raise UserError("--seconds must be above 0. Leave it out to capture until Ctrl-C.")
    if not force:
        refuse_to_replace(file)
    with Link(port) as link:
        capture = Capture(link, channel, rate)
        decoder = capture.start()
        wanted = math.inf if seconds is None else round(seconds * decoder.rate, 6)
        with CaptureFile(file, channel, capture.name, capture.type, capture.unit) as output:
            _announce(capture.name, decoder.rate, decoder.chip_rate, len(link.channels) > 1)
            try:
                with contextlib.suppress(KeyboardInterrupt):
                    for samples in capture.batches(decoder):
                        left = wanted - output.counts.total()
                        output.add(samples[: math.ceil(min(left, len(samples)))])
                        if left <= len(samples):
                            break
            except Disconnected:
                output.add([Sample(decoder.next_time_s, "disconnected")])
                raise
            finally:
                tally = ", ".join(f"{n} {status}" for status, n in output.counts.most_common())
                click.echo(
                    f"{file} holds {output.counts.total()} rows: {tally or 'none'}.", err=True
                )


def _announce(name: str, rate: int, chip_rate: int, has_others: bool) -> None:
    click.echo(f"Capturing {name} at {rate} readings a second. Ctrl-C stops.", err=True)
    if has_others:
        click.echo("The other channels are paused, and their alarms show a fault.", err=True)
    if chip_rate < rate:
        click.echo(
            f"This chip's clock allows at most {chip_rate} a second, so some rows will be marked "
            f"skipped. For none, use --rate {chip_rate * 97 // 1000 * 10}.",
            err=True,
        )
