"""Fetches the log that a board keeps, as rows of the CSV log."""

import base64
import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any

from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.outputs.log.layout import frames_in
from seebeck.instrument.outputs.log.reader import (
    Entry,
    NewerFormat,
    entries_in,
    gap_before,
    note_clocks,
    unix_ms,
)
from seebeck.reading import OK, warning_names
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.log_file import Latest, as_text
from seebeck_tools.errors import UserError

_EPOCH = datetime.fromtimestamp(0, UTC)
_UNREADABLE = "unreadable"


@dataclass
class Download:
    """`latest` says what the file holds already."""

    latest: Latest
    entries: int = 0
    undated_entries: int = 0
    _segments: dict[int, bytes] = field(default_factory=dict)  # by number
    _damaged: set[int] = field(default_factory=set)

    @property
    def damaged_segments(self) -> int:
        return len(self._damaged)

    def fetch(self, link: Link, track: Callable[[Sequence[int]], Iterable[int]] = iter) -> None:
        """Goes back from the newest segment, as far as one whose start the file has."""
        span = link.ask("LOG:SEGM?")
        if span == _UNREADABLE:
            raise UserError("The board cannot read its flash. Reset it, and try again.")
        first, last = map(int, span.split(","))
        for number in track(range(last, first - 1, -1)):
            # The damage may have been done on the way.
            segment, is_whole = _segment(link, number)
            if not is_whole:
                segment, is_whole = _segment(link, number)
            if not is_whole:
                self._damaged.add(number)
            self._segments[number] = segment
            with self._as_far_as_it_reads(number):
                opening = next(entries_in(segment), None)
                if opening and not self._is_new(opening):
                    break

    def rows(self, unit: str) -> Iterator[dict[str, Any]]:
        """The new entries, with a row that marks each gap."""
        clocks: dict[int, int] = {}
        segments = sorted(self._segments.items())
        for number, segment in segments:
            with self._as_far_as_it_reads(number):
                note_clocks(segment, clocks)
        reached_ms: dict[int, int] = {}
        for (run, _), board_ms in self.latest.board_ms.items():
            reached_ms[run] = max(board_ms, reached_ms.get(run, 0))
        follows_rows = self.latest.has_rows
        for number, segment in segments:
            with self._as_far_as_it_reads(number):
                for entry in filter(self._is_new, entries_in(segment)):
                    run, moment_ms = entry.header.run, unix_ms(entry, clocks)
                    row = _row(entry, moment_ms, unit)
                    if follows_rows and (cause := gap_before(entry, reached_ms.get(run))):
                        yield _gap_row(row, cause)
                    yield row
                    reached_ms[run], follows_rows = entry.board_ms, True
                    self.entries += 1
                    self.undated_entries += moment_ms is None

    @contextlib.contextmanager
    def _as_far_as_it_reads(self, number: int) -> Iterator[None]:
        try:
            yield
        except NewerFormat as error:
            raise UserError("The board's log is from a newer release. Upgrade Seebeck.") from error
        except ValueError:
            self._damaged.add(number)

    def _is_new(self, entry: Entry) -> bool:
        return entry.board_ms > self.latest.board_ms.get((entry.header.run, entry.channel), -1)


def _segment(link: Link, number: int) -> tuple[bytes, bool]:
    """With whether it is whole."""
    answer, segment = link.ask(f"LOG:DATA? {number}"), b""
    with contextlib.suppress(ValueError):
        if answer != _UNREADABLE:
            segment = base64.b64decode(answer, validate=True)
            list(frames_in(segment))
            return segment, True
    return segment, False


def _gap_row(next_row: dict[str, Any], cause: str) -> dict[str, Any]:
    return {key: next_row[key] for key in ("time", "board_ms", "run")} | {"status": cause}


def _row(entry: Entry, moment_ms: int | None, unit: str) -> dict[str, Any]:
    def degrees(millicelsius: int | None) -> str:
        return "" if millicelsius is None else f"{from_millicelsius(millicelsius, unit) / 1000:.3f}"

    return {
        "time": "" if moment_ms is None else _local_time(moment_ms),
        "channel": entry.channel,
        "name": as_text(entry.name),
        "type": entry.type,
        "temperature": degrees(entry.mean if entry.status == OK else None),
        "unit": unit,
        "cold": degrees(entry.cold),
        "status": entry.status,
        "alarm": entry.alarm,
        "warnings": " ".join(warning_names(entry.warning_bits)),
        "board_ms": entry.board_ms,
        "mean": degrees(entry.mean),
        "lowest": degrees(entry.lowest),
        "highest": degrees(entry.highest),
        "run": entry.header.run,
    }


def _local_time(moment_ms: int) -> str:
    moment = _EPOCH + timedelta(milliseconds=moment_ms)
    return moment.astimezone().isoformat(timespec="milliseconds")
