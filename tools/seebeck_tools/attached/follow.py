"""Follows a board's readings through unplugging and resets."""

import contextlib
import json
import time
from collections.abc import Callable, Generator, Iterator
from typing import Any, TypeVar

from seebeck_tools.attached.link import Disconnected, Link, reconnect

Event = TypeVar("Event")
DISCONNECTED, RECONNECTED = "disconnected", "reconnected"
_SILENCE_S = 5  # beyond two periods


def through_outages(
    link: Link, watch: Callable[[Link], Iterator[Event]]
) -> Generator[Event | str | None, None, None]:
    """What `watch` yields; and when it ends or loses the board, the same again once that is back.

    Between the two come DISCONNECTED, None for each try that fails, and RECONNECTED.
    """
    while True:
        with link, contextlib.suppress(Disconnected):
            yield from watch(link)
        yield DISCONNECTED
        while not (found := reconnect(link)):
            yield None
        link = found
        yield RECONNECTED


def readings(link: Link) -> Iterator[dict[str, Any] | str | None]:
    """Each reading, None while it waits, and any news in words.

    Ends when the board has reset: it then falls silent, changes format or counts from zero.
    """
    yield from (words for _, words in link.earlier_errors)
    patience_s = 2 * min(period or 0 for period in link.numbers("SAMP:TIM?")) + _SILENCE_S
    patience_s += link.extra_patience_s
    link.stream_json()
    latest_ms: dict[int, int] = {}
    heard_s = time.monotonic()
    while time.monotonic() - heard_s < patience_s:
        line = link.receive(0.2)
        if line is None or line.startswith("#"):
            yield line and line.lstrip("# ")
            continue
        try:
            reading = json.loads(line)
            if reading["time_ms"] < latest_ms.get(reading["channel"], 0):
                return
        except (ValueError, KeyError, TypeError):
            return
        latest_ms[reading["channel"]], heard_s = reading["time_ms"], time.monotonic()
        yield reading
