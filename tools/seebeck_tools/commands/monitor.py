"""`seebeck monitor`"""

import contextlib
import sys
import time
from collections.abc import Generator
from itertools import islice
from typing import TYPE_CHECKING

import click

from seebeck_tools.commands._options import port_option

if TYPE_CHECKING:
    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.monitor import ProbeState


@click.command()
@port_option
@click.option("--every", type=click.FloatRange(0.1, 3600), default=1, help="Seconds.  [default: 1]")
@click.option("--count", type=click.IntRange(min=1), help="Stop after this many updates.")
def command(port: str | None, every: float, count: int | None) -> None:
    """Watch every probe live, with a chart. Piped, it prints tab-separated lines.

    \b
    Example:
      seebeck monitor
    """
    from rich.live import Live

    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.monitor import View

    link = Link(port)
    view = View(link)
    with (
        contextlib.closing(_updates(link, every)) as updates,
        contextlib.suppress(KeyboardInterrupt),
    ):
        if not sys.stdout.isatty():
            click.echo("\t".join(view.headings))
            for states in islice(updates, count):
                lines = ["\t".join(state.cells()) for state in states]
                click.echo("\n".join(lines) or "disconnected", err=not lines)
            return
        with Live(auto_refresh=False) as live:
            for states in islice(updates, count):
                view.add(states)
                live.update(view.render(*live.console.size), refresh=True)


def _updates(link: "Link", every_s: float) -> "Generator[list[ProbeState], None, None]":
    from seebeck_tools.attached.link import Disconnected, reconnect
    from seebeck_tools.attached.monitor import probe_states

    unit = link.unit  # the one in the headings
    while True:
        with link, contextlib.suppress(Disconnected):
            while True:
                due_s = time.monotonic() + every_s
                yield probe_states(link, unit)
                time.sleep(max(0, due_s - time.monotonic()))
        yield []
        while not (found := reconnect(link)):
            yield []
        link = found
