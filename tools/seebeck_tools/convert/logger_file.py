"""Adds temperatures to a logger's table of voltages, a batch of rows at a time."""

import csv
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TextIO

import numpy as np

from seebeck_tools.convert import headings
from seebeck_tools.convert.columns import temperatures
from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import Table, folded, number_in
from seebeck_tools.reference import Curve, units
from seebeck_tools.reference.arrays import Floats

_BATCH_CELLS = 60_000
_THOUSANDS_OR_DECIMALS = re.compile(r"\s*[-+−]?[1-9]\d{0,2}([.,])\d{3}\s*")
_DECIMAL_COMMA = re.compile(r"\s*[-+−]?\d+,\d+(?:[eE][-+]?\d+)?\s*")


@dataclass(frozen=True)
class Options:
    curve: Curve
    method: str
    unit: str
    cold_celsius: float | None
    column: str | None
    cold_column: str | None
    voltage_unit: str | None
    decimal: str | None
    encoding: str | None


class Conversion:
    """Works the file's layout out at once, so that any refusal comes before any output."""

    def __init__(self, table: Table, options: Options) -> None:
        self._table, self._options, header = table, options, table.header
        if not header:
            raise UserError(
                f"{table.path} has no column called {options.column!r}. Check its header row."
                if options.column
                else f"{table.path} has no header row that names a voltage. "
                "Head the column like `emf (mV)`, or name it with --column."
            )
        found = _voltage_columns(header, options.column)
        self._emf_at = headings.only(found, header, "voltage", "--column", options.column)
        self._emf_unit = headings.voltage_unit(header[self._emf_at], options.voltage_unit)
        self._decimal = options.decimal or self._decimal_in_sample()
        name = options.cold_column
        found = headings.named(header, name) if name else headings.cold_columns(header)
        self.cold_at: int | None = None
        if options.cold_celsius is None and (found or name):
            self.cold_at = headings.only(found, header, "cold junction", "--cold-column", name)
            self._cold_unit = headings.temperature_unit(header[self.cold_at], options.unit)
        self.statuses: Counter[str] = Counter()

    def write(self, output: TextIO, on_batch: Callable[[], None]) -> None:
        header, writer = self._table.header, csv.writer(output, lineterminator="\n")
        added = [f"temperature ({units.symbol(self._options.unit)})", "status"]
        while set(added) & set(header):
            added = [f"new {heading}" for heading in added]
        writer.writerow(header + added)
        rows = self._rows()
        while batch := list(islice(rows, _BATCH_CELLS // len(header) + 1)):
            writer.writerows(self._converted(batch))
            on_batch()

    def _rows(self) -> Iterator[list[str]]:
        may_group = self._emf_unit == "uV" and not self._decimal
        for row in self._table.rows():
            if may_group:
                self._refuse_if_ambiguous(row[self._emf_at], self._table.line_number)
            yield row

    def _converted(self, rows: list[list[str]]) -> list[list[str]]:
        options, width = self._options, len(self._table.header)
        emf = _numbers(rows, self._emf_at, self._decimal, self._emf_unit)
        cold = np.full(len(rows), options.cold_celsius or 0.0)
        if self.cold_at is not None:
            cold = units.to_celsius(
                _numbers(rows, self.cold_at, None, self._cold_unit), self._cold_unit
            )
        celsius, statuses = temperatures(
            options.curve, emf * units.MILLIVOLTS_IN[self._emf_unit], cold, options.method
        )
        values = units.from_celsius(celsius, options.unit).tolist()
        has_decimal_commas = self._table.delimiter != "," and self._decimal != "."
        for index, (row, value) in enumerate(zip(rows, values, strict=True)):
            if len(row) > width:  # its cells may not be under their headings
                row[width - 1 :] = [self._table.delimiter.join(row[width - 1 :])]
                statuses[index] = "extra_cells"
            elif has_decimal_commas:
                row[:] = [
                    cell.replace(",", ".")
                    if "," in cell and _DECIMAL_COMMA.fullmatch(cell)
                    else cell
                    for cell in row
                ]
            row += (f"{value:z.3f}" if statuses[index] == "ok" else "", statuses[index])
        self.statuses.update(statuses)
        return rows

    def _decimal_in_sample(self) -> str | None:
        """Only in µV can 4,096 be either: no thermocouple gives thousands of millivolts."""
        if self._emf_unit != "uV":
            return None
        cells = [row[self._emf_at] if len(row) > self._emf_at else "" for row in self._table.sample]
        for cell in cells:
            marks = re.findall("[.,]", cell)
            is_plain = self._table.delimiter == "," and marks == ["."]
            is_telling = is_plain or not _THOUSANDS_OR_DECIMALS.fullmatch(cell)
            if marks and is_telling and not math.isnan(number_in(cell)):
                return str(marks[-1])
        for line_number, cell in enumerate(cells, self._table.lines_above + 2):
            self._refuse_if_ambiguous(cell, line_number)
        return None

    def _refuse_if_ambiguous(self, cell: str, line_number: int) -> None:
        match = _THOUSANDS_OR_DECIMALS.fullmatch(cell)
        if match and (self._table.delimiter, match[1]) != (",", "."):
            raise UserError(
                f"{self._table.path}, line {line_number}: {cell.strip()} µV is ambiguous, as "
                f"{match[1]!r} may mark decimals or thousands. Give --decimal point or comma."
            )


def open_table(path: Path, options: Options) -> Table:
    def key_column(row: list[str]) -> int | None:
        return next(iter(_voltage_columns(row, options.column)), None)

    return Table(path, key_column, options.encoding)


def _voltage_columns(header: list[str], name: str | None) -> list[int]:
    return headings.named(header, name) if name else headings.voltage_columns(header)


def _numbers(rows: list[list[str]], column: int, decimal: str | None, unit: str) -> Floats:
    cells = [row[column] for row in rows]
    joined = "".join(cells)
    if (
        joined.isascii()
        and "_" not in joined
        and not (decimal and ".,".replace(decimal, "") in joined)
    ):
        try:  # the usual case, and five times as fast
            plain = [cell.replace(",", ".") for cell in cells] if "," in joined else cells
            numbers = np.array(list(map(float, plain)))
            return np.where(np.isfinite(numbers), numbers, np.nan)
        except ValueError:
            pass
    own_unit = re.compile(rf"\s*°?{unit.lower()}$")
    return np.array([_number(cell, decimal, own_unit) for cell in cells])


def _number(cell: str, decimal: str | None, own_unit: re.Pattern[str]) -> float:
    number = number_in(cell, decimal)
    return number_in(own_unit.sub("", folded(cell)), decimal) if math.isnan(number) else number
