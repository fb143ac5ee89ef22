"""Whether a file's commas and points mark decimals or thousands."""

import math
import re
from collections.abc import Sequence

from seebeck_tools.convert.options import Options
from seebeck_tools.convert.probes import Probe
from seebeck_tools.convert.table.batches import Batch
from seebeck_tools.convert.table.layout import Layout
from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import reading_in
from seebeck_tools.reference import units

_MOST_MILLIVOLTS = 100  # from any thermocouple
_THOUSANDS_OR_DECIMALS = re.compile(r"\s*\(?[-+−]?\s*[1-9]\d{0,2}([.,])\d{3}[-)]?\s*")


class DecimalMarks:
    """4,096 is a little over four, except in µV or from an amplifier, where it may be either."""

    def __init__(self, name: str, layout: Layout, probes: list[Probe], options: Options) -> None:
        self._name, self._layout, self._stated = name, layout, options.decimal
        most_recorded_millivolts = _MOST_MILLIVOLTS * abs(options.amplifier.gain)
        self._in_doubt = [
            probe
            for probe in probes
            if 1000 * units.MILLIVOLTS_IN[probe.unit] < most_recorded_millivolts
        ]
        cells = (cell for probe in self._in_doubt for cell in layout.cells(probe.at))
        self._mark = self._stated or next(filter(None, map(self._sure_mark, cells)), None)
        for probe in [] if self._mark else self._in_doubt:
            self._refuse(probe, layout.cells(probe.at), [row.line_number for row in layout.sample])

    def mark_in(self, batch: Batch, probe: Probe) -> str | None:
        """None if a lone point or comma is a decimal mark, whichever it is."""
        if probe not in self._in_doubt:
            return self._stated
        if not self._mark and ("," in batch.cell_text or self._layout.dialect.delimiter != ","):
            self._refuse(probe, batch.column(probe.at).texts(), batch.line_numbers)
        return self._mark

    def are_commas(self, readings: list[int]) -> bool:
        """Between commas, a quoted "1,500" has thousands, unless those columns show otherwise."""
        if self._mark or self._layout.dialect.delimiter != ",":
            return self._mark != "."
        cells = (cell for at in readings for cell in self._layout.cells(at))
        return any("," in cell and not math.isnan(reading_in(cell)) for cell in cells)

    def _sure_mark(self, cell: str) -> str | None:
        marks = re.findall("[.,]", cell)
        is_sure = marks and not self._doubtful_mark(cell) and not math.isnan(reading_in(cell))
        return marks[-1] if is_sure else None

    def _doubtful_mark(self, cell: str) -> str | None:
        match = _THOUSANDS_OR_DECIMALS.fullmatch(cell)
        is_usual = match and (self._layout.dialect.delimiter, match[1]) == (",", ".")
        return match[1] if match and not is_usual else None

    def _refuse(self, probe: Probe, cells: list[str], line_numbers: Sequence[int]) -> None:
        for cell, line_number in zip(cells, line_numbers, strict=True):
            if mark := self._doubtful_mark(cell):
                raise UserError(
                    f"{self._name}, line {line_number}: {cell.strip()} {units.symbol(probe.unit)} "
                    f"is ambiguous, as {mark!r} may mark decimals or thousands. Give --decimal "
                    "point or comma."
                )
