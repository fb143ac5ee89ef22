"""Turns segments back into entries, one at a time, on a board or on a computer."""

import json

from seebeck.compat import const
from seebeck.instrument.calendar import LATEST_UNIX_MS
from seebeck.instrument.outputs.log.layout import (
    ALARM_SHIFT,
    ALARMS,
    COLD_STEP_MILLICELSIUS,
    FORMAT,
    HAS_COLD,
    HAS_TEMPERATURE,
    STATUSES,
    STEP_MILLICELSIUS,
    WARNINGS_SHIFT,
    frames_in,
    signed_at,
    unsigned_at,
)

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.outputs.log.segments import Segment

_MOST_STORED = const(1_000_000_000)  # of any number in a header but its clock
_IN_A_TYPE = "abcdefghijklmnopqrstuvwxyz0123456789_"


class NewerFormat(Exception):
    pass


class Header:
    """What holds for the entries after it. `clock_ms` is the Unix time of their `board_ms` 0."""

    def __init__(self, body: bytes) -> None:
        held = json.loads(body)
        if held["format"] > FORMAT:
            raise NewerFormat
        self.run: int = _whole(held["run"], 0, _MOST_STORED)
        self.every_ms: int = 1000 * _whole(held["every_s"], 1, _MOST_STORED)
        self.period_ms: int = _whole(held["period_ms"], 0, _MOST_STORED)
        self.clock_ms: int | None = held["clock_ms"]
        self.channels: list[list[str]] = held["channels"]
        self.base: list[list[int]] = held["base"]
        if self.clock_ms is not None:
            _whole(self.clock_ms, 0, LATEST_UNIX_MS)
        if not 0 < len(self.base) == len(self.channels):
            raise ValueError
        for (name, type_name), (mean, state, cold) in zip(self.channels, self.base):
            if min(name.encode()) < ord(" ") or type_name.lower().strip(_IN_A_TYPE):
                raise ValueError
            for value in (mean, state, cold):
                _whole(value, -_MOST_STORED, _MOST_STORED)


def header_in(body: bytes) -> Header | None:
    """None for one that no board would write, though its check was right. Raises NewerFormat."""
    try:
        return Header(body)
    except (ValueError, TypeError, LookupError, AttributeError, RuntimeError):
        return None


def _whole(value: object, low: int, high: int) -> int:
    if type(value) is not int or not low <= value <= high:
        raise ValueError
    return value


class Entry:
    """One channel over the interval that begins at `board_ms`. Temperatures are in m°C.

    `status` is the first fault, if there was any. `mean`, `lowest` and `highest` are of the good
    readings, and None if there were none.
    """

    def __init__(self, header: Header, board_ms: int, channel: int, state: int) -> None:
        self.header = header
        self.board_ms = board_ms
        self.channel = channel
        self.name, self.type = header.channels[channel - 1]
        self.status = STATUSES[state & (1 << ALARM_SHIFT) - 1]
        self.alarm = ALARMS[(state & HAS_TEMPERATURE - 1) >> ALARM_SHIFT]
        self.warning_bits = state >> WARNINGS_SHIFT
        self.mean: int | None = None
        self.lowest: int | None = None
        self.highest: int | None = None
        self.cold: int | None = None


def note_clocks(segment: bytes, clocks: dict[int, int]) -> None:
    """Adds each run's first clock, which dates the entries from before it was set.

    Give it the segments from old to new. It raises as `entries_in` does.
    """
    for body, is_header in frames_in(segment):
        if is_header and (header := header_in(body)) and header.clock_ms is not None:
            clocks.setdefault(header.run, header.clock_ms)


def unix_ms(entry: Entry, clocks: dict[int, int]) -> int | None:
    """None if the clock was never set in that run."""
    clock_ms = entry.header.clock_ms or clocks.get(entry.header.run)
    return None if clock_ms is None else clock_ms + entry.board_ms


def gap_before(entry: Entry, reached_ms: int | None) -> str | None:
    """Why entries are lacking before this one, given how far its run had got."""
    if reached_ms is None:
        return "restarted"
    every_ms = entry.header.every_ms
    longest_step_ms = (entry.header.period_ms + every_ms - 1) // every_ms * every_ms
    return "missing" if entry.board_ms - reached_ms > longest_step_ms else None


def entries_in(segment: "bytes | Segment") -> "Iterator[Entry]":
    """Raises ValueError on reaching a frame that fails its check, and NewerFormat.

    From a frame that passes its check and yet makes no sense, it skips to the next header, and
    raises ValueError only at the end.
    """
    header, has_skipped = None, False
    for body, is_header in frames_in(segment):
        if is_header:
            header = header_in(body)
            latest = header.base[:] if header else []
        elif header:
            try:
                yield from _entries(body, header, latest)
            except (IndexError, ValueError):
                header = None
        has_skipped |= not header
    if has_skipped:
        raise ValueError("damaged")


def _entries(body: bytes, header: Header, latest: list[list[int]]) -> "Iterator[Entry]":
    """Keeps each channel's mean, state and cold junction up to date in `latest`."""
    number, at = unsigned_at(body, 0)
    while at < len(body):
        board_ms = _whole(number * header.every_ms, 0, LATEST_UNIX_MS)
        for index, (mean, state, cold) in enumerate(latest):
            change, at = signed_at(body, at)
            mean += change
            below, at = unsigned_at(body, at)
            above, at = unsigned_at(body, at)
            if below & 1:
                state, at = unsigned_at(body, at)
            if above & 1:
                change, at = signed_at(body, at)
                cold += change
            latest[index] = [mean, state, cold]
            if not state:  # the channel had no reading
                continue
            entry = Entry(header, board_ms, index + 1, state)
            if state & HAS_TEMPERATURE:
                entry.mean = mean * STEP_MILLICELSIUS
                entry.lowest = (mean - below // 2) * STEP_MILLICELSIUS
                entry.highest = (mean + above // 2) * STEP_MILLICELSIUS
            if state & HAS_COLD:
                entry.cold = cold * COLD_STEP_MILLICELSIUS
            yield entry
        number += 1
