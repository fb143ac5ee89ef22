"""The CSV file of a capture: its columns, and adding rows to it."""

import contextlib
import csv
import io
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Self

from seebeck_tools.attached.capture_lines import Sample
from seebeck_tools.attached.log_file import as_text
from seebeck_tools.errors import UserError
from seebeck_tools.reference import units

FORMAT = 1
COLUMNS = (
    "time_s",
    "temperature",
    "status",
    "unit",
    "cold",
    "warnings",
    "channel",
    "name",
    "type",
    "capture_format",
)


def refuse_to_replace(path: Path) -> None:
    if path.is_file():
        raise UserError(f"{path} exists. Choose another name, or add --force to replace it.")


class CaptureFile:
    """Rows go to the system whole and at once, so nothing that ends the program can cut one."""

    def __init__(self, path: Path, channel: int, name: str, letter: str, unit: str) -> None:
        self._path = path
        self._unit = unit
        self._ending = (channel, as_text(name), letter, FORMAT)
        self._whole_bytes = 0
        self.counts: Counter[str] = Counter()
        try:
            self._file = path.open("wb", buffering=0)
        except OSError as error:
            raise self._failure(error) from error
        self._write([COLUMNS])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._file.close()

    def add(self, samples: Sequence[Sample]) -> None:
        self._write(map(self._row, samples))
        self.counts.update(sample.status for sample in samples)

    def _row(self, sample: Sample) -> tuple[object, ...]:
        hot, cold = (
            "" if celsius is None else f"{units.from_celsius(celsius, self._unit):.3f}"
            for celsius in (sample.celsius, sample.cold_celsius)
        )
        time_s = f"{sample.time_s:.6f}"
        return time_s, hot, sample.status, self._unit, cold, sample.warnings, *self._ending

    def _write(self, rows: Iterable[Sequence[object]]) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(rows)
        data, written = text.getvalue().encode(), 0
        try:
            while written < len(data):
                written += self._file.write(data[written:])
        except OSError as error:
            with contextlib.suppress(OSError):
                self._file.truncate(self._whole_bytes)
            raise self._failure(error) from error
        self._whole_bytes += written

    def _failure(self, error: OSError) -> UserError:
        return UserError(
            f"Cannot write {self._path}: {error.strerror}. Check the path and the disk."
        )
