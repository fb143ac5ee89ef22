"""`seebeck log`"""

import contextlib
import math
import sys
import time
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

_REDRAW_S = 0.25


@click.command()
@click.argument("file", type=Path)
@port_option
@click.option("--count", type=click.IntRange(min=1), help="Stop after this many readings.")
@click.option("--seconds", type=click.FloatRange(min=0), help="Stop after this long.")
@on_alarm_option
@bell_option
def command(
    file: Path,
    port: str | None,
    count: int | None,
    seconds: float | None,
    on_alarm: str | None = None,
    bell: bool = True,
) -> None:
    """Add every reading to a CSV FILE, until Ctrl-C.

    If the board is unplugged or resets, a row marks the gap and logging goes on when it is back.

    \b
    Example:
      seebeck log firing.csv
    """
    from rich.console import Console
    from rich.text import Text

    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.log_file import LogFile
    from seebeck_tools.attached.monitor import live_display, live_line
    from seebeck_tools.attached.watching import Pace, Recorder
    from seebeck_tools.terminal.screen import Screen

    screen, live = Screen(), live_display(Console(stderr=True), transient=True)

    def say(words: str) -> None:
        if live.is_started:
            screen.show(partial(live.console.print, Text(stamped(words))))
        else:
            say_on_standard_error(screen, words)

    with screen, contextlib.ExitStack() as stack:
        link = stack.enter_context(Link(port))
        recorder = Recorder(link, stack.enter_context(LogFile(file)), say)
        alerts = stack.enter_context(alerting(screen, link.unit, say, bell, on_alarm))
        updates = stack.enter_context(contextlib.closing(recorder.updates()))
        click.echo(f"Logging {link.port} to {file}. Ctrl-C stops.", err=True)
        if sys.stderr.isatty():
            stack.enter_context(live)
            stack.callback(screen.catch_up)
        pace = Pace(_REDRAW_S)
        deadline_s = time.monotonic() + (math.inf if seconds is None else seconds)
        with contextlib.suppress(KeyboardInterrupt):
            for states in updates:
                alerts.notice(states)
                if live.is_started and pace.is_due():
                    line = live_line(states, link.unit, recorder.count)
                    screen.redraw(partial(live.update, line, refresh=True))
                if recorder.count == count or time.monotonic() >= deadline_s:
                    break
    click.echo(f"{recorder.count} readings logged.", err=True)
