"""Picks the header out of the rows above some data: its names, and their units."""

import re
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from seebeck_tools.convert.table.dialects import Dialect
from seebeck_tools.convert.table.headings import TIME_UNITS, Heading, unit_named
from seebeck_tools.convert.table.rows import Kind, Row, kind_of
from seebeck_tools.files.csvfile import folded

Wish = Callable[[list[Heading]], bool]  # whether a header has the columns that are wanted

_MOST_CANDIDATES = 50
_MOST_CHANNELS = 1000
_UNIT_LABELS = {"unit", "units"}
# Campbell's and Graphtec's rows of units have these where there is no unit.
_NO_UNIT = re.compile(r"-*|#|ts|rn|no\.|time|date|units?|a\d{4,}")
_DATE_FORMAT = re.compile(r"[dmyhs]{2,4}(?:[-/:. ][dmyhs0]{2,4})+")
_NAME_WORDS = {"cold", "cj", "cjc", "ref", "emf", "voltage"}
# As in `time,101,102`: the only kind of header that has numbers in it.
_BEFORE_CHANNEL_NUMBERS = re.compile(r"(?:t|time|timestamp|channel)(?:[\W_]\D*)?", re.IGNORECASE)
# As in `Range (mV);20`, when it is cut at the wrong character and so shows no number.
_SETTING_AND_VALUE = re.compile(r"[^,;|\t(\[]*[(\[]\w+[)\]][\s,;|:=]++[-+]?[\d.,]*\d")
_RULE = re.compile(r"(?s)(?=.*[-=_]{3})[-=_+|:\s]+")


@dataclass(frozen=True)
class Header:
    names: Row
    headings: list[Heading]
    last_line_number: int
    wish: Wish
    has_units_row: bool = False

    @cached_property
    def is_wanted(self) -> bool:
        return not self._is_setting and self.wish(self.headings)

    @property
    def states_a_unit(self) -> bool:
        return any(heading.unit for heading in self.headings)

    @cached_property
    def is_telling(self) -> bool:
        """It could hardly be a title, or a remark among the data."""
        return (self.states_a_unit and not self._is_setting) or self.headings[0].is_clock

    @property
    def _is_setting(self) -> bool:
        """Like `Unit,mV`, which is taken for a header only for want of another."""
        return len(self.headings) == 2 and folded(self.headings[0].name) in _UNIT_LABELS


class Preamble:
    """Takes rows one at a time, and remembers only what a header may yet be made from."""

    def __init__(self, dialect: Dialect, wish: Wish) -> None:
        self._dialect, self._wish = dialect, wish
        self._likely: deque[Header] = deque(maxlen=_MOST_CANDIDATES)
        self._others: deque[Header] = deque(maxlen=_MOST_CANDIDATES)
        self._latest: Header | None = None  # if the row before was part of it
        self._units_by_place: list[str] = []
        self._units_by_name: dict[str, str] = {}
        self._unit_at: int | None = None

    def add(self, row: Row) -> bool:
        """Whether the row may be part of a header."""
        latest, self._latest = self._latest, None
        if latest and (longer := _continued(latest, row)):
            (self._likely if self._likely and self._likely[-1] is latest else self._others).pop()
            self._offer(longer)
        elif not self._is_about_units(row) and could_be_names(row, self._wish):
            self._offer(Header(row, self._headings(row.filled), row.last_line_number, self._wish))
        return self._latest is not None

    def header_of(self, data: Row) -> Header | None:
        """The nearest that the row fits under, and a likely one before any other."""
        for header in (*reversed(self._likely), *reversed(self._others)):
            if self._dialect.placed(data, header.names, len(header.headings)):
                return header
        return None

    @property
    def wanted_header(self) -> Header | None:
        return next((header for header in reversed(self._likely) if header.is_wanted), None)

    def forget_headers(self) -> None:
        self._latest = None
        self._likely.clear()
        self._others.clear()

    def _offer(self, header: Header) -> None:
        self._latest = header
        # Under `note,emf (mV)`, the row `low voltage,OPEN` is data.
        is_under_one = any(
            each.states_a_unit and len(each.headings) == len(header.headings)
            for each in self._likely
        )
        is_likely = header.is_telling or (header.is_wanted and not is_under_one)
        (self._likely if is_likely else self._others).append(header)

    def _is_about_units(self, row: Row) -> bool:
        """Notes those in LabVIEW's row of them, and in Graphtec's table of its channels."""
        label = folded(row.filled[0])
        if label == "y_unit_label":
            self._units_by_place = ["", *row.filled[1:]]
            return True
        if label in ("ch", "channel"):
            names = enumerate(map(folded, row.filled))
            self._unit_at = next((at for at, name in names if name in _UNIT_LABELS), None)
        elif self._unit_at and self._unit_at < len(row.filled) and row.has_numbers:
            if len(self._units_by_name) < _MOST_CHANNELS:
                self._units_by_name[label] = row.filled[self._unit_at]
        else:
            self._unit_at = None
        return False

    def _headings(self, names: list[str]) -> list[Heading]:
        by_place = dict(enumerate(self._units_by_place))
        return [
            Heading(name, by_place.get(at) or self._units_by_name.get(folded(name), ""))
            for at, name in enumerate(names)
        ]


def could_be_names(row: Row, wish: Wish) -> bool:
    if not row.has_numbers:
        if _SETTING_AND_VALUE.fullmatch(row.text.strip()):
            return False
        words = [Heading(cell) for cell in row.filled if kind_of(cell) is Kind.WORDS]
        return row.has_only_words or (any(word.unit for word in words) and wish(words))
    if not (row.has_label and _BEFORE_CHANNEL_NUMBERS.fullmatch(row.filled[0])):
        return False
    return all(cell.isdigit() for cell in row.filled if kind_of(cell) is Kind.NUMBER)


def _continued(header: Header, row: Row) -> Header | None:
    """The header with this row too, if it is a rule, its units, or Campbell's row under those."""
    longer = replace(header, last_line_number=row.last_line_number)
    if _RULE.fullmatch("".join(row.filled)) and len(row.kinds) > 1:
        return longer
    if not row.has_only_words or len(row.filled) > len(header.headings):
        return None
    if header.has_units_row:
        return longer if header.names.filled[0] == "TIMESTAMP" and not row.filled[0] else None
    if not _are_units(row.filled, header.names.filled):
        return None
    units = [cell.strip("()[]") for cell in row.filled]
    units += [""] * (len(header.headings) - len(units))
    headings = [
        heading
        if _NO_UNIT.fullmatch(folded(unit)) or unit == heading.name
        else Heading(heading.name, unit)
        for heading, unit in zip(header.headings, units, strict=True)
    ]
    return replace(longer, headings=headings, has_units_row=True)


def _are_units(cells: list[str], above: list[str]) -> bool:
    """`s,mV` is a row of units, but `time,mV` under a title is a row of names."""
    if len(cells) == 1 and (len(above) > 1 or " " in above[0]):
        return False
    first = folded(cells[0]).strip("()[]")
    if first in ("time", "date", "no."):
        begins_well = Heading(above[0]).is_clock
    else:
        is_filler = _NO_UNIT.fullmatch(first) or _DATE_FORMAT.fullmatch(first)
        begins_well = bool(is_filler or first in TIME_UNITS or unit_named(first))
        begins_well |= cells[0].startswith(("(", "["))
    has_names = any(_NAME_WORDS.intersection(Heading(cell).words) for cell in cells)
    return begins_well and not has_names and (first == "ts" or any(map(unit_named, cells)))
