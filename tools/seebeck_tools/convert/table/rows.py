"""What a row looks like: which of its cells are numbers, dates or words."""

import math
import re
from enum import Enum, auto
from functools import cached_property, lru_cache

from seebeck_tools.files.csvfile import reading_in

_DIGITS_AS_ONES = str.maketrans("0123456789", "1111111111")
_DATE_OR_TIME = re.compile(r"\d:\d|\d[-/.](?:\d+|[A-Za-z]{3})[-/.]\d")
_NUMBER_AND_UNIT = re.compile(r"[-+−]?[\d.,]*\d\s*(?:[mµμu]?v|°?[cfk])", re.IGNORECASE)
_NO_READING = re.compile(
    r"[\W\d]*+(?:nan|inf|n/?a|(?<=#)[\w/]+[!?]|null|none|open|burnout"
    r"|over(?:_?range|flow|load)?|err(?:or)?_?\d*)?\W*",
    re.IGNORECASE,
)
_LINE_END = re.compile(r"\r\n?|\n")
_SPLIT_WRONGLY = re.compile(r",.*|.*[;\t|].*|[-+\d\s:./]*\d\s+[-+]?\d+")


class Kind(Enum):
    NUMBER = auto()
    VALUE = auto()  # a date, a time, or a number with its unit
    WORDS = auto()


def pattern_of(text: str) -> str:
    """The text with all its digits alike. A million rows have few patterns between them."""
    return text.translate(_DIGITS_AS_ONES)


def outline_of(text: str) -> str:
    """Coarser than its pattern, and slower to make: each number is unsigned, and of one digit."""
    return re.sub(r"(?:(?<![\w-])-)?[0-9]+", "1", text)


def kind_of(cell: str) -> Kind:
    return _kind_of_pattern(pattern_of(cell))


@lru_cache(maxsize=4096)
def _kind_of_pattern(pattern: str) -> Kind:
    if not math.isnan(reading_in(pattern)):
        return Kind.NUMBER
    is_value = _DATE_OR_TIME.search(pattern) or _NUMBER_AND_UNIT.fullmatch(pattern.strip())
    return Kind.VALUE if is_value else Kind.WORDS


def is_label(cell: str) -> bool:
    """A word such as the first of `Samples,100`, and not one that stands for a failed reading."""
    return not cell[:1].isdigit() and _is_label_pattern(pattern_of(cell))


@lru_cache(maxsize=4096)
def _is_label_pattern(pattern: str) -> bool:
    return _kind_of_pattern(pattern) is Kind.WORDS and not _NO_READING.fullmatch(pattern)


class Row:
    def __init__(self, line_number: int, text: str, cells: list[str]) -> None:
        self.line_number, self.text, self.cells = line_number, text, cells
        self.filled = list(map(str.strip, cells))  # as far as the last cell that holds anything
        while self.filled and not self.filled[-1]:
            self.filled.pop()
        self.has_label = is_label(next(filter(None, self.filled), ""))

    @property
    def last_line_number(self) -> int:
        """A quoted cell may run over several lines."""
        return self.line_number + len(_LINE_END.findall("".join(self.cells).rstrip()))

    @cached_property
    def kinds(self) -> list[Kind]:
        return [kind_of(cell) for cell in self.filled if cell]

    @property
    def has_numbers(self) -> bool:
        return Kind.NUMBER in map(kind_of, self.filled)

    @property
    def has_only_words(self) -> bool:
        return all(kind is Kind.WORDS for kind in self.kinds)

    @property
    def is_solid(self) -> bool:
        """It begins with a figure, and is at least half values. Settings seldom look so."""
        first = next(filter(None, self.filled), "")
        has_figure = first[:1].isdigit() or kind_of(first) is not Kind.WORDS
        return has_figure and 2 * self.kinds.count(Kind.WORDS) <= len(self.kinds)

    @property
    def is_split_wrongly(self) -> bool:
        """A cell looks like several, as in `0,5;4,096` cut at its commas."""
        others = (cell for cell in self.filled if kind_of(cell) is not Kind.NUMBER)
        return any(map(_SPLIT_WRONGLY.fullmatch, others))

    @property
    def shape(self) -> tuple[int, bool]:
        return len(self.cells), self.has_label
