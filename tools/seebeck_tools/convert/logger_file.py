"""Adds temperatures to a logger's table of voltages, a batch of rows at a time."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import TextIO

import numpy as np

from seebeck_tools.convert import numbers, writing
from seebeck_tools.convert.choosing import described, listed
from seebeck_tools.convert.cold_junction import ColdColumn, choose_cold
from seebeck_tools.convert.columns import causes, temperatures
from seebeck_tools.convert.decimal_marks import DecimalMarks
from seebeck_tools.convert.options import Amplifier, Options
from seebeck_tools.convert.probes import Probe, choose_probes, has_probes
from seebeck_tools.convert.table.batches import Batch, Reader, csv_lines
from seebeck_tools.convert.table.headings import VOLTAGES
from seebeck_tools.convert.table.search import find_layout
from seebeck_tools.convert.table.source import Source
from seebeck_tools.errors import UserError
from seebeck_tools.reference import units
from seebeck_tools.reference.arrays import Floats


class Conversion:
    """Works the file's layout out at once, so that any question comes before any output."""

    def __init__(self, source: Source, options: Options) -> None:
        wish = partial(has_probes, options=options)
        layout = find_layout(source, wish)
        if layout is None:
            raise UserError(
                f"{source.name} has no table of numbers, and no header row that names a voltage. "
                "Is it the right file?"
            )
        self._layout, self._options = layout, options
        self._probes = choose_probes(layout, options)
        self._colds = choose_cold(layout, [probe.at for probe in self._probes], options)
        self._decimals = DecimalMarks(source.name, layout, self._probes, options)
        readings = [column.at for column in (*self._probes, *self._colds) if column]
        self._reader = Reader(source, layout, wish, readings, self._decimals.are_commas(readings))
        self.statuses: Counter[str] = Counter()

    def choices(self) -> list[str]:
        """What was taken for what, in sentences."""
        layout, options, headings = self._layout, self._options, self._layout.headings
        sentences = []
        if layout.top.line_number > 1:
            sentences.append(f"The table begins at line {layout.top.line_number}.")
        for probe, cold in zip(self._probes, self._colds, strict=True):
            if cold:
                junction = f"from {described(headings, cold.at)}, in {units.symbol(cold.unit)}"
            elif options.cold_celsius is not None:
                junction = f"at {units.temperature_words(options.cold_celsius, options.unit)}"
            else:
                junction = "taken as 0 °C (see --cold and --cold-column)"
            sentences.append(
                f"Converting {described(headings, probe.at)} as type {probe.curve.name} in "
                f"{units.symbol(probe.unit)}, with the cold junction {junction}."
            )
        unused = [at for at, heading in enumerate(headings) if heading.is_temperature]
        if unused and not any(self._colds) and options.cold_celsius is None:
            sentences.append(f"Not taken for the cold junction: {listed(headings, unused)}.")
        if (amplifier := options.amplifier) != Amplifier():
            sentences.append(
                f"What was recorded is taken as {amplifier.gain:g} times the emf, plus "
                f"{amplifier.offset_millivolts:g} mV."
            )
        voltages = {at for at, heading in enumerate(headings) if heading.unit in VOLTAGES}
        if others := sorted(voltages - {probe.at for probe in self._probes}):
            sentences.append(f"Not converting {listed(headings, others)}. See --column.")
        return sentences

    def summary(self) -> str:
        marks = [f"{count} {status}" for status, count in self.statuses.items() if status != "ok"]
        good, what = self.statuses["ok"], "rows" if len(self._probes) == 1 else "readings"
        summary = f"{good} {what} converted, {self.statuses.total() - good} marked"
        summary += f": {', '.join(marks)}." if marks else "."
        if lines := self._reader.interruptions.header_lines:
            summary += f" Lines left out, where the header came again: {lines}."
        return summary

    def write(self, output: TextIO, on_batch: Callable[[], None]) -> None:
        header = list(map(str, self._layout.headings))
        output.write(csv_lines([header + self._added_headings(header)])[0] + "\n")
        for batch in self._reader.batches():
            colds = {cold: self._cold_celsius(batch, cold) for cold in set(self._colds)}
            columns = [batch.lines]
            for probe, cold in zip(self._probes, self._colds, strict=True):
                columns += self._added_cells(batch, probe, colds[cold])
            output.write(writing.joined(columns))
            on_batch()

    def _added_headings(self, header: list[str]) -> list[str]:
        added = [f"temperature ({units.symbol(self._options.unit)})", "status"]
        if len(self._probes) > 1:
            names = [self._layout.headings[probe.at].bare_name for probe in self._probes]
            if len(set(names)) < len(names):
                names = [f"column {probe.at + 1}" for probe in self._probes]
            # A spreadsheet would take a heading that begins with a sign for a formula.
            names = [f"'{name}" if name.startswith(tuple("=+-@")) else name for name in names]
            added = [f"{name} {heading}" for name in names for heading in added]
        while set(added) & set(header):
            added = [f"new {heading}" for heading in added]
        return added

    def _cold_celsius(self, batch: Batch, cold: ColdColumn | None) -> Floats:
        if cold is None:
            return np.array([self._options.cold_celsius or 0.0])
        degrees = numbers.numbers_in(batch.column(cold.at), None, cold.unit)
        with np.errstate(over="ignore"):
            return np.asarray(units.to_celsius(degrees, cold.unit))

    def _added_cells(self, batch: Batch, probe: Probe, cold: Floats) -> list[list[str]]:
        options, decimal = self._options, self._decimals.mark_in(batch, probe)
        recorded = numbers.numbers_in(batch.column(probe.at), decimal, probe.unit)
        with np.errstate(over="ignore"):  # which is then out of range
            emf = options.amplifier.emf_of(recorded * units.MILLIVOLTS_IN[probe.unit])
        celsius = temperatures(probe.curve, emf, cold, options.method)
        celsius[list(batch.marks)] = np.nan
        failed = np.flatnonzero(np.isnan(celsius))
        cold = np.broadcast_to(cold, emf.shape)
        statuses = causes(probe.curve, emf[failed], cold[failed]).tolist() if len(failed) else []
        for row, mark in batch.marks.items():
            at = failed.searchsorted(row)
            if (mark, statuses[at]) != ("not_data", "bad_voltage"):  # mere words stay a bad voltage
                statuses[at] = mark
        self.statuses.update(statuses)
        self.statuses["ok"] += len(celsius) - len(failed)
        return writing.added_cells(units.from_celsius(celsius, options.unit), statuses)
