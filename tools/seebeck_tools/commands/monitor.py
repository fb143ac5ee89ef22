"""`seebeck monitor`"""

import contextlib
import sys
from itertools import islice

import click

from seebeck_tools.commands._options import port_option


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
    from seebeck_tools.attached.monitor import View, watch

    with (
        Link(port) as link,
        contextlib.closing(watch(link, every)) as updates,
        contextlib.suppress(KeyboardInterrupt),
    ):
        view = View(link)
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
