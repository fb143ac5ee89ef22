"""The CSV log: its columns, and adding rows to it."""

import csv
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from seebeck_tools.errors import UserError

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


def as_text(name: str) -> str:
    """A spreadsheet would take a name that starts with no letter for a formula, number or date."""
    return name if name[:1].isalpha() else "'" + name


class LogFile:
    """Every row is flushed, so a crash loses none."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            start, end = self._ends()
            if (
                start
                and start.removeprefix(b"\xef\xbb\xbf").splitlines()[0]
                != ",".join(COLUMNS).encode()
            ):
                raise UserError(
                    f"{path} is not a log as `seebeck log` writes it, so it is left alone. "
                    "Choose another name."
                )
            self._file = path.open("a", encoding="utf-8", newline="")
        except OSError as error:
            raise self._failure(error) from error
        self._writer = csv.DictWriter(self._file, COLUMNS, lineterminator="\n")
        if not start:
            self._write(dict(zip(COLUMNS, COLUMNS, strict=True)))
            return
        self._file.write("" if end == b"\n" else "\n")  # the last row may have been cut off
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
            raise self._failure(error) from error

    def _ends(self) -> tuple[bytes, bytes]:
        if not self._path.is_file() or not self._path.stat().st_size:
            return b"", b""
        with self._path.open("rb") as file:
            start = file.read(256)
            file.seek(-1, 2)
            return start, file.read()

    def _failure(self, error: OSError) -> UserError:
        return UserError(
            f"Cannot write {self._path}: {error.strerror}. Check the path and the disk."
        )
