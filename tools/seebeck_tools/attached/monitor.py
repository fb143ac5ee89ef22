"""What `seebeck monitor` asks the board, and how it shows that."""

import contextlib
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass

from rich.console import Group
from rich.table import Table
from rich.text import Text

from seebeck_tools.attached.chart import COLOURS, chart
from seebeck_tools.attached.follow import RECONNECTED, through_outages
from seebeck_tools.attached.link import Link
from seebeck_tools.reference import units

_REMEMBERED = 1000
_TEMPERATURE_QUERIES = ("FETC?", "CALC:AVER:MIN?", "CALC:AVER:MAX?")


@dataclass(frozen=True)
class ProbeState:
    name: str
    type: str
    status: str
    alarm: str
    warnings: str
    value: float | None
    minimum: float | None
    maximum: float | None
    rate: float | None

    def cells(self) -> list[str]:
        numbers = (self.value, self.minimum, self.maximum, self.rate)
        status = " ".join(filter(None, (self.status, self.warnings)))
        texts = ["-" if number is None else f"{number:z.2f}" for number in numbers]
        return [self.name, self.type, *texts, status, self.alarm.lower()]


def watch(link: Link, every_s: float) -> Generator[list[ProbeState], None, None]:
    """Every probe's state, in the unit that the board has now. Empty while the board is away."""

    def poll(present: Link) -> Iterator[list[ProbeState]]:
        while True:
            due_s = time.monotonic() + every_s
            yield probe_states(present, link.unit)
            time.sleep(max(0, due_s - time.monotonic()))

    with contextlib.closing(through_outages(link, poll)) as events:
        for event in events:
            if event != RECONNECTED:
                yield event if isinstance(event, list) else []


def probe_states(link: Link, unit: str) -> list[ProbeState]:
    """In `unit`, whatever each channel's own is by now: a reset can change that."""

    def column(query: str, is_difference: bool = False) -> list[float | None]:
        zero = units.from_celsius(0.0, unit) if is_difference else 0.0
        return [
            None if celsius is None else units.from_celsius(celsius, unit) - zero
            for celsius in link.celsius(query, is_difference=is_difference)
        ]

    words = ("ROUT:CHAN:LAB?", "TEMP:TRAN:TC:TYPE?", "FETC:STAT?", "CALC:LIM:COND?", "FETC:WARN?")
    columns = [*map(link.fields, words), *map(column, _TEMPERATURE_QUERIES)]
    columns.append(column("CALC:RATE?", is_difference=True))
    return [ProbeState(*row) for row in zip(*columns, strict=True)]  # type: ignore[arg-type, unused-ignore]


class View:
    def __init__(self, link: Link) -> None:
        self._title = f"{link.identity.split(',')[1]} on {link.port}"
        degrees = units.symbol(link.unit)
        self.headings = [
            "probe",
            "type",
            degrees,
            "min",
            "max",
            f"{degrees}/min",
            "status",
            "alarm",
        ]
        self._histories = [deque[float | None](maxlen=_REMEMBERED) for _ in link.channels]
        self._states: Sequence[ProbeState] = ()

    def add(self, states: Sequence[ProbeState]) -> None:
        """None at all means that the board is away."""
        self._states = states
        for index, history in enumerate(self._histories):
            history.append(states[index].value if index < len(states) else None)

    def render(self, columns: int, rows: int) -> Group:
        table = Table(box=None, header_style="dim")
        for index, heading in enumerate(self.headings):
            table.add_column(heading, justify="right" if 2 <= index <= 5 else "left", min_width=7)
        for index, state in enumerate(self._states):
            styles = [COLOURS[index % len(COLOURS)], "", "bold", "", "", ""]
            styles.append("" if state.status == "ok" and not state.warnings else "bold reverse red")
            styles.append("" if state.alarm == "NONE" else "bold reverse red")
            table.add_row(*map(Text, state.cells(), styles))
        title = Text(f"{self._title}. Ctrl-C stops.\n", "bold")
        away = Text("The board is disconnected. Waiting for it.", "bold reverse red")
        chart_rows = min(16, max(3, rows - len(self._histories) - 5))
        return Group(
            title, table if self._states else away, chart(self._histories, columns, chart_rows)
        )
