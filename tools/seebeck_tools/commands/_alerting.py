"""What `monitor` and `log` share: the bell, and `--on-alarm`."""

import contextlib
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from seebeck_tools.attached.alerts import Alerts
    from seebeck_tools.terminal.screen import Screen

Say = Callable[[str], None]

on_alarm_option = click.option(
    "--on-alarm",
    metavar="COMMAND",
    help="A shell command to run at each alarm or fault. SEEBECK_MESSAGE, and other variables in "
    "its environment, give the details.",
)
bell_option = click.option(
    "--bell/--no-bell", default=True, help="Ring at an alarm or a fault.  [default: bell]"
)


def stamped(words: str) -> str:
    return f"{time.strftime('%X')} {words}"


def say_on_standard_error(screen: "Screen", words: str) -> None:
    screen.show(partial(click.echo, stamped(words), err=True))


@contextlib.contextmanager
def alerting(
    screen: "Screen",
    unit: str,
    say: Say,
    bell: bool,
    on_alarm: str | None,
    says_troubles: bool = True,
) -> Iterator["Alerts"]:
    from seebeck_tools.attached.alarm_command import AlarmCommand
    from seebeck_tools.attached.alerts import Alerts, ring_terminal

    command = AlarmCommand(on_alarm, say) if on_alarm else None
    ring = partial(screen.show, ring_terminal) if bell else None
    try:
        yield Alerts(unit, say if says_troubles else None, ring, command)
    finally:
        if command:
            with contextlib.suppress(KeyboardInterrupt):
                command.close()
