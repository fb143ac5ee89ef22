"""How `seebeck monitor` and `seebeck log` show the probes."""

from collections import deque
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console, Group
from rich.live import Live
from rich.table import Table
from rich.text import Text

from seebeck_tools.attached.chart import COLOURS, chart
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.probe_states import ProbeState
from seebeck_tools.reference import units

_REMEMBERED = 1000
_NEWS_LINES = 3
_ROOMY_COLUMNS = 90
_URGENT = "bold reverse red"
_AWAY = "The board is disconnected. Waiting for it."
# The rate an hour is the last of the piped columns, and stands by the other rate on the screen.
_SCREEN_ORDER = (0, 1, 2, 3, 4, 5, 8, 6, 7)
_FIGURES = (2, 3, 4, 5, 8)


def live_display(console: Console, transient: bool = False) -> Live:
    """It leaves the standard streams alone, or it would swallow the bell."""
    return Live(
        console=console,
        auto_refresh=False,
        transient=transient,
        redirect_stdout=False,
        redirect_stderr=False,
    )


def headings(unit: str) -> list[str]:
    sign = units.symbol(unit)
    return ["probe", "type", sign, "min", "max", f"{sign}/min", "status", "alarm", f"{sign}/h"]


def cells(state: ProbeState) -> list[str]:
    numbers = (state.value, state.minimum, state.maximum, state.rate)
    texts = ["-" if number is None else f"{number:z.2f}" for number in numbers]
    status = " ".join(filter(None, (state.status, state.warnings)))
    hourly = "-" if state.hourly_rate is None else f"{state.hourly_rate:z.1f}"
    return [state.name, state.type, *texts, status, state.alarm, hourly]


def live_line(states: Sequence[ProbeState], unit: str, count: int) -> Text:
    """It wraps, where there are many probes."""
    sign, parts = units.symbol(unit), []
    for state in states:
        part = Text(f"{state.name} ")
        if state.value is not None:
            part.append(f"{state.value:z.1f} {sign}", "bold")
            if state.hourly_rate is not None:
                part.append(f" {state.hourly_rate:+z.0f} {sign}/h")
            part.append(" " if state.trouble else "")
        if state.trouble or state.value is None:
            part.append(state.trouble or state.status, _URGENT if state.trouble else "")
        parts.append(part)
    return Text("   ").join([*(parts or [Text(_AWAY, _URGENT)]), Text(f"{count} logged", "dim")])


class View:
    def __init__(self, link: Link, log_path: Path | None = None) -> None:
        logging = f", logging to {log_path}" if log_path else ""
        self._title = f"{link.identity.split(',')[1]} on {link.port}{logging}"
        self._headings = headings(link.unit)
        self._histories = [deque[float | None](maxlen=_REMEMBERED) for _ in link.channels]
        self._states: Sequence[ProbeState] = ()
        self.news = deque[str](maxlen=_NEWS_LINES)

    def add(self, states: Sequence[ProbeState]) -> None:
        """None at all means that the board is away."""
        self._states = states
        for index, history in enumerate(self._histories):
            history.append(states[index].value if index < len(states) else None)

    def render(self, columns: int, rows: int) -> Group:
        chart_rows = min(16, max(3, rows - len(self._histories) - len(self.news) - 6))
        return Group(
            Text(f"{self._title}. Ctrl-C stops.\n", "bold"),
            self._table(columns) if self._states else Text(_AWAY, _URGENT),
            chart(self._histories, columns, chart_rows),
            *(Text(line, no_wrap=True, overflow="ellipsis") for line in self.news),
        )

    def _table(self, columns: int) -> Table:
        table = Table(box=None, header_style="dim", pad_edge=False)
        for at in _SCREEN_ORDER:
            if at in _FIGURES:
                width = 7 if columns >= _ROOMY_COLUMNS else None  # so that they keep still
                table.add_column(self._headings[at], justify="right", min_width=width, no_wrap=True)
            else:
                table.add_column(self._headings[at], no_wrap=at == 7)
        for index, state in enumerate(self._states):
            styles = {
                0: COLOURS[index % len(COLOURS)],
                2: "bold",
                6: "" if state.status == "ok" and not state.warnings else _URGENT,
                7: "" if state.alarm == "none" else _URGENT,
            }
            texts = cells(state)
            table.add_row(*(Text(texts[at], styles.get(at, "")) for at in _SCREEN_ORDER))
        return table
