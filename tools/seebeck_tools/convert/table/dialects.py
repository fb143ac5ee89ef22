"""The ways in which a line is cut into cells: at a delimiter, or at its spaces."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from seebeck_tools.convert.table.rows import Kind, Row, kind_of, pattern_of

_Span = tuple[int, int]
_QUOTED = r'"[^"]*"'
_TIME = r"\d+:\d\S*(?: [AP]M\b)?"
_DATE_AND_TIME = rf"\d+[-/.]\w+[-/.]\d+ {_TIME}"
_PADDED_SIGN = r"[-+−] +\.?\d\S*"
_NAME_AND_UNIT = r"[^\s(\[\d+-][^\s(\[]*(?: ?[(\[][^)\]]*[)\]])+(?!\S)"


@dataclass(frozen=True)
class Delimited:
    delimiter: str

    @property
    def between_cells(self) -> str:
        return self.delimiter

    def cells(self, line: str) -> list[str]:
        """Of one line, forgiving its quotes."""
        try:
            return next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True), [])
        except csv.Error:
            return []

    def records(self, lines: Iterator[str]) -> Iterator[list[str]]:
        """A quoted cell may run over several lines."""
        return csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True, strict=True)

    def is_comment(self, line: str) -> bool:
        return False

    def runs_on(self, text: str) -> bool:
        """It ends within a quoted cell."""
        opening = rf'(?:^|[{self.delimiter}]) *"(?:[^"]|"")*\Z'
        return text.count('"') % 2 == 1 and bool(re.search(opening, text))

    def placed(self, row: Row, top: Row, width: int) -> list[str] | None:
        """A cell for each column. None if it is not plain which cell is under which heading."""
        if len(row.cells) == width:
            return row.cells
        missing = width - len(row.filled)
        return row.cells[: len(row.filled)] + [""] * missing if missing >= 0 else None

    def tidied(self, text: str) -> str:
        """The quick way to strip many lines of padding and quotes. It is right only if proved."""
        if " " in text and (f"{self.delimiter} " in text or "\n " in text or text[0] == " "):
            text = re.sub(rf"(?<![^{self.delimiter}\n]) +", "", text)
        return text.replace('"', "")


@dataclass(frozen=True)
class Spaced:
    """Columns with only spaces between them. Nothing marks an empty cell but its place."""

    names_have_spaces: bool  # so that it takes two spaces to part them
    joins_date_and_time: bool
    delimiter = "\t"  # of the lines that `tidied` gives
    between_cells = " "

    def cells(self, line: str) -> list[str]:
        return [line[start:end].strip('"') for start, end in self._spans(line)]

    def records(self, lines: Iterator[str]) -> Iterator[list[str]]:
        return map(self.cells, lines)

    def is_comment(self, line: str) -> bool:
        return line.lstrip().startswith(("#", "%"))

    def runs_on(self, text: str) -> bool:
        return False

    def placed(self, row: Row, top: Row, width: int) -> list[str] | None:
        if len(row.cells) == width:
            return row.cells
        if "  " not in row.text or "\t" in row.text + top.text:  # then it is not aligned
            return None
        cells, columns = [""] * width, self._spans(top.text)
        for cell, (start, end) in zip(row.cells, self._spans(row.text), strict=True):
            under = [at for at, (left, right) in enumerate(columns) if left < end and start < right]
            if len(under) != 1 or cells[under[0]]:
                return None
            cells[under[0]] = cell
        return cells

    def tidied(self, text: str) -> str:
        return "\n".join(map("\t".join, map(str.split, text.split("\n"))))

    def _spans(self, line: str) -> list[_Span]:
        return _spans_of_pattern(self, pattern_of(line))


@lru_cache(maxsize=4096)
def _spans_of_pattern(dialect: Spaced, line: str) -> list[_Span]:
    line = re.sub(r"^\s*[#%]+", lambda mark: " " * len(mark[0]), line)
    forms = [_QUOTED, *[_DATE_AND_TIME] * dialect.joins_date_and_time, _TIME, _PADDED_SIGN]
    words = re.finditer("|".join([*forms, _NAME_AND_UNIT, r"\S+"]), line)
    runs: list[list[_Span]] = []
    for word in words:
        gap = line[runs[-1][-1][1] : word.start()] if runs else ""
        if not (dialect.names_have_spaces and gap == " "):
            runs.append([])
        runs[-1].append(word.span())
    spans = []
    for run in runs:
        is_phrase = any(kind_of(line[start:end]) is Kind.WORDS for start, end in run)
        spans += [(run[0][0], run[-1][1])] if is_phrase else run
    return spans


Dialect = Delimited | Spaced
# Where several read a file equally well, the first is taken.
DIALECTS: tuple[Dialect, ...] = (
    *map(Delimited, ",;\t|"),
    *(Spaced(names, stamps) for names in (False, True) for stamps in (True, False)),
)
