"""Calls a person to an alarm, a fault or a lost board."""

import math
import sys
import time
from collections.abc import Callable, Sequence
from datetime import datetime

from seebeck_tools.attached.alarm_command import AlarmCommand
from seebeck_tools.attached.follow import DISCONNECTED
from seebeck_tools.attached.probe_states import ProbeState
from seebeck_tools.reference import units

_RING_EVERY_S = 10
_LEAST_RING_GAP_S = 1
_BOARD = 0  # in place of a channel's number


def ring_terminal() -> None:
    """Never into a pipe or a file."""
    if terminal := next((each for each in (sys.stderr, sys.stdout) if each.isatty()), None):
        terminal.write("\a")
        terminal.flush()


class Alerts:
    """Each trouble is announced as it begins, and rung for as long as it lasts."""

    def __init__(
        self,
        unit: str,
        say: Callable[[str], None] | None,
        ring: Callable[[], None] | None,
        command: AlarmCommand | None,
    ) -> None:
        self._unit = unit
        self._say = say or (lambda words: None)
        self._ring = ring
        self._command = command
        self._troubles: dict[int, str | None] = {}
        self._rang_s = -math.inf
        self._owes_ring = False

    def notice(self, states: Sequence[ProbeState]) -> None:
        """Call this often. No states at all means that the board is away."""
        if self._changes(_BOARD, None if states else DISCONNECTED) and not states:
            self._raise(_BOARD, None, "The board is disconnected.")
        for channel, state in enumerate(states, 1):
            if state.status != "starting" and self._changes(channel, state.trouble):
                self._say(words := self._words(state))
                if state.trouble:
                    self._raise(channel, state, words)
        if self._command:
            self._command.poll()
        self._ring_if_due()

    def _changes(self, channel: int, trouble: str | None) -> bool:
        before, self._troubles[channel] = self._troubles.get(channel), trouble
        return trouble != before

    def _words(self, state: ProbeState) -> str:
        if state.status != "ok":
            return f"{state.name} has a fault: {state.status}."
        at = "" if state.value is None else f" at {state.value:z.1f} {units.symbol(self._unit)}"
        if state.trouble:
            return f"{state.name} has a {state.alarm} alarm{at}."
        return f"{state.name} is back to normal{at}."

    def _raise(self, channel: int, state: ProbeState | None, words: str) -> None:
        self._owes_ring = True
        if not self._command:
            return
        details = {
            "ALARM": state.alarm if state else DISCONNECTED,
            "STATUS": state.status if state else DISCONNECTED,
            "CHANNEL": str(channel) if state else "",
            "NAME": state.name if state else "",
            "TEMPERATURE": f"{state.value:z.3f}" if state and state.value is not None else "",
            "UNIT": self._unit,
            "TIME": datetime.now().astimezone().isoformat(timespec="seconds"),
            "MESSAGE": words,
        }
        environment = {f"SEEBECK_{name}": text for name, text in details.items()}
        self._command.run((channel, self._troubles[channel]), environment)

    def _ring_if_due(self) -> None:
        is_wanted = self._owes_ring or any(self._troubles.values())
        gap_s = _LEAST_RING_GAP_S if self._owes_ring else _RING_EVERY_S
        if self._ring and is_wanted and time.monotonic() - self._rang_s >= gap_s:
            self._ring()
            self._rang_s, self._owes_ring = time.monotonic(), False
