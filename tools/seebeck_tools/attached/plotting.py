"""Draws a log, a capture, or a recording of a board's own CSV stream."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation, blended_transform_factory

from seebeck_tools.attached.log_rows import Column
from seebeck_tools.attached.traces import Log, Trace
from seebeck_tools.reference import units

_TICKS = ["%Y", "%b", "%d", "%H:%M", "%H:%M", "%H:%M:%S"]  # bare seconds would puzzle
_FIRST_TICKS = ["", "%Y", "%b", "%b %d", "%H:%M", "%H:%M:%S"]
_DAY_S = 86_400
_FINEST_STEPS = 2000  # across the picture, which has fewer pixels
_MOST_LANES, _LANE_INCHES = 16, 0.18
_ALARM_COLOUR, _FAULT_COLOUR = "#d62728", "#555555"
_JOIN_STYLE = {"color": "black", "linestyle": ":", "linewidth": 1}


@dataclass(frozen=True)
class _Timeline:
    log: Log
    span_s: float
    step_s: int  # matplotlib counts days from 1970
    step_name: str

    @classmethod
    def of(cls, log: Log, in_hours: bool) -> "_Timeline":
        last_s = max(trace.seconds[-1] for trace in log.traces.values())
        span_s = last_s - min(trace.seconds[0] for trace in log.traces.values())
        if log.zone:
            return cls(log, span_s, _DAY_S, "Days")
        if in_hours or last_s > 7200:
            return cls(log, span_s, 3600, "Hours")
        return cls(log, span_s, *((60, "Minutes") if last_s > 180 else (1, "Seconds")))

    def words(self, seconds: float) -> str:
        if not self.log.zone:
            sign = {"Hours": "h", "Minutes": "min", "Seconds": "s"}[self.step_name]
            return f"{round(seconds / self.step_s, 3 if sign == 's' else 2):g} {sign}"
        form = "%b %d %H:%M" if self.span_s > _DAY_S else "%H:%M" if self.span_s > 3600 else "%X"
        return datetime.fromtimestamp(seconds, self.log.zone).strftime(form)

    def label(self, axes: Axes) -> None:
        if zone := self.log.zone:
            locator = dates.AutoDateLocator(zone)
            axes.xaxis.set_major_locator(locator)
            labels = dates.ConciseDateFormatter(locator, zone, _TICKS, zero_formats=_FIRST_TICKS)
            axes.xaxis.set_major_formatter(labels)
            axes.set_xlabel(f"Time ({zone})")
        elif self.log.joins_s:
            axes.set_xlabel(f"{self.step_name} recorded")
        else:
            axes.set_xlabel(f"{self.step_name} since {self.log.began_with}")


def draw(log: Log, unit: str, with_rate: bool = False, in_hours: bool = False) -> Figure:
    timeline, sign = _Timeline.of(log, in_hours), units.symbol(unit)
    figure = Figure(figsize=(10, 7 if with_rate else 5), layout="constrained")
    heights = (5, 2) if with_rate else (1,)
    panels = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    keys: list[tuple[Artist, str]] = []
    for index, trace in enumerate(log.traces.values()):
        colour = f"C{index}"
        line = _draw_line(panels[0], trace, timeline, unit, colour)
        _draw_extremes(panels[0], trace, timeline, unit, colour)
        keys.append((line, trace.name + _mark_peak(panels[0], trace, timeline, unit, colour)))
        if with_rate:
            seconds, rates = trace.hourly_rates()
            panels[1].plot(seconds / timeline.step_s, units.difference_in(rates, unit), colour)
    panels[0].set_ylabel(f"Temperature, {sign}")
    if with_rate:
        panels[1].set_ylabel(f"Rate, {sign}/h")
        minutes = panels[1].secondary_yaxis("right", (lambda r: r / 60, lambda r: r * 60))
        minutes.set_ylabel(f"{sign}/min")
        if all(np.isnan(np.asarray(line.get_ydata())).all() for line in panels[1].lines):
            words = "There are too few good readings in a row to give a rate."
            panels[1].text(0.5, 0.5, words, ha="center", transform=panels[1].transAxes)
            panels[1].set_yticks([])
            minutes.set_yticks([])
    for axes in panels:
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.grid(alpha=0.3)
        if log.joins_s:
            joins = np.array(log.joins_s) / timeline.step_s
            axes.vlines(joins, 0, 1, transform=axes.get_xaxis_transform(), **_JOIN_STYLE)
    if log.joins_s:
        keys.append((Line2D([], [], **_JOIN_STYLE), "a break of\nunknown length"))  # type: ignore[arg-type]
    _draw_troubles(figure, panels[0], timeline)
    timeline.label(panels[-1])
    legend = figure.legend(*zip(*keys, strict=True), loc="outside right upper", fontsize="small")
    for label in legend.get_texts():
        label.set_parse_math(False)
    return figure


def _draw_line(axes: Axes, trace: Trace, timeline: _Timeline, unit: str, colour: str) -> Line2D:
    is_gap = np.pad(np.isnan(trace.celsius), 1, constant_values=True)
    stands_alone = is_gap[:-2] & ~is_gap[1:-1] & is_gap[2:]  # and so would draw no line
    times, values = trace.seconds / timeline.step_s, units.from_celsius(trace.celsius, unit)
    axes.update_datalim([(times[0], 0), (times[-1], 0)], updatey=False)  # faults at the ends too
    marker = "." if stands_alone.any() else ""
    return axes.plot(times, values, color=colour, marker=marker, markevery=stands_alone)[0]


def _draw_extremes(axes: Axes, trace: Trace, timeline: _Timeline, unit: str, colour: str) -> None:
    """Each interval's lowest to its highest, as strokes that no peak is too brief to show in."""
    if not (has_range := trace.highest > trace.lowest).any():
        return
    seconds = trace.seconds[has_range]
    steps = (seconds - seconds[0]) * _FINEST_STEPS // (timeline.span_s or 1)
    starts = np.unique(steps, return_index=True)[1]
    lowest = units.from_celsius(np.minimum.reduceat(trace.lowest[has_range], starts), unit)
    highest = units.from_celsius(np.maximum.reduceat(trace.highest[has_range], starts), unit)
    axes.vlines(seconds[starts] / timeline.step_s, lowest, highest, colour, alpha=0.4, linewidth=1)


def _mark_peak(axes: Axes, trace: Trace, timeline: _Timeline, unit: str, colour: str) -> str:
    """Returns its words, for the legend: beside the marks, several would run together."""
    if not (peak := trace.peak()):
        return "\nno readings"
    seconds, celsius = peak
    point = seconds / timeline.step_s, units.from_celsius(celsius, unit)
    axes.scatter(*point, marker="^", color=colour, edgecolors="black", linewidths=0.6, zorder=3)
    return f"\n▲ {units.temperature_words(celsius, unit, 1)} at {timeline.words(seconds)}"


def _draw_troubles(figure: Figure, axes: Axes, timeline: _Timeline) -> None:
    """A lane above the panel for each probe's alarms and faults. Alarms also shade the panel."""
    traces = timeline.log.traces.values()
    lanes = [
        (f"{trace.name}: {word}", colour, _spans(trace, rows, timeline))
        for colour, kind in ((_ALARM_COLOUR, "alarms"), (_FAULT_COLOUR, "faults"))
        for trace in traces
        for word, rows in getattr(trace, kind).items()
    ]
    if not lanes:
        return
    if len(lanes) > _MOST_LANES:
        others = [span for _, _, spans in lanes[_MOST_LANES - 1 :] for span in spans]
        lanes[_MOST_LANES - 1 :] = [("others", _FAULT_COLOUR, others)]
    inches = _LANE_INCHES * len(lanes)
    figure.set_figheight(figure.get_figheight() + inches)
    inches_above = figure.dpi_scale_trans + ScaledTranslation(0, 1, axes.transAxes)  # type: ignore[arg-type]
    place = blended_transform_factory(axes.transAxes, inches_above)
    strip = axes.inset_axes((0, 0.04, 1, inches), transform=place, sharex=axes)
    for index, (_, colour, spans) in enumerate(lanes):
        strip.broken_barh(spans, (index - 0.3, 0.6), color=colour, linewidth=1)
        if colour == _ALARM_COLOUR:
            across = axes.get_xaxis_transform()
            axes.broken_barh(spans, (0, 1), transform=across, facecolor=colour, alpha=0.1)
    names = [name for name, _, _ in lanes]
    strip.set_yticks(range(len(lanes)), names, fontsize="small", parse_math=False)
    strip.set_ylim(len(lanes) - 0.5, -0.5)
    strip.tick_params(bottom=False, labelbottom=False, left=False)


def _spans(trace: Trace, rows: Column, timeline: _Timeline) -> list[tuple[float, float]]:
    """The start and length of each spell. Those too close to tell apart are joined."""
    edges = np.flatnonzero(np.diff(rows, prepend=False, append=False))
    starts, ends = trace.seconds[edges[::2]], trace.seconds[edges[1::2] - 1]
    is_apart = starts[1:] - ends[:-1] > timeline.span_s / _FINEST_STEPS
    starts, ends = starts[np.append(True, is_apart)], ends[np.append(is_apart, True)]
    return list(zip(starts / timeline.step_s, (ends - starts) / timeline.step_s, strict=True))
