"""Reads numbers, and tables whose headings are known, as spreadsheets really save them."""

import contextlib
import csv
import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path

from seebeck_tools.errors import UserError
from seebeck_tools.files.textfile import decoded, open_binary

_SAMPLE_LINES = 200
_MOST_LINE_CHARACTERS = 65_536
_DELIMITERS = ",;\t|"
_MINUS_SIGNS = str.maketrans("−–‒－", "----")
_GROUPED = re.compile(
    r"[-+]?\d{1,3}(?P<mark>[.,\s'’])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))[.,]\d*)?"
)
_ODD_SIGN = re.compile(r"(?P<padded>[-+])\s+(?P<after>.+)|\((?P<inside>.+)\)|(?P<before>.+)-")
_NUMBER = re.compile(r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


def folded(text: str) -> str:
    """For comparing headings: no case, no stray spaces, and one spelling of µ."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("μ", "u").split())


def number_in(cell: str, decimal: str | None = None) -> float:
    """NaN if it holds none. With no `decimal` mark named, a lone point or comma is one."""
    text = cell.strip().translate(_MINUS_SIGNS)
    if grouped := _GROUPED.fullmatch(text):
        mark = grouped["mark"]
        is_alone = len(re.findall("[.,]", text)) == 1
        if mark not in ".," or (decimal != mark if decimal else not is_alone):
            text = text.replace(mark, "")
    if not _NUMBER.fullmatch(text) or (decimal and ".,".replace(decimal, "") in text):
        return math.nan
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else math.nan


def reading_in(cell: str, decimal: str | None = None) -> float:
    """Likewise, but it also takes a logger's `+  3.554`, and `(3.554)` and `3.554-` as negative."""
    text = cell.strip().translate(_MINUS_SIGNS)
    if odd := _ODD_SIGN.fullmatch(text):
        text = (odd["padded"] or "-") + (odd["after"] or odd["inside"] or odd["before"])
    return number_in(text, decimal)


class Table:
    """`key_column` picks a column of numbers from a row that is the header, else gives None."""

    def __init__(self, path: Path, key_column: Callable[[list[str]], int | None]) -> None:
        self._path = path
        self._text = decoded(open_binary(path), str(path))
        lines = self._lines()
        sample = list(islice(lines, _SAMPLE_LINES))
        layouts = (_layout(sample, delimiter, key_column) for delimiter in _DELIMITERS)
        _, delimiter, self._header_index, self.header = max(layouts, key=lambda each: each[0])
        below = sample[self._header_index + 1 :]
        self._reader = csv.reader(
            chain(below, lines), delimiter=delimiter, skipinitialspace=True, strict=True
        )

    def __enter__(self) -> "Table":
        return self

    def __exit__(self, *exception: object) -> None:
        self._text.close()

    def rows(self) -> Iterator[list[str]]:
        """All but the empty ones. A short row is filled out; a long one stays long."""
        width, whole_lines = len(self.header), 0
        try:
            for row in self._reader:
                whole_lines = self._reader.line_num
                if len(row) != width:
                    row = _trimmed(row)
                    row += [""] * (width - len(row))
                if row[0].strip() or any(map(str.strip, row)):
                    yield row
        except csv.Error as error:
            line_number = self._header_index + 1 + whole_lines + 1
            raise UserError(
                f"{self._path}, line {line_number}: {error}. Mend the quotes there."
            ) from error

    def _lines(self) -> Iterator[str]:
        while line := self._text.readline(_MOST_LINE_CHARACTERS):
            if len(line) == _MOST_LINE_CHARACTERS:
                raise UserError(f"{self._path} has a line of over 64 KB. Is it the right file?")
            yield line.rstrip("\x1a\0")


def _cells(line: str, delimiter: str) -> list[str]:
    with contextlib.suppress(csv.Error):
        return _trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    return []


def _trimmed(row: list[str]) -> list[str]:
    while row and not row[-1].strip():
        row.pop()
    return row


def _layout(
    sample: list[str], delimiter: str, key_column: Callable[[list[str]], int | None]
) -> tuple[tuple[int, int], str, int, list[str]]:
    """A score, then the delimiter, the header's index and its cells (none if there is no header).

    A title can look like a header, so the one with the most numbers under it wins.
    """
    rows = [_cells(line, delimiter) for line in sample]
    is_number = [[not math.isnan(number_in(cell)) for cell in row] for row in rows]
    best: tuple[tuple[int, int], str, int, list[str]] = (-1, 0), delimiter, -1, []
    for at, row in enumerate(rows):
        column = None if any(is_number[at]) else key_column(row)
        if column is not None:
            fitting = [flags for flags in is_number[at + 1 :] if column < len(flags) <= len(row)]
            score = sum(flags[column] for flags in fitting), len(row)
            is_repeat = [cell.strip() for cell in row] == best[3]
            if score >= best[0] and not is_repeat:
                best = score, delimiter, at, [cell.strip() for cell in row]
    return best
