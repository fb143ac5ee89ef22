"""Finds a file's table: each dialect gathers the rows into tables, and the best of all is taken.

A logger's settings can look like a table too. But they come first, are few, and have labels.
"""

from collections.abc import Hashable

from seebeck_tools.convert.table.dialects import DIALECTS, Delimited, Dialect
from seebeck_tools.convert.table.header import Header, Preamble, Wish
from seebeck_tools.convert.table.layout import SAMPLE_ROWS, Layout
from seebeck_tools.convert.table.rows import Row
from seebeck_tools.convert.table.source import Source

_ENOUGH_UNWANTED_ROWS = 1000
_ENOUGH_LABELLED_ROWS = 5000
_ESTABLISHED_ROWS = 10  # after which a row of words is a remark, unless it is telling
_MOST_LINES_IN_A_ROW = 10  # after which an open quote is taken for a slip
_MOST_TABLES = 50  # for each dialect


def find_layout(source: Source, wish: Wish) -> Layout | None:
    """Reads no further than it must, and leaves `source` at its beginning."""
    gatherers = [_Gatherer(dialect, wish) for dialect in DIALECTS]
    for line_number, line in enumerate(source.preview(), 1):
        grown = [gatherer.add(line_number, line) for gatherer in gatherers]
        if any(map(_is_enough, filter(None, grown))):
            break
    source.rewind()
    tables = [table for gatherer in gatherers for table in gatherer.tables()]
    standing = [table for table in tables if not any(_outweighs(each, table) for each in tables)]
    return max(standing, key=_merit, default=None)


def _is_enough(table: Layout) -> bool:
    if table.is_wanted:
        return table.solid_rows >= SAMPLE_ROWS or table.rows >= _ENOUGH_LABELLED_ROWS
    return table.solid_rows >= _ENOUGH_UNWANTED_ROWS


def _size(table: Layout) -> tuple[int, int]:
    return table.solid_rows, table.rows


def _outweighs(other: Layout, table: Layout) -> bool:
    """Settings lie above a table of their own size or more, or are a few labels among its rows."""
    if other.last_line_number <= table.top.line_number or not other.sound_rows:
        return False
    if table.sound_rows and not table.solid_rows and other.good_rows > 2 * table.sound_rows:
        return True
    if other.dialect == table.dialect:
        is_below = other.top.line_number > table.top.line_number
    else:
        is_below = other.top.line_number > table.last_line_number > 0
    are_its_misfits = table.is_convincing and not other.header  # with a cell too many, say
    if are_its_misfits and (table.solid_rows or other.solid_rows <= table.rows):
        return False
    return is_below and _size(other) >= _size(table)


def _merit(table: Layout) -> tuple[int, ...]:
    """Of the tables that are left standing, most of them the same lines cut in different ways."""
    # Spaces can part nearly any line, so a delimiter that does nearly as well is the likelier.
    is_parted = len(table.headings) > 1
    weight = 3 if is_parted and isinstance(table.dialect, Delimited) else 2
    return (
        table.is_convincing and is_parted,
        table.is_convincing,
        table.is_wanted and table.good_rows > 0,
        weight * table.good_rows,
        table.is_wanted and table.is_telling,
        table.is_wanted,
        weight * table.sound_rows,
        is_parted,
    )


class _Gatherer:
    def __init__(self, dialect: Dialect, wish: Wish) -> None:
        self._dialect = dialect
        self._preamble = Preamble(dialect, wish)
        self._tables: dict[Hashable, Layout] = {}
        self._current: Layout | None = None
        self._begun: list[tuple[int, str]] = []  # the lines of a row that has not ended

    def add(self, line_number: int, line: str) -> Layout | None:
        """The table to which the line belongs, if it is data."""
        self._begun.append((line_number, line))
        text = "".join(line for _, line in self._begun)
        if self._dialect.runs_on(text):
            if len(self._begun) == _MOST_LINES_IN_A_ROW:
                self._forgive_the_quote()
            return None
        first_line_number, self._begun = self._begun[0][0], []
        return self._add_row(first_line_number, text)

    def _forgive_the_quote(self) -> None:
        while self._begun:
            self._add_row(*self._begun.pop(0))

    def _add_row(self, line_number: int, line: str) -> Layout | None:
        row = Row(line_number, line, self._dialect.cells(line))
        if not row.filled or self._preamble.add(row) or self._dialect.is_comment(line):
            return None
        if not row.has_numbers and (row.has_label or len(row.filled) == 1):
            return None
        if header := self._new_header(row):
            self._current = self._table_under(header)
        self._preamble.forget_headers()
        table = self._current
        if not (table and table.takes(row)):
            table = self._tables.setdefault(row.shape, Layout(self._dialect, None, row))
            if not (self._current and self._current.header):
                self._current = table
        table.count(row)
        if len(self._tables) > _MOST_TABLES:
            del self._tables[min(list(self._tables)[:-1], key=lambda key: _size(self._tables[key]))]
        return table

    def tables(self) -> list[Layout]:
        self._forgive_the_quote()
        tables = list(self._tables.values())
        if header := self._preamble.wanted_header:  # with no number under it
            tables.append(Layout(self._dialect, header, header.names))
        return tables

    def _new_header(self, row: Row) -> Header | None:
        header, table = self._preamble.header_of(row), self._current
        if header and header.is_telling:
            return header
        if table and self._goes_on(table, header, row):
            return None
        return header or self._preamble.wanted_header  # whose first row may be a misfit

    def _goes_on(self, table: Layout, header: Header | None, row: Row) -> bool:
        """In spite of `header`, which is mere words: they may be a remark, or a failed reading."""
        if table.is_convincing:
            widths = len(table.headings), len(table.top.cells)
            is_tailored = header and len(header.headings) == len(row.cells) not in widths
            return not is_tailored or table.rows >= _ESTABLISHED_ROWS
        least_rows = 1 if table.is_wanted or table.is_telling else _ESTABLISHED_ROWS
        return table.solid_rows >= least_rows and row.shape == table.sample[-1].shape

    def _table_under(self, header: Header) -> Layout:
        """A header that comes again goes on with its table, even if its units have changed."""
        key = header.headings[0].bare_name, len(header.headings)
        table = self._tables.get(key)
        if not (table and (table.solid_rows or table.headings == header.headings)):
            table = self._tables[key] = Layout(self._dialect, header, header.names)
        return table
