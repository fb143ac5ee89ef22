"""The CSV log: its columns, and adding rows to it."""

import csv
import math
import re
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Self, TextIO

from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import number_in
from seebeck_tools.files.drafts import draft_of

FORMAT = 1
COLUMNS = (
    "time",
    "channel",
    "name",
    "type",
    "temperature",
    "unit",
    "cold",
    "status",
    "alarm",
    "warnings",
    "board_ms",
    "log_format",
)
# What an entry of a board's own log has besides. A file gains these at its first download.
ENTRY_COLUMNS = ("mean", "lowest", "highest", "run")
_ALL_COLUMNS = COLUMNS + ENTRY_COLUMNS
_CELL = r'(?:"[^"]*+"?)*+[^,]*+'
_OWN_CELLS = re.compile(rf"{_CELL}(?:,{_CELL}){{,{len(COLUMNS) - 1}}}")


def as_text(name: str) -> str:
    """A spreadsheet would take a name that starts with no letter for a formula, number or date."""
    return name if name[:1].isalpha() else "'" + name


class LogFile:
    """Every row is flushed, so a crash loses none."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            columns = _columns_of(path)
            self._file = _opened_to_add(path, columns, COLUMNS)
            self._file.flush()
        except OSError as error:
            raise _failure(path, error) from error
        self._writer = csv.DictWriter(self._file, columns or COLUMNS, lineterminator="\n")
        if columns:
            self.add_gap("resumed")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def add(self, reading: Mapping[str, Any]) -> None:
        row = {column: reading[column] for column in COLUMNS if column in reading}
        row |= {
            key: f"{reading[key]:.3f}" for key in ("temperature", "cold") if row[key] is not None
        }
        words = {"name": as_text(reading["name"]), "warnings": " ".join(reading["warnings"])}
        self._stamp(row | words | {"board_ms": reading["time_ms"]})

    def add_gap(self, cause: str) -> None:
        """A row with no channel: readings may be missing here."""
        self._stamp({"status": cause})

    def _stamp(self, row: dict[str, Any]) -> None:
        now = datetime.now().astimezone().isoformat(timespec="milliseconds")
        self._write(row | {"time": now, "log_format": FORMAT})

    def _write(self, row: dict[str, Any]) -> None:
        try:
            self._writer.writerow(row)
            self._file.flush()
        except OSError as error:
            raise _failure(self._path, error) from error


@dataclass
class Latest:
    """How far a file's downloaded entries go."""

    has_rows: bool = False
    board_ms: dict[tuple[int, int], int] = field(default_factory=dict)  # by run and channel


def latest_in(path: Path) -> Latest:
    latest = Latest()
    try:
        if not (columns := _columns_of(path)):
            return latest
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            next(file)
            for line in file:
                _note(latest, columns, line)
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    return latest


def add_entries(path: Path, rows: Iterable[Mapping[str, Any]]) -> None:
    """If this is cut short, the next download goes on from the last whole row."""
    try:
        if (columns := _columns_of(path)) == COLUMNS:
            _widen(path.resolve())
        with _opened_to_add(path, columns, _ALL_COLUMNS) as file:
            writer = csv.DictWriter(file, _ALL_COLUMNS, lineterminator="\n")
            writer.writerows({**row, "log_format": FORMAT} for row in rows)
    except OSError as error:
        raise _failure(path, error) from error


def _note(latest: Latest, columns: tuple[str, ...], line: str) -> None:
    """Each line is read alone, so that one cut off within quotes cannot swallow the next."""
    try:
        row = dict(zip(columns, next(csv.reader([line.strip()])), strict=False))
    except csv.Error:
        return
    latest.has_rows |= any(row.values())
    version, run, channel, board_ms = (
        number_in(row.get(key, ""), ".") for key in ("log_format", "run", "channel", "board_ms")
    )
    if version > FORMAT:
        raise UserError("That log is from a newer release. Upgrade Seebeck.")
    if not (row.get("run") and row["channel"]):
        return
    if math.isnan(run + channel + board_ms):
        raise UserError(
            f"In the row {line.strip()[:40]}..., channel, board_ms or run is not a number, so "
            "there is no telling what is new. Mend it, or choose another name."
        )
    key = int(run), int(channel)
    latest.board_ms[key] = max(int(board_ms), latest.board_ms.get(key, 0))


def _columns_of(path: Path) -> tuple[str, ...]:
    """None at all, for a file that is yet to be begun."""
    if not path.is_file() or not path.stat().st_size:
        return ()
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        columns = tuple(file.readline(256).rstrip("\n").split(","))
    if columns not in (COLUMNS, _ALL_COLUMNS):
        raise UserError(
            f"{path} is not a log as `seebeck log` writes it, so it is left alone. "
            "Choose another name."
        )
    return columns


def _opened_to_add(path: Path, columns: tuple[str, ...], if_new: tuple[str, ...]) -> TextIO:
    start = ",".join(if_new) + "\n"
    if columns:
        with path.open("rb") as old:
            old.seek(-1, 2)
            start = "" if old.read() == b"\n" else "\n"  # the last row may have been cut off
    file = path.open("a", encoding="utf-8", newline="")
    file.write(start)
    return file


def _widen(path: Path) -> None:
    """Adds ENTRY_COLUMNS, empty, before any cells of the user's. It changes no other byte."""
    with draft_of(path) as draft:
        # Latin-1 passes any bytes through.
        with (
            path.open(encoding="latin-1", newline="") as old,
            draft.open("w", encoding="latin-1", newline="") as new,
        ):
            addition = "," + ",".join(ENTRY_COLUMNS)
            for line in old:
                row = _OWN_CELLS.findall(line.rstrip("\r\n"))[0]
                new.write(row + addition + line[len(row) :] if row else line)
                addition = "," * len(ENTRY_COLUMNS)
        shutil.copymode(path, draft)


def _failure(path: Path, error: OSError) -> UserError:
    return UserError(f"Cannot write {path}: {error.strerror}. Check the path and the disk.")
