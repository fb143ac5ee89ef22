"""`seebeck log`"""

import contextlib
import math
import time
from pathlib import Path

import click

from seebeck_tools.commands._options import port_option


@click.command()
@click.argument("file", type=Path)
@port_option
@click.option("--count", type=click.IntRange(min=1), help="Stop after this many readings.")
@click.option("--seconds", type=click.FloatRange(min=0), help="Stop after this long.")
def command(file: Path, port: str | None, count: int | None, seconds: float | None) -> None:
    """Add every reading to a CSV FILE, until Ctrl-C.

    If the board is unplugged or resets, a row marks the gap and logging goes on when it is back.

    \b
    Example:
      seebeck log firing.csv
    """
    from seebeck_tools.attached.follow import follow
    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.log_file import LogFile

    logged = 0
    with Link(port) as link, LogFile(file) as log, contextlib.closing(follow(link)) as events:
        click.echo(f"Logging {link.port} to {file}. Ctrl-C stops.", err=True)
        deadline_s = time.monotonic() + (math.inf if seconds is None else seconds)
        with contextlib.suppress(KeyboardInterrupt):
            for event in events:
                if isinstance(event, dict):
                    log.add(event)
                    logged += 1
                elif event:
                    click.echo(f"{time.strftime('%X')} {event}", err=True)
                    if event == "disconnected":
                        log.add_gap(event)
                if logged == count or time.monotonic() >= deadline_s:
                    break
    click.echo(f"{logged} readings logged.", err=True)
