"""The loops behind `monitor` and `log`.

Each gives every probe's state, or none while the board is away, about once a second or more often.
"""

import contextlib
import math
import time
from collections.abc import Callable, Generator, Iterator
from typing import Any

from seebeck_tools.attached.follow import DISCONNECTED, RECONNECTED, readings, through_outages
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.log_file import LogFile
from seebeck_tools.attached.probe_states import ProbeState, Tally, has_hourly_rate, probe_states

Updates = Generator[list[ProbeState], None, None]
_LONGEST_WAIT_S = 1  # or an alarm would wait for the next update


def ask_repeatedly(link: Link, every_s: float) -> Updates:
    """In the unit that the board has now."""
    step_s = every_s / math.ceil(every_s / _LONGEST_WAIT_S)  # so that some fall on the updates

    def poll(present: Link) -> Iterator[list[ProbeState]]:
        is_hourly = has_hourly_rate(present)
        due_s = time.monotonic()
        while True:
            yield probe_states(present, link.unit, is_hourly)
            due_s = max(due_s + step_s, time.monotonic())
            time.sleep(max(0, due_s - time.monotonic()))

    with contextlib.closing(through_outages(link, poll)) as events:
        for event in events:
            if event != RECONNECTED:
                yield event if isinstance(event, list) else []


class Recorder:
    """Adds every reading to a log. An update follows each, so none of their alarms is missed."""

    def __init__(self, link: Link, log: LogFile, say: Callable[[str], None]) -> None:
        self._link = link
        self._log = log
        self._say = say
        self.count = 0

    def updates(self) -> Updates:
        states: list[ProbeState] = []
        with contextlib.closing(through_outages(self._link, self._listen)) as events:
            for event in events:
                if isinstance(event, Tally):
                    tally, states = event, event.states
                elif isinstance(event, dict):
                    self._log.add(event)
                    self.count += 1
                    tally.add(event)
                elif event:
                    if event == DISCONNECTED:
                        self._log.add_gap(event)
                        states = []
                    self._say(event)
                if event != RECONNECTED:
                    yield list(states)

    def _listen(self, present: Link) -> Iterator[Tally | dict[str, Any] | str | None]:
        yield Tally(present, self._link.unit)
        yield from readings(present)


class Pace:
    """Picks updates at even intervals, from a loop that comes round at any."""

    def __init__(self, every_s: float) -> None:
        self._every_s = every_s
        self._due_s = -math.inf

    def is_due(self) -> bool:
        now_s = time.monotonic()
        if now_s < self._due_s - min(self._every_s, _LONGEST_WAIT_S) / 2:
            return False
        is_behind = now_s >= self._due_s + self._every_s
        self._due_s = (now_s if is_behind else self._due_s) + self._every_s
        return True
