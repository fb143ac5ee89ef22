"""What `seebeck monitor` asks the board, and how it shows that."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from rich.console import Group
from rich.table import Table
from rich.text import Text

from seebeck_tools.attached.chart import COLOURS, chart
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


def probe_states(link: Link, unit: str) -> list[ProbeState]:
    """In `unit`, whatever the board's is by now: a reset can change that."""
    board_unit = link.ask("UNIT:TEMP?")

    def converted(value: float) -> float:
        return float(units.from_celsius(units.to_celsius(value, board_unit), unit))

    def column(query: str, zero: float = 0.0) -> list[float | None]:
        return [None if value is None else converted(value) - zero for value in link.numbers(query)]

    words = ("ROUT:CHAN:LAB?", "TEMP:TRAN:TC:TYPE?", "FETC:STAT?", "CALC:LIM:COND?", "FETC:WARN?")
    columns = [*map(link.fields, words), *map(column, _TEMPERATURE_QUERIES)]
    columns.append(column("CALC:RATE?", zero=converted(0.0)))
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
