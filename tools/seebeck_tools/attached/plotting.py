"""Draws a log, a capture, or a recording of a board's own CSV stream."""

import math
from array import array
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from pathlib import Path

import numpy as np
from matplotlib import dates
from matplotlib.figure import Figure

from seebeck_tools.attached import capture_file, log_file
from seebeck_tools.errors import UserError
from seebeck_tools.files.csvfile import Table, folded, number_in
from seebeck_tools.reference import units

_TICKS = ["%Y", "%b", "%d", "%H:%M", "%H:%M", "%H:%M:%S"]  # bare seconds would puzzle
_FIRST_TICKS = ["", "%Y", "%b", "%b %d", "%H:%M", "%H:%M:%S"]
_NEEDED = ("channel", "name", "temperature", "unit", "status")


@dataclass
class Trace:
    name: str
    seconds: "array[float]" = field(default_factory=lambda: array("d"))
    celsius: "array[float]" = field(default_factory=lambda: array("d"))


@dataclass
class Log:
    """A fault or a gap is a NaN in each trace that it touches."""

    traces: dict[str, Trace] = field(default_factory=dict)
    unit: str | None = None
    zone: tzinfo | None = None  # None when the times count from a start
    began_with: str = "the board started"
    unreadable_rows: int = 0


def read_log(path: Path) -> Log:
    def key_column(row: list[str]) -> int | None:
        names = [folded(cell) for cell in row]
        return names.index("temperature") if set(_NEEDED) <= set(names) else None

    log = Log()
    with Table(path, key_column, None) as table:
        names = [folded(heading) for heading in table.header]
        if not {"time", "time_ms", "time_s"} & set(names):
            raise UserError(
                f"{path} is not a log. It needs the columns time, {', '.join(_NEEDED)}."
            )
        for cells in table.rows():
            row = dict(zip(names, map(str.strip, cells), strict=False))
            try:
                _add(log, row, is_whole=len(cells) == len(names))
            except (ValueError, OverflowError):
                log.unreadable_rows += 1
    if not log.traces:
        raise UserError(f"{path} holds no readings with times like 2026-01-31T14:05:09. Check it.")
    return log


def _add(log: Log, row: dict[str, str], is_whole: bool) -> None:
    if "time" in row:
        moment = datetime.fromisoformat(row["time"].upper())
        log.zone = log.zone or moment.tzinfo or moment.astimezone().tzinfo
        seconds = moment.timestamp()
    elif "time_s" in row:
        seconds, log.began_with = number_in(row["time_s"]), "the capture began"
        if math.isnan(seconds):
            raise ValueError
    else:
        seconds = int(row["time_ms"]) / 1000
    for kind, known in (("log", log_file.FORMAT), ("capture", capture_file.FORMAT)):
        if (version := row.get(f"{kind}_format")) and number_in(version) > known:
            raise UserError(f"That {kind} is from a newer release. Upgrade Seebeck.")
    celsius, unit, touched = math.nan, row["unit"].upper(), list(log.traces.values())
    if row["channel"]:
        if not is_whole or unit not in ("C", "F", "K"):
            raise ValueError
        log.unit = log.unit or unit
        touched = [log.traces.setdefault(f"{number_in(row['channel']):g}", Trace(""))]
        touched[0].name = row["name"].removeprefix("'")
        if row["status"].lower() == "ok":
            celsius = units.to_celsius(number_in(row["temperature"]), unit)
        log.unreadable_rows += math.isnan(celsius) and bool(row["temperature"])
    for trace in touched:
        trace.seconds.append(seconds)
        trace.celsius.append(celsius)


def draw(log: Log, unit: str) -> Figure:
    figure = Figure(figsize=(10, 5), layout="constrained")
    axes, lines = figure.subplots(), []
    for trace in log.traces.values():
        values, seconds = units.from_celsius(np.array(trace.celsius), unit), np.array(trace.seconds)
        times = seconds / 86_400 if log.zone else seconds  # matplotlib counts days from 1970
        is_gap = np.pad(np.isnan(values), 1, constant_values=True)
        stands_alone = is_gap[:-2] & is_gap[2:]  # and so would draw no line
        lines += axes.plot(times, values, marker=".", markevery=stands_alone.tolist())
    if log.zone:
        locator = dates.AutoDateLocator(log.zone)
        axes.xaxis.set_major_locator(locator)
        labels = dates.ConciseDateFormatter(locator, log.zone, _TICKS, zero_formats=_FIRST_TICKS)
        axes.xaxis.set_major_formatter(labels)
    axes.set_xlabel(f"Time ({log.zone})" if log.zone else f"Seconds since {log.began_with}")
    axes.set_ylabel(f"Temperature, {units.symbol(unit)}")
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.grid(alpha=0.3)
    legend = figure.legend(lines, [t.name for t in log.traces.values()], loc="outside right upper")
    for label in legend.get_texts():
        label.set_parse_math(False)
    return figure
