"""Reads a log, a capture or a board's own CSV stream into arrays, a column at a time."""

import contextlib
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from itertools import compress, islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seebeck_tools.attached import capture_file, log_file
from seebeck_tools.convert.table.rows import pattern_of
from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import Table, folded, number_in
from seebeck_tools.reference import units

Column = NDArray[Any]
Cells = Sequence[str]
NO_CHANNEL = -1  # in a row that marks a gap
_NEEDED = ("channel", "name", "temperature", "unit", "status")
_UNITS = ("C", "F", "K")
_STAMP = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?(?P<offset>[-+]\d\d:\d\d)")
_MOST_DEGREES = 1e9  # more is a garbled cell, and could overflow
_BATCH_ROWS = 500  # few enough to be freed before Python's collector looks at them


@dataclass
class Rows:
    """NaN stands where a row has no such figure.

    `columns` has `clock_s` (Unix time), `board_s`, `run`, `celsius`, `lowest` and `highest`; and
    `channel`, `status` and `alarm`, each an index into `words`.
    """

    columns: dict[str, Column] = field(default_factory=dict)
    words: list[str] = field(default_factory=list)
    names: dict[int, str] = field(default_factory=dict)  # by channel
    unit: str | None = None
    zone: tzinfo | None = None
    is_capture: bool = False
    unreadable: int = 0


def read_rows(path: Path) -> Rows:
    def key_column(row: list[str]) -> int | None:
        names = [folded(cell) for cell in row]
        return names.index("temperature") if set(_NEEDED) <= set(names) else None

    with Table(path, key_column) as table:
        headings = [folded(heading) for heading in table.header]
        if not {"time", "time_ms", "time_s"} & set(headings):
            raise UserError(
                f"{path} is not a log. It needs the columns time, {', '.join(_NEEDED)}."
            )
        reader, lines = _Reader(headings), table.rows()
        batches = list(map(reader.read, iter(lambda: list(islice(lines, _BATCH_ROWS)), [])))
    rows = reader.rows
    if not rows.names:
        raise UserError(f"{path} holds no readings with times like 2026-01-31T14:05:09. Check it.")
    rows.columns = {key: np.concatenate([batch[key] for batch in batches]) for key in batches[0]}
    return rows


class _Lookup(dict[str, float]):
    """For a column with few different cells: each is worked out once."""

    def __init__(self, meaning: Callable[[str], float]) -> None:
        self._meaning = meaning

    def __missing__(self, cell: str) -> float:
        self[cell] = meaning = self._meaning(cell.strip())
        return meaning

    def column(self, cells: Cells, kind: type = np.int32) -> Column:
        return np.fromiter(map(self.__getitem__, cells), kind, len(cells))


class _Reader:
    def __init__(self, headings: list[str]) -> None:
        self._headings = headings
        self.rows = Rows(is_capture="time_s" in headings and "time" not in headings)
        self._indexes: dict[str, int] = {}
        self._words = _Lookup(lambda cell: self._index(cell.lower()))
        self._channels = _Lookup(
            lambda cell: self._index(f"{number_in(cell):g}") if cell else NO_CHANNEL
        )
        self._units = _Lookup(lambda cell: (*_UNITS, cell.upper()).index(cell.upper()))
        self._few_numbers = _Lookup(number_in)

    def read(self, batch: list[list[str]]) -> dict[str, Column]:
        cells: dict[str, Cells] = dict(zip(self._headings, zip(*batch, strict=False), strict=False))
        channel, unit = self._channels.column(cells["channel"]), self._units.column(cells["unit"])
        columns = self._times(cells) | {
            "channel": channel,
            "status": self._words.column(cells["status"]),
            "alarm": self._words.column(cells.get("alarm", [""] * len(batch))),
        }
        for key in ("temperature", "lowest", "highest"):
            values = _numbers(cells[key]) if key in cells else np.full(len(batch), math.nan)
            values[np.abs(values) > _MOST_DEGREES] = math.nan
            for index in (1, 2):
                if (is_in_unit := unit == index).any():
                    values[is_in_unit] = units.to_celsius(values[is_in_unit], _UNITS[index])
            columns[key] = values
        celsius = columns["celsius"] = columns.pop("temperature")
        celsius[columns["status"] != self._index("ok")] = math.nan

        is_whole = np.fromiter(map(len, batch), int, len(batch)) == len(self._headings)
        has_time = ~(np.isnan(columns["clock_s"]) & np.isnan(columns["board_s"]))
        self._refuse_newer(cells, has_time.tolist())  # a spreadsheet's row of totals has no time
        is_reading = has_time & (channel != NO_CHANNEL) & is_whole & (unit < len(_UNITS))
        is_kept = is_reading | has_time & (channel == NO_CHANNEL)
        blanks = np.flatnonzero(is_reading & np.isnan(celsius)).tolist()
        self.rows.unreadable += sum(bool(cells["temperature"][at].strip()) for at in blanks)
        self.rows.unreadable += int((~is_kept).sum())
        if len(readings := np.flatnonzero(is_reading)):
            self.rows.unit = self.rows.unit or _UNITS[unit[readings[0]]]
            latest = dict(zip(channel[readings].tolist(), readings.tolist(), strict=True))
            for number, at in latest.items():
                self.rows.names[number] = cells["name"][at].strip().removeprefix("'")
        return {key: column[is_kept] for key, column in columns.items()}

    def _index(self, word: str) -> int:
        if word not in self._indexes:
            self._indexes[word] = len(self.rows.words)
            self.rows.words.append(word)
        return self._indexes[word]

    def _refuse_newer(self, cells: dict[str, Cells], has_time: list[bool]) -> None:
        for kind, known in (("log", log_file.FORMAT), ("capture", capture_file.FORMAT)):
            versions = set(compress(cells.get(f"{kind}_format", ()), has_time))
            if any(self._few_numbers[cell] > known for cell in versions):
                raise UserError(f"That {kind} is from a newer release. Upgrade Seebeck.")

    def _times(self, cells: dict[str, Cells]) -> dict[str, Column]:
        clock_s, board_s, run = np.full((3, len(cells["channel"])), math.nan)
        if "time" not in cells:
            is_capture = self.rows.is_capture
            board_s = _numbers(cells["time_s"]) if is_capture else _counts(cells["time_ms"]) / 1000
        else:
            clock_s = self._clock_seconds(cells["time"])
            if "run" in cells and "board_ms" in cells:  # downloaded, and so perhaps with no date
                run = self._few_numbers.column(cells["run"], float)
                for at in np.flatnonzero(np.isnan(clock_s) & ~np.isnan(run)).tolist():
                    if not cells["time"][at].strip():
                        board_s[at] = _count(cells["board_ms"][at]) / 1000
        return {"clock_s": clock_s, "board_s": board_s, "run": run}

    def _clock_seconds(self, cells: Cells) -> Column:
        """The quick way serves times as `log` writes them, while their offset stays the same."""
        stamp, text = _STAMP.fullmatch(cells[0]), "|".join((*cells, ""))
        if stamp and pattern_of(text) == pattern_of(f"{cells[0]}|") * len(cells):
            local_times = text.split(stamp["offset"] + "|")[:-1]
            if len(local_times) == len(cells):
                with contextlib.suppress(ValueError):
                    local_ms = np.array(local_times, "datetime64[ms]").astype(np.int64)
                    first_ms = round(1000 * self._clock_second(cells[0]))
                    return np.asarray((local_ms - local_ms[0] + first_ms) / 1000)
        return np.fromiter(map(self._clock_second, cells), float, len(cells))

    def _clock_second(self, cell: str) -> float:
        try:
            moment = datetime.fromisoformat(cell.strip().upper())
            self.rows.zone = self.rows.zone or moment.tzinfo or moment.astimezone().tzinfo
            return moment.timestamp()
        except (ValueError, OverflowError, OSError):
            return math.nan


def _numbers(cells: Cells) -> Column:
    """The quick way serves plain numbers, with a decimal point or a decimal comma."""
    with contextlib.suppress(ValueError):
        text = "|".join(cells).replace(",", ".")
        plain = [float(cell) if cell else math.nan for cell in text.split("|")]
        if len(plain) == len(cells) and text.isascii() and "_" not in text:
            return np.where(np.isfinite(values := np.array(plain)), values, math.nan)
    return np.fromiter(map(number_in, cells), float, len(cells))


def _counts(cells: Cells) -> Column:
    with contextlib.suppress(ValueError, OverflowError):
        return np.fromiter(map(int, cells), float, len(cells))
    return np.fromiter(map(_count, cells), float, len(cells))


def _count(cell: str) -> float:
    """In a whole number, 1,000 and 1.000 are both a thousand."""
    return number_in(cell, {",": ".", ".": ","}.get(cell.strip()[-4:-3]))
