"""Tells the data from what comes among it: the header again, a remark, or a summary at the end."""

from seebeck_tools.convert.table.header import Header, Preamble, Wish, could_be_names
from seebeck_tools.convert.table.layout import Layout
from seebeck_tools.convert.table.remarks import Remarks
from seebeck_tools.convert.table.rows import Kind, Row, outline_of
from seebeck_tools.errors import UserError

_MOST_HELD_ROWS = 10_000


class Interruptions:
    """Holds back doubtful rows until the next row of data shows whether they were a header."""

    def __init__(self, name: str, layout: Layout, wish: Wish, remarks: Remarks) -> None:
        self._name, self._layout, self._wish = name, layout, wish
        self._remarks = remarks
        self._is_solid = 2 * layout.solid_rows > layout.rows
        self._labels: set[str] = set()  # with which the rows above the first header begin
        self._preamble = Preamble(layout.dialect, wish)
        self.held: list[Row] = []
        self.header_lines = 0

    def learn(self, above_the_data: Row) -> None:
        if _has_title(above_the_data) and len(self._labels) < _MOST_HELD_ROWS:
            self._labels.add(outline_of(above_the_data.filled[0]))

    def is_doubtful(self, row: Row) -> bool:
        return row in self._remarks or self._is_known(row) or could_be_names(row, self._wish)

    def passed(self, row: Row) -> list[Row]:
        """The rows that are now known to be no part of a header."""
        if not (self.is_doubtful(row) or (self.held and self._is_solid and not row.is_solid)):
            return [*self.released(row), row] if self.held else [row]
        self.held.append(row)
        self._preamble.add(row)
        return self.released(None) if len(self.held) >= _MOST_HELD_ROWS else []

    def released(self, data: Row | None) -> list[Row]:
        """The held rows but for any header. `data` is the row that follows them, if one does."""
        held, self.held = self.held, []
        header = self._preamble.header_of(data) if data else self._preamble.wanted_header
        self._preamble.forget_headers()
        if header and self._is_ours(header):
            begins = next(row for row in held if self._is_known(row) or row is header.names)
            lines = range(begins.line_number, header.last_line_number + 1)
            self.header_lines += len(lines)
            return [row for row in held if row.line_number not in lines]
        if header and data and self._is_another(header):
            listed = ", ".join(map(str, header.headings))
            raise UserError(
                f"{self._name}, line {header.names.line_number}: the headings change to {listed}. "
                "Split the file there, and convert each part."
            )
        return held

    def _is_known(self, row: Row) -> bool:
        return _has_title(row) and bool(self._labels) and outline_of(row.filled[0]) in self._labels

    def _is_ours(self, header: Header) -> bool:
        """Its names may come again without their units, but not with others."""
        ours = self._layout.headings
        return len(header.headings) == len(ours) and all(
            new.name == old.name and new.unit_cell in ("", old.unit_cell)
            for new, old in zip(header.headings, ours, strict=True)
        )

    def _is_another(self, header: Header) -> bool:
        names = {heading.bare_name for heading in self._layout.headings} - {""}
        shares_a_name = any(heading.bare_name in names for heading in header.headings)
        return shares_a_name or (header.is_telling and header.states_a_unit)


def _has_title(row: Row) -> bool:
    """It has a label, or is a date or time on a line of its own."""
    return row.has_label or (len(row.cells) == 1 and row.kinds == [Kind.VALUE])
