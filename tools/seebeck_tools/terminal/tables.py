"""Tables for people: aligned at a terminal and in a pipe alike, with no box drawing."""

from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.table import Table
from rich.text import Text


def print_table(rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Cells are text, never markup. The last column wraps to fit."""
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 100
    table = Table.grid(padding=(0, 2))
    for row in rows:
        table.add_row(*map(Text, row))
    for column in table.columns[:-1]:
        column.no_wrap = True
    if title:
        console.print(Text(f"\n{title}", style="bold"))
    with console.capture() as captured:
        console.print(table)
    for line in captured.get().splitlines():
        print(f"{'  ' if title else ''}{line}".rstrip())
