"""Reads the rows of a table of temperatures and voltages, as a spreadsheet saves it."""

import csv
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from seebeck_tools.files.csvfile import folded, number_in
from seebeck_tools.reference import units
from seebeck_tools.reference.curve_files.draft import Refusal, check_format

MOST_ROWS = 10_000
_MOST_LINES_ABOVE = 100
_DELIMITERS = ",;\t| "
_VERSION = re.compile(r"^[^\w\n]*seebeck curve (\d{1,9})\b", re.IGNORECASE | re.MULTILINE)
_TEMPERATURE_UNIT = re.compile(
    r"(?:^|[\s(\[/_°o]|deg)(c|f|k|celsius|fahrenheit|kelvin)\s*[)\]]?$", re.ASCII
)
_VOLTAGE_UNIT = re.compile(r"(?:^|[\s(\[/_])([mu]?v|(?:milli|micro)?volts?)\s*[)\]]?$")
# Columns that a certificate prints beside the two that make the curve.
_ASIDE = re.compile(r"uncert|toleran|error|deviat|correct|diff|seebeck|sensitiv|slope|[mu]v ?/|±")
_COMMENT = re.compile(
    r'[\s"]*#(?!DIV/|N/A|VALUE|REF|NUM|NAME|NULL|##+[,;\t])'
)  # not a cell's error
_FIGURES_ALONE = re.compile(r"\W*\d[\W\d]*")
# A mark that cannot be one between thousands.
_DECIMAL_MARK = re.compile(r"^\W?0([.,])|\d([.,])(?:\d{1,2}|\d{4,})$")


@dataclass(frozen=True, order=True)
class Row:
    celsius: float
    millivolts: float
    line: int
    written: tuple[float, float]  # the same two, in the file's units


@dataclass(frozen=True)
class Rows:
    """From the coldest up."""

    rows: list[Row]
    temperature_unit: str
    voltage_unit: str

    def words(self, row: Row) -> str:
        degrees, volts = units.symbol(self.temperature_unit), units.symbol(self.voltage_unit)
        return f"{row.written[1]:.10g} {volts} at {row.written[0]:.10g} {degrees}"


@dataclass(frozen=True)
class _Header:
    line: int
    delimiter: str
    width: int
    temperature: tuple[int, str]  # the column, and its unit
    voltage: tuple[int, str]


def read_rows(text: str) -> Rows:
    if version := _VERSION.search(text):
        check_format(int(version[1]))
    lines = text.split("\n")
    header = _header(lines[:_MOST_LINES_ABOVE])
    by_celsius: dict[float, Row] = {}
    below = enumerate(lines[header.line :], header.line + 1)
    cells_by_line = {
        n: _cells(line, header.delimiter) for n, line in below if not _COMMENT.match(line)
    }
    decimal = _decimal_mark(cells_by_line.values(), header)
    for number, cells in cells_by_line.items():
        if (row := _row(cells, number, header, decimal)) is None:
            continue
        first = by_celsius.setdefault(row.celsius, row)
        if first.millivolts != row.millivolts:
            raise Refusal(
                f"line {number}",
                f"line {first.line} gives this temperature another emf. Mend or remove one.",
            )
        if len(by_celsius) > MOST_ROWS:
            raise Refusal(f"line {number}", f"a table may have {MOST_ROWS} rows. Thin it out.")
    return Rows(sorted(by_celsius.values()), header.temperature[1], header.voltage[1])


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":  # a unit in brackets stays with its heading
        return re.split(r"(?<!\s)\s++(?![(\[])", line.strip())
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def _header(lines: list[str]) -> _Header:
    """The last line above the figures that has both units. A title may mention them too."""
    found = None
    for number, line in enumerate(lines, 1):
        if found and _has_figures(line, found):
            break
        layouts = (_header_in(line, number, delimiter) for delimiter in _DELIMITERS)
        found = next(filter(None, layouts), found)
    if found is None:
        raise Refusal(
            "",
            "no line names one column of temperatures and one of voltages, each with its unit. "
            "Head the table like `temperature (C),emf (mV)`. Give deviations from a standard "
            "type as a TOML certificate instead.",
        )
    return found


def _header_in(line: str, number: int, delimiter: str) -> _Header | None:
    cells = [folded(cell) for cell in _cells(line, delimiter)]
    wanted = [(at, cell) for at, cell in enumerate(cells) if not _ASIDE.search(cell)]
    temperatures = [(at, m[1]) for at, cell in wanted if (m := _TEMPERATURE_UNIT.search(cell))]
    voltages = [(at, m[1]) for at, cell in wanted if (m := _VOLTAGE_UNIT.search(cell))]
    if len(temperatures) != 1 or len(voltages) != 1:
        return None
    (temperature_at, degrees), (voltage_at, volts) = temperatures[0], voltages[0]
    voltage = voltage_at, units.voltage_unit_named(volts) or ""
    return _Header(number, delimiter, len(cells), (temperature_at, degrees[0].upper()), voltage)


def _pair(cells: list[str], header: _Header) -> list[str]:
    columns = header.temperature[0], header.voltage[0]
    return [cells[at].strip() if at < len(cells) else "" for at in columns]


def _has_figures(line: str, header: _Header) -> bool:
    pair = _pair(_cells(line, header.delimiter), header)
    return not any(math.isnan(number_in(cell)) for cell in pair)


def _decimal_mark(lines: Iterable[list[str]], header: _Header) -> str | None:
    """None if the figures leave it open, and then a lone point or comma is taken for one."""
    found = (_DECIMAL_MARK.search(cell) for cells in lines for cell in _pair(cells, header))
    marks = {match[1] or match[2] for match in found if match}
    if not marks and header.delimiter == ",":
        return "."
    return marks.pop() if len(marks) == 1 else None


def _row(cells: list[str], number: int, header: _Header, decimal: str | None) -> Row | None:
    """None for a line of words, or an empty one."""
    pair = _pair(cells, header)
    degrees, volts = (number_in(cell, decimal) for cell in pair)
    if math.isnan(degrees) and math.isnan(volts) and not all(map(_FIGURES_ALONE.fullmatch, pair)):
        return None
    if math.isnan(degrees) or math.isnan(volts):
        cell = pair[0 if math.isnan(degrees) else 1]
        raise Refusal(f"line {number}", f"{cell[:40]!r} is not a number. Mend or remove the row.")
    if any(not math.isnan(number_in(cell)) for cell in cells[header.width :]):
        raise Refusal(
            f"line {number}",
            "it has more figures than there are headings. With decimal commas, part the columns "
            "by semicolons.",
        )
    celsius = units.to_celsius(degrees, header.temperature[1])
    return Row(celsius, volts * units.MILLIVOLTS_IN[header.voltage[1]], number, (degrees, volts))
