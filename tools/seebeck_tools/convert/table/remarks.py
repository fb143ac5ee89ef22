"""Tells a setting, a remark or a summary from the rows of data that it stands among."""

import re

from seebeck_tools.convert.table.dialects import Spaced
from seebeck_tools.convert.table.layout import Layout
from seebeck_tools.convert.table.rows import Kind, Row, is_label, kind_of

# What a spreadsheet or a program leaves in place of a time, in a row that is still data.
_LOST_TIME = re.compile(r"|#+|#n/a|#[\w/]+[!?]|na[nt]?", re.IGNORECASE)
_TALLY = re.compile(
    r"(?:(?:total|count|sum|samples|points|rows|records|scans|errors)\W*)+", re.IGNORECASE
)


class Remarks:
    """`readings` are the columns that will be converted, where a word is a failed reading."""

    def __init__(self, layout: Layout, readings: list[int]) -> None:
        self._dialect, self._width = layout.dialect, len(layout.headings)
        self._has_clock = layout.has_clock
        self._times_are_figures = (
            self._has_clock and 0 not in readings and _are_figures(_sample(layout, 0))
        )
        # Any sentence fits a table of spaced columns, if it has the right number of words.
        columns = range(self._width if isinstance(layout.dialect, Spaced) else 0)
        self._wordless = [
            at for at in columns if at not in readings and _are_numbers(_sample(layout, at))
        ]

    def __contains__(self, row: Row) -> bool:
        """Any numbers in such a row are no readings."""
        first = row.filled[0]
        if self._dialect.is_comment(row.text):
            return True
        if row.has_label and (self._has_clock or _TALLY.fullmatch(first)):
            return True
        is_figure = first[:1].isdigit() and first[-1].isdigit()  # most are, and this is quick
        if self._times_are_figures and not is_figure and kind_of(first) is Kind.WORDS:
            return not _LOST_TIME.fullmatch(first)
        # A sentence hardly begins with a time of day.
        if not self._wordless or len(row.cells) != self._width or ":" in first:
            return False
        return any(is_label(row.cells[at]) for at in self._wordless)


def _sample(layout: Layout, column: int) -> list[str]:
    """The column's filled cells, in the rows that look like data."""
    rows = (row for row in layout.sample if row.is_solid and column < len(row.cells))
    return [row.cells[column] for row in rows if row.cells[column]]


def _are_figures(cells: list[str]) -> bool:
    """At least half are numbers, dates or times."""
    return bool(cells) and 2 * sum(kind_of(cell) is Kind.WORDS for cell in cells) <= len(cells)


def _are_numbers(cells: list[str]) -> bool:
    """Numbers are at least as common as words, not counting marks such as `-` and `OPEN`."""
    numbers = sum(kind_of(cell) is Kind.NUMBER for cell in cells)
    return numbers >= max(1, sum(map(is_label, cells)))
