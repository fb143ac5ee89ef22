"""`seebeck monitor`"""

import contextlib
import sys
from functools import partial
from pathlib import Path

import click

from seebeck_tools.commands._alerting import (
    alerting,
    bell_option,
    on_alarm_option,
    say_on_standard_error,
    stamped,
)
from seebeck_tools.commands._options import port_option


@click.command()
@port_option
@click.option("--every", type=click.FloatRange(0.1, 3600), default=1, help="Seconds.  [default: 1]")
@click.option("--count", type=click.IntRange(min=1), help="Stop after this many updates.")
@click.option("--log", "file", type=Path, metavar="FILE", help="Add every reading to this log.")
@on_alarm_option
@bell_option
def command(
    port: str | None,
    every: float,
    count: int | None,
    file: Path | None = None,
    on_alarm: str | None = None,
    bell: bool = True,
) -> None:
    """Watch every probe live, with a chart. Piped, it prints tab-separated lines.

    \b
    Examples:
      seebeck monitor
      seebeck monitor --log firing.csv --on-alarm 'notify-send "$SEEBECK_MESSAGE"'
    """
    from rich.console import Console

    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.log_file import LogFile
    from seebeck_tools.attached.monitor import View, cells, headings, live_display
    from seebeck_tools.attached.watching import Pace, Recorder, ask_repeatedly
    from seebeck_tools.terminal.screen import Screen

    with Screen() as screen, contextlib.ExitStack() as stack:
        link = stack.enter_context(Link(port))
        log = stack.enter_context(LogFile(file)) if file else None
        view, live = View(link, file), live_display(Console())
        is_live = sys.stdout.isatty()

        def redraw() -> None:
            screen.redraw(partial(live.update, view.render(*live.console.size), refresh=True))

        def say(words: str) -> None:
            if live.is_started:
                view.news.append(stamped(words))
                redraw()
            else:
                say_on_standard_error(screen, words)

        alerts = stack.enter_context(alerting(screen, link.unit, say, bell, on_alarm, is_live))
        updates = Recorder(link, log, say).updates() if log else ask_repeatedly(link, every)
        stack.enter_context(contextlib.closing(updates))
        if is_live:
            stack.enter_context(live)
            stack.callback(screen.catch_up)
        else:
            click.echo("\t".join(headings(link.unit)))
        pace, shown, is_away = Pace(every), 0, False
        with contextlib.suppress(KeyboardInterrupt):
            for states in updates:
                was_away, is_away = is_away, not states
                if pace.is_due() or is_away != was_away:
                    shown += 1
                    if is_live:
                        view.add(states)
                        redraw()
                    else:
                        lines = ["\t".join(cells(state)) for state in states]
                        text = "\n".join(lines) or "disconnected"
                        screen.show(partial(click.echo, text, err=not lines))
                alerts.notice(states)
                if shown == count:
                    break
