"""A table that has been found in a file: its dialect, its header, and its first rows."""

from dataclasses import dataclass, field
from itertools import pairwise

from seebeck_tools.convert.table.dialects import Dialect
from seebeck_tools.convert.table.header import Header
from seebeck_tools.convert.table.headings import Heading
from seebeck_tools.convert.table.rows import Kind, Row, kind_of
from seebeck_tools.files.csvfile import reading_in

SAMPLE_ROWS = 200
_FEW_REMARKS = 10
_NAMING_WORDS = {"id", "label", "name", "note", "point", "sample", "setpoint", "step"}


@dataclass
class Layout:
    dialect: Dialect
    header: Header | None
    top: Row  # the row of names, or with no header the first row
    sample: list[Row] = field(default_factory=list)
    rows: int = 0  # so far, as are the next three
    solid_rows: int = 0
    sound_rows: int = 0  # with a number. Neither count has the rows that seem wrongly split
    last_line_number: int = 0

    @property
    def headings(self) -> list[Heading]:
        if self.header:
            return self.header.headings
        return [Heading(f"column {at + 1}") for at in range(self._width)]

    @property
    def lines_above(self) -> int:
        """Before the first row of data."""
        return self.header.last_line_number if self.header else self.top.line_number - 1

    @property
    def good_rows(self) -> int:
        return min(self.solid_rows, self.sound_rows)

    @property
    def is_wanted(self) -> bool:
        return bool(self.header and self.header.is_wanted)

    @property
    def is_telling(self) -> bool:
        return bool(self.header and self.header.is_telling)

    @property
    def is_convincing(self) -> bool:
        return self.is_wanted and self.is_telling and self.sound_rows > 0

    @property
    def has_clock(self) -> bool:
        """Its rows begin with a time or a count, so one that begins with a word is not data."""
        plain = [row for row in self.sample if not row.has_label]
        if not plain or len(self.sample) - len(plain) > max(len(plain), _FEW_REMARKS):
            return False
        first = self.headings[0]
        if not self.header or not first.name or first.is_clock:
            return True
        if 2 * sum(row.kinds[0] is Kind.VALUE for row in plain) >= len(plain):
            return True
        # The heading may be in any language, so go by whether the numbers rise, but for restarts.
        counts = [reading_in(row.cells[0]) for row in plain if kind_of(row.cells[0]) is Kind.NUMBER]
        steps_up = sum(low < high for low, high in pairwise(counts))
        rises = counts == [0] or 3 * steps_up > 2 * max(len(counts) - 1, 0)
        return rises and not first.unit and not _NAMING_WORDS.intersection(first.words)

    def cells(self, column: int) -> list[str]:
        """A sample of the column's."""
        width = self._width
        rows = (self.dialect.placed(row, self.top, width) for row in self.sample)
        return [cells[column] for cells in rows if cells]

    def takes(self, row: Row) -> bool:
        if not self.header:
            return row.shape == self.top.shape
        is_sure = self.is_wanted or self.solid_rows or not self.sample
        fits = self.dialect.placed(row, self.top, self._width)
        return bool(fits and (is_sure or row.shape == self.sample[0].shape))

    def count(self, row: Row) -> None:
        self.rows += 1
        if not row.is_split_wrongly:
            self.solid_rows += row.is_solid
            self.sound_rows += row.has_numbers
        self.last_line_number = row.line_number
        if len(self.sample) < SAMPLE_ROWS:
            self.sample.append(row)

    @property
    def _width(self) -> int:
        if self.header:
            return len(self.header.headings)
        return max(len(row.filled) for row in self.sample)
