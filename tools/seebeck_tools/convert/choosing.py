"""Finds the columns that options name, and names columns in messages."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from seebeck_tools.convert.table.headings import Heading, called
from seebeck_tools.errors import UserError, suggest

_Item = TypeVar("_Item")
_MOST_LISTED = 12


def column_called(headings: list[Heading], name: str, option: str) -> int:
    """A heading wins over a number, which counts from 1."""
    found = called(headings, name)
    if len(found) > 1:
        raise UserError(
            f"Which is {name!r}? It could be {listed(headings, found)}. Give {option} its number."
        )
    if found:
        return found[0]
    if name.isascii() and name.isdigit():
        if not 1 <= float(name) <= len(headings):
            raise UserError(f"There is no column {name}. Give {option} 1 to {len(headings)}.")
        return int(name) - 1
    names = filter(None, (heading.bare_name for heading in headings))
    raise UserError(
        f"No column is called {name!r}. {suggest(name, names)} {option} also takes a number."
    )


def listed(headings: list[Heading], columns: Iterable[int]) -> str:
    names = [described(headings, at) for at in columns]
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more


def described(headings: list[Heading], at: int) -> str:
    place = f"column {at + 1}"
    return place if str(headings[at]) in ("", place) else f"{str(headings[at])!r} ({place})"


def one_each(given: Sequence[_Item], count: int, option: str) -> list[_Item]:
    """An option that is given once serves every probe."""
    if len(given) not in (1, count):
        raise UserError(
            f"{option} is given {len(given)} times, for {count} of the file's columns. "
            "Give it once, or once for each --column."
        )
    return list(given) * (count // len(given))
