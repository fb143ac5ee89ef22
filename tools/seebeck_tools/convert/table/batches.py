"""Reads a table's rows in batches, each with its lines as they will be written out.

Row by row is the reference. A block goes the quick way, with a few operations on its whole text,
only if that gives the same for each pattern of line in it.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain, islice
from types import SimpleNamespace

from seebeck_tools.convert.table.cells import END, Cells
from seebeck_tools.convert.table.dialects import Delimited
from seebeck_tools.convert.table.header import Wish
from seebeck_tools.convert.table.interruptions import Interruptions
from seebeck_tools.convert.table.layout import Layout
from seebeck_tools.convert.table.remarks import Remarks
from seebeck_tools.convert.table.rows import Row, outline_of, pattern_of
from seebeck_tools.convert.table.source import Source
from seebeck_tools.errors import UserError

_BLOCK_CHARACTERS = 1 << 18
_MOST_OUTLINES = 500  # in a block: proving more would take longer than it saves
_MOST_SLOW_ROWS = 2000  # in a batch, as each is several objects
_MOST_CELLS = 1 << 19  # of a block whose short rows are filled out
_DECIMAL_COMMA = re.compile(r"\s*\(?[-+−]?\s*\d+,\d+(?:[eE][-+]?\d+)?[-)]?\s*")


@dataclass
class Batch:
    width: int
    cell_text: str  # every cell as it is in the file, row after row, with `END` after each
    lines: list[str]  # as CSV with commas and points, and no line ends
    line_numbers: Sequence[int]
    marks: dict[int, str] = field(default_factory=dict)  # for rows that must not be converted

    def column(self, at: int) -> Cells:
        return self._cells[at :: self.width]

    @cached_property
    def _cells(self) -> Cells:
        return Cells.of(self.cell_text)


class Reader:
    def __init__(
        self,
        source: Source,
        layout: Layout,
        wish: Wish,
        readings: list[int],
        has_decimal_commas: bool,
    ) -> None:
        self._source, self._layout, self._dialect = source, layout, layout.dialect
        self._width, self._has_decimal_commas = len(layout.headings), has_decimal_commas
        self._is_plain = lru_cache(maxsize=4096)(self._goes_the_quick_way)
        self._line_number = 0
        self._remarks = Remarks(layout, readings)
        self.interruptions = Interruptions(source.name, layout, wish, self._remarks)

    def batches(self) -> Iterator[Batch]:
        while self._line_number < self._layout.lines_above:
            self._line_number += 1
            self.interruptions.learn(self._row(self._source.line()))
        while block := self._source.block(_BLOCK_CHARACTERS):
            if batch := self._quickly(block):
                yield batch
            else:
                yield from self._slowly(self._passed_rows(block))
        yield from self._slowly(iter(self.interruptions.released(None)))

    def _row(self, line: str) -> Row:
        return Row(self._line_number, line, self._dialect.cells(line))

    def _passed_rows(self, block: str) -> Iterator[Row]:
        lines, text = self._source.lines_of(block), ""
        last_line_number = self._line_number + len(lines)

        def counted() -> Iterator[str]:  # a quoted cell may run on beyond the block
            nonlocal text
            for text in chain(lines, iter(self._source.line, "")):
                self._line_number += 1
                yield text

        records = self._dialect.records(counted())
        while (first_line_number := self._line_number + 1) <= last_line_number:
            try:
                cells = next(records)
            except csv.Error as error:
                raise UserError(
                    f"{self._source.name}, line {first_line_number}: {error}. "
                    "Mend the quotes there."
                ) from error
            if (row := Row(first_line_number, text, cells)).filled:
                yield from self.interruptions.passed(row)

    def _slowly(self, rows: Iterator[Row]) -> Iterator[Batch]:
        most_rows = min(_MOST_SLOW_ROWS, _MOST_CELLS // self._width + 1)
        while some := list(islice(rows, most_rows)):
            yield self._row_by_row(some)

    def _row_by_row(self, rows: list[Row]) -> Batch:
        written: list[Iterable[str]] = []
        every_cell, marks = [], {}
        for index, row in enumerate(rows):
            cells = self._dialect.placed(row, self._layout.top, self._width)
            if row in self._remarks:
                marks[index] = "not_data"
                if self._dialect.is_comment(row.text):
                    cells = self._squeezed([row.text.strip()])
            if cells:
                written.append(map(_with_point, cells) if self._has_decimal_commas else cells)
            else:
                marks[index] = "extra_cells" if len(row.filled) > self._width else "missing_cells"
                written.append(cells := self._squeezed(row.cells[: len(row.filled)]))
            every_cell += cells
        cell_text = "".join([cell.replace(END, "?") + END for cell in every_cell])
        lines = csv_lines(written)
        return Batch(self._width, cell_text, lines, [row.line_number for row in rows], marks)

    def _squeezed(self, cells: list[str]) -> list[str]:
        """To the table's width, with nothing lost."""
        last = self._width - 1
        return [*(cells + [""] * last)[:last], self._dialect.between_cells.join(cells[last:])]

    def _quickly(self, block: str) -> Batch | None:
        text = (block.replace("\r\n", "\n") if "\r" in block else block).removesuffix("\n")
        would_swell = -self._surplus * text.count("\n") > _MOST_CELLS
        if self.interruptions.held or "\r" in text or would_swell:
            return None
        patterns = set(pattern_of(text).split("\n"))
        self._source.within_limit(max(patterns, key=len))
        outlines = set(outline_of("\n".join(patterns)).split("\n"))
        if len(outlines) > _MOST_OUTLINES or not all(map(self._is_plain, outlines)):
            return None
        batch = self._all_at_once(text)
        self._line_number += len(batch.lines)
        return batch

    def _all_at_once(self, text: str) -> Batch:
        delimiter = self._dialect.delimiter
        text = self._dialect.tidied(text)
        if self._surplus > 0:
            text = f"{text}\n".replace(delimiter * self._surplus + "\n", "\n")[:-1]
        elif self._surplus < 0:
            text = f"{text}\n".replace("\n", delimiter * -self._surplus + "\n")[:-1]
        cell_text = text.replace("\n", END).replace(delimiter, END) + END
        if delimiter != ",":
            text = text.replace(",", ".").replace(delimiter, ",")
        lines, first = text.split("\n"), self._line_number + 1
        return Batch(self._width, cell_text, lines, range(first, first + len(lines)))

    @property
    def _surplus(self) -> int:
        """Some loggers end each row with a delimiter, and LabVIEW leaves out an empty comment."""
        sample = self._layout.sample if isinstance(self._dialect, Delimited) else []
        return len(sample[len(sample) // 2].cells) - self._width if sample else 0

    def _goes_the_quick_way(self, line: str) -> bool:
        try:
            row = Row(0, line, next(self._dialect.records(iter([line]))))
        except csv.Error:
            return False
        if not row.filled or self.interruptions.is_doubtful(row):
            return False
        slow, quick = self._row_by_row([row]), self._all_at_once(line)
        return not slow.marks and (slow.cell_text, slow.lines) == (quick.cell_text, quick.lines)


def csv_lines(rows: Iterable[Iterable[str]]) -> list[str]:
    """With no line ends. The writer is given both kinds, so that it quotes a cell with either."""
    lines: list[str] = []
    csv.writer(SimpleNamespace(write=lines.append), lineterminator="\r\n").writerows(rows)
    return [line.removesuffix("\r\n") for line in lines]


def _with_point(cell: str) -> str:
    return cell.replace(",", ".") if "," in cell and _DECIMAL_COMMA.fullmatch(cell) else cell
