"""A log as one trace for each probe, on one axis of time."""

import math
from dataclasses import dataclass, field
from datetime import tzinfo
from pathlib import Path

import numpy as np

from seebeck_tools.attached.log_rows import NO_CHANNEL, Column, Rows, read_rows
from seebeck_tools.errors import UserError

_NO_TROUBLE = ("", "ok", "none", "fault", "starting")  # a fault goes by its status
_RATE_POINTS = 1500
_LONGEST_RATE_WINDOW_S = 600
_RATE_WINDOWS_IN_A_LOG = 30


@dataclass
class Trace:
    """In order of time. A fault or a gap is a NaN."""

    name: str
    seconds: Column
    celsius: Column
    lowest: Column  # these two differ from `celsius` where a row stands for an interval
    highest: Column
    faults: dict[str, Column]  # for each status, which rows have it
    alarms: dict[str, Column]

    def peak(self) -> tuple[float, float] | None:
        """Its time and its temperature."""
        if np.isnan(self.highest).all():
            return None
        at = np.nanargmax(self.highest)
        return self.seconds[at], self.highest[at]

    def hourly_rates(self) -> tuple[Column, Column]:
        """Times, and °C an hour: the mean of the half window after each against the half before.

        There is none where the window holds a gap, or passes an end.
        """
        seconds, count = self.seconds - self.seconds[0], len(self.seconds)
        window_s = min(seconds[-1] / _RATE_WINDOWS_IN_A_LOG, _LONGEST_RATE_WINDOW_S)
        half_s = max(window_s / 2, seconds[-1] / _RATE_POINTS)
        at = np.unique(np.searchsorted(seconds, np.linspace(0, seconds[-1], _RATE_POINTS)))
        at = at[(at > 0) & (at < count - 1)]
        first = np.minimum(np.searchsorted(seconds, seconds[at] - half_s), at - 1)
        end = np.maximum(np.searchsorted(seconds, seconds[at] + half_s, "right"), at + 2)

        def rise(values: Column) -> Column:
            sums = np.concatenate(([0], np.nancumsum(values)))
            after = (sums[end] - sums[at + 1]) / (end - at - 1)
            return np.asarray(after - (sums[at] - sums[first]) / (at - first))

        gaps, steps_s = np.concatenate(([0], np.cumsum(np.isnan(self.celsius)))), rise(seconds)
        is_inside = (seconds[at] >= half_s) & (seconds[at] <= seconds[-1] - half_s)
        steps_s[(gaps[end] > gaps[first]) | (steps_s <= 0) | ~is_inside] = math.nan
        return self.seconds[at], 3600 * rise(self.celsius) / steps_s


@dataclass
class Log:
    traces: dict[str, Trace] = field(default_factory=dict)
    unit: str | None = None
    zone: tzinfo | None = None  # None when the times count from a start
    began_with: str = "the log began"
    joins_s: list[float] = field(default_factory=list)  # where an unknown time has gone by
    unreadable_rows: int = 0
    undated_rows: int = 0
    has_dates: bool = False


def read_log(path: Path, by_clock: bool | None = None, last_s: float = math.inf) -> Log:
    """By default it goes by the clock if every row has a date. If it must, it omits the others."""
    rows = read_rows(path)
    columns = rows.columns
    is_dated = ~np.isnan(columns["clock_s"])
    is_reading = columns["channel"] != NO_CHANNEL
    log = Log(unit=rows.unit, unreadable_rows=rows.unreadable)
    log.undated_rows = int((is_reading & ~is_dated).sum())
    log.has_dates = bool((is_reading & is_dated).any())
    if by_clock and not log.has_dates:
        raise UserError(f"{path} has no clock times. Leave out --time.")
    if by_clock or (by_clock is None and not log.undated_rows):
        log.zone = rows.zone
        columns = {key: column[is_dated] for key, column in columns.items()}
        seconds, stretches = columns["clock_s"], np.zeros(len(columns["clock_s"]))
    else:
        stretches = _stretches(columns, is_dated)
        seconds = np.where(is_dated, columns["clock_s"], columns["board_s"])
        is_boards_own = not is_dated.any()
        if is_boards_own:
            log.began_with = "the capture began" if rows.is_capture else "the board started"
        log.joins_s = _lay_end_to_end(seconds, stretches, is_boards_own)
    first_s = seconds[columns["channel"] != NO_CHANNEL].max(initial=-math.inf) - last_s
    log.joins_s = [join_s for join_s in log.joins_s if join_s > first_s]
    is_wanted = seconds >= first_s
    for channel in rows.names:
        is_own = is_wanted & (columns["channel"] == channel)
        if is_own.any():
            chosen = np.flatnonzero(is_own | is_wanted & (columns["channel"] == NO_CHANNEL))
            chosen = chosen[np.lexsort((seconds[chosen], stretches[chosen]))]
            own = {key: column[chosen] for key, column in columns.items()}
            own |= {"seconds": seconds[chosen], "stretch": stretches[chosen]}
            log.traces[rows.words[channel]] = _trace(rows, channel, own)
    return log


def _stretches(columns: dict[str, Column], is_dated: Column) -> Column:
    """Numbers the parts within which times can be compared, in the order in which they came."""
    runs = columns["run"]
    if not is_dated.any() and np.isnan(runs).all():
        return _restarts(columns)
    # A run goes by its first row: two boards' numbers for their runs are in no order.
    _, first_rows, indexes = np.unique(runs, return_index=True, return_inverse=True)
    has_run = ~np.isnan(runs)
    runs = np.where(has_run, first_rows[indexes], -1)
    # A row that the computer logged belongs with the downloaded ones above it.
    runs = np.where(has_run, runs, np.maximum.accumulate(runs))
    undated_runs = np.unique(runs[~is_dated])
    earlier = np.searchsorted(undated_runs, runs)
    earlier += is_dated & np.isin(runs, undated_runs)
    return np.asarray(2 * earlier + ~is_dated)


def _restarts(columns: dict[str, Column]) -> Column:
    """How often each row's channel has begun its count again."""
    counts = np.zeros(len(columns["channel"]))
    for channel in np.unique(columns["channel"]):
        own = np.flatnonzero(columns["channel"] == channel)
        falls = np.diff(columns["board_s"][own]) < 0
        if falls.sum() < len(falls) / 2:  # or else a spreadsheet has sorted it
            counts[own[1:]] = np.cumsum(falls)
    return counts


def _lay_end_to_end(seconds: Column, stretches: Column, keeps_start: bool) -> list[float]:
    """Changes `seconds`, and returns where each stretch but the first begins."""
    order = np.argsort(stretches, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(stretches[order])) + 1)
    ends_s = [seconds[parts[0]].min() if keeps_start else 0.0]
    for part in parts:
        seconds[part] = seconds[part] - seconds[part].min() + ends_s[-1]
        ends_s.append(seconds[part].max())
    return ends_s[1:-1]


def _trace(rows: Rows, channel: int, own: dict[str, Column]) -> Trace:
    joins = np.flatnonzero(np.diff(own["stretch"])) + 1
    is_reading = own["channel"] == channel

    def broken(values: Column) -> Column:
        return np.insert(np.where(is_reading, values, math.nan), joins, math.nan)

    def troubles(indexes: Column) -> dict[str, Column]:
        return {
            rows.words[index]: np.insert(is_reading & (indexes == index), joins, False)
            for index in np.unique(indexes[is_reading])
            if rows.words[index] not in _NO_TROUBLE
        }

    celsius = own["celsius"]
    return Trace(
        rows.names[channel],
        np.insert(own["seconds"], joins, own["seconds"][joins]),
        broken(celsius),
        broken(np.fmin(own["lowest"], celsius)),
        broken(np.fmax(own["highest"], celsius)),
        troubles(own["status"]),
        troubles(own["alarm"]),
    )
