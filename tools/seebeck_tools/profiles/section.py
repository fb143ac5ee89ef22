"""Reads one table of a profile. Every complaint names the file, the key and the mend."""

from collections.abc import Sequence
from typing import Any, TypeVar

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.profiles.processors import pin_numbered

Choice = TypeVar("Choice")
REQUIRED: Any = object()


class Section:
    """Keys and choices may be in any letter case."""

    def __init__(self, file: str, path: str, table: object) -> None:
        self.file, self.path = file, path
        if not isinstance(table, dict):
            raise UserError(f"{file}: {path}: this must be a table. Write it as [{path}].")
        self._table = {key.lower(): value for key, value in table.items()}
        if len(self._table) < len(table):
            raise UserError(f"{file}: {path}: two keys differ only in case. Remove one.")

    def error(self, key: str, complaint: str) -> UserError:
        return UserError(self.remark(key, complaint))

    def remark(self, key: str, words: str) -> str:
        return f"{self.file}: {self._path_to(key)}: {words}"

    def allow(self, *keys: str) -> None:
        for key in self._table:
            if key not in keys:
                raise self.error(key, f"unknown key. {suggest(key, keys)}")

    def get(self, key: str, default: Any = REQUIRED) -> Any:
        if key not in self._table and default is REQUIRED:
            raise self.error(key, f"this key is missing. Add `{key} = ...`.")
        return self._table.get(key, default)

    def text(self, key: str, default: Any = REQUIRED) -> str:
        value = self.get(key, default)
        if not isinstance(value, str):
            raise self.error(key, f"{value!r} is not text. Put it in quotes.")
        return value.strip()

    def integer(self, key: str, low: int, high: int, default: Any = REQUIRED) -> int:
        value = self.get(key, default)
        if type(value) is not int or not low <= value <= high:
            raise self.error(
                key, f"{value!r} will not do. Give a whole number from {low} to {high}, unquoted."
            )
        return value

    def pin(self, key: str) -> int:
        value = self.get(key)
        pin = pin_numbered(value) if isinstance(value, str) else value
        if type(pin) is not int or pin < 0:
            raise self.error(
                key,
                f"{value!r} will not do. Give the pin's GPIO number: a whole number such as 13, "
                'unquoted, or "GP13", "GPIO13" or "IO13".',
            )
        return pin

    def number(self, key: str, low: float, high: float) -> float | None:
        """None if the key is left out."""
        value = self.get(key, None)
        if value is not None and (type(value) not in (int, float) or not low <= value <= high):
            raise self.error(
                key, f"{value!r} will not do. Give a number from {low:g} to {high:g}, unquoted."
            )
        return None if value is None else float(value)

    def choice(self, key: str, choices: Sequence[Choice], default: Any = REQUIRED) -> Choice:
        given = str(self.get(key, default)).strip()
        for choice in choices:
            if given.lower() == str(choice).lower():
                return choice
        names = [
            str(c).lower() if isinstance(c, bool) else str(c) for c in choices if c is not None
        ]
        raise self.error(key, f"{given!r} will not do. {suggest(given, names)}")

    def section(self, key: str) -> "Section":
        return Section(self.file, self._path_to(key), self.get(key, {}))

    def named_sections(self, key: str) -> dict[str, "Section"]:
        parent = self.section(key)
        return {name: parent.section(name) for name in parent._table}

    def _path_to(self, key: str) -> str:
        return ".".join(filter(None, (self.path, key)))
