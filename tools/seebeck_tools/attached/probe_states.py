"""How each probe stands: asked of the board, or kept up to date from its stream."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from seebeck.instrument.sampling.statistics import Rate, Trend
from seebeck_tools.attached.link import Disconnected, Link
from seebeck_tools.errors import UserError
from seebeck_tools.reference import units

_WORD_QUERIES = (
    "ROUT:CHAN:LAB?",
    "TEMP:TRAN:TC:TYPE?",
    "FETC:STAT?",
    "CALC:LIM:COND?",
    "FETC:WARN?",
)
_TEMPERATURE_QUERIES = ("FETC?", "CALC:AVER:MIN?", "CALC:AVER:MAX?")
_HOURLY_WINDOW_S = 300  # for release 1.0's firmware, which has none of its own
_TICKS_PERIOD_MS = 2**30


@dataclass(frozen=True)
class ProbeState:
    name: str
    type: str
    status: str
    alarm: str  # in lower case
    warnings: str
    value: float | None
    minimum: float | None
    maximum: float | None
    rate: float | None  # a minute
    hourly_rate: float | None = None

    @property
    def trouble(self) -> str | None:
        """The fault's status, or the alarm. To have no reading yet is neither."""
        if self.status != "ok":
            return None if self.status == "starting" else self.status
        return None if self.alarm == "none" else self.alarm


def has_hourly_rate(link: Link) -> bool:
    """Release 1.0's firmware has not."""
    try:
        link.tell("CALC:RATE:HOUR?")
    except Disconnected:
        raise
    except UserError:
        return False
    return True


def probe_states(link: Link, unit: str, with_hourly_rate: bool = False) -> list[ProbeState]:
    """In `unit`, whatever each channel's own is by now: a reset can change that."""

    def column(query: str, is_difference: bool = False) -> list[float | None]:
        convert = units.difference_in if is_difference else units.from_celsius
        return [
            None if celsius is None else convert(celsius, unit)
            for celsius in link.celsius(query, is_difference=is_difference)
        ]

    names, types, statuses, alarms, warnings = map(link.fields, _WORD_QUERIES)
    columns: list[list[Any]] = [names, types, statuses, list(map(str.lower, alarms)), warnings]
    columns += map(column, _TEMPERATURE_QUERIES)
    columns.append(column("CALC:RATE?", is_difference=True))
    if with_hourly_rate:
        columns.append(column("CALC:RATE:HOUR?", is_difference=True))
    return [ProbeState(*row) for row in zip(*columns, strict=True)]


class Tally:
    """Begins with the board's figures, and carries them on by the firmware's own arithmetic.

    A query stops the stream for a moment, and so could cost a log a reading.
    """

    def __init__(self, link: Link, unit: str) -> None:
        self._unit = unit
        is_hourly = has_hourly_rate(link)
        self.states = probe_states(link, unit, is_hourly)
        windows_s = link.numbers("CALC:RATE:WIND?")
        hourly_s = link.numbers("CALC:RATE:HOUR:WIND?") if is_hourly else [None] * len(windows_s)
        self._rates = [Rate(round(1000 * (each or 0))) for each in windows_s]
        self._trends = [Trend(round(1000 * (each or _HOURLY_WINDOW_S))) for each in hourly_s]

    def add(self, reading: Mapping[str, Any]) -> None:
        at = reading["channel"] - 1
        state, rate, trend = self.states[at], self._rates[at], self._trends[at]
        value = None
        if reading["temperature"] is None:
            rate.reset()
            trend.reset()
        else:
            celsius = units.to_celsius(float(reading["temperature"]), reading["unit"])
            value = units.from_celsius(celsius, self._unit)
            for slope in (rate, trend):
                slope.add(round(1000 * celsius), reading["time_ms"] % _TICKS_PERIOD_MS)
        seen = [each for each in (value, state.minimum, state.maximum) if each is not None]
        self.states[at] = replace(
            state,
            status=reading["status"],
            alarm=reading["alarm"],
            warnings=" ".join(reading["warnings"]),
            value=value,
            minimum=min(seen, default=None),
            maximum=max(seen, default=None),
            rate=self._degrees(rate.per_minute()),
            hourly_rate=self._degrees(trend.per_hour),
        )

    def _degrees(self, millicelsius: int | None) -> float | None:
        if millicelsius is None:
            return None
        return float(units.difference_in(millicelsius / 1000, self._unit))
