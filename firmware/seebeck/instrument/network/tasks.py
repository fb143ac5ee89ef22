"""Runs coroutines a step at a time, from the main loop.

With asyncio, sampling would be one task among many, and would wait behind all the others.
"""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Generator
    from typing import Any

    Work = Coroutine["Pause", None, None]


class Pause:
    """To be awaited. With a socket, it ends as soon as that is ready for `event`."""

    def __init__(self, ms: int, socket: object = None, event: int = 0) -> None:
        self.due_ticks_ms = time.ticks_add(time.ticks_ms(), ms)
        self.socket = socket
        self.event = event

    def __iter__(self) -> "Generator[Pause, None, None]":
        yield self

    __await__ = __iter__  # CPython's name for it


class Tasks:
    """The sockets that they wait for are registered with `poller`, on which the loop sleeps."""

    def __init__(self, poller: "Any") -> None:
        self._poller = poller
        self._waiting: list[tuple[Work, Pause]] = []

    def start(self, work: "Work") -> None:
        """Takes its first step now."""
        try:
            pause = work.send(None)
        except StopIteration:
            return
        self._waiting.append((work, pause))
        if pause.event:
            self._poller.register(pause.socket, pause.event)

    def wait_ms(self) -> int:
        """Until one can go on. At 0, that one is first in line for `step`."""
        ready = [event[0] for event in self._poller.ipoll(0)]
        now, wait_ms, waiting = time.ticks_ms(), IDLE_MS, self._waiting
        for at, (_, pause) in enumerate(waiting):
            wait_ms = min(wait_ms, time.ticks_diff(pause.due_ticks_ms, now))
            if wait_ms <= 0 or pause.socket in ready:
                waiting.insert(0, waiting.pop(at))
                return 0
        return wait_ms

    def step(self) -> None:
        self.start(self._take_first())

    def stop_all(self) -> None:
        while self._waiting:
            self._take_first().close()

    def _take_first(self) -> "Work":
        work, pause = self._waiting.pop(0)
        if pause.event:
            self._poller.unregister(pause.socket)
        return work
