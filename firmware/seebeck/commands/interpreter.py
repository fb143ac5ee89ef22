"""Finds each command of a line in the table, and calls the function that the table names."""

import sys

from seebeck.commands.syntax import CommandError, channel_numbers, is_header, split
from seebeck.compat import const, time
from seebeck.transient import forget, load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from seebeck.instrument import Instrument

_UNLOAD_AFTER_MS = const(2000)
_QUICK_MODULES = ("syntax", "answers", "interpreter", "latest")


class Request:
    """One command, as its function gets it. `spec` is what the table has after the function."""

    def __init__(self, interpreter: "Interpreter", spec: list[str], is_query: bool) -> None:
        self.interpreter = interpreter
        self.instrument = interpreter.instrument
        self.unit: str = self.instrument.settings["unit"]
        self.spec = spec
        self.is_query = is_query
        self.channels = interpreter.selected
        self.parameters: list[str] = []

    def take(self, fewest: int, most: int) -> list[str]:
        if len(self.parameters) < fewest or "" in self.parameters:
            raise CommandError(-109, "see `help`")
        if len(self.parameters) > most:
            raise CommandError(-108, "see `help`")
        return self.parameters


class Interpreter:
    def __init__(self, instrument: "Instrument") -> None:
        self.instrument = instrument
        self._index = ""
        self._loaded_ticks_ms: int | None = None
        # One string is a third the size of as many tuples.
        self._quick_index = "\n".join(
            [row for row in self._rows() if " latest." in row or "tc4" in row]
        )
        self.selected = instrument.channels[:1]
        self.enable_masks = {"event": 0, "service": 0}
        self.tc4_channels = "1234"[: max(2, len(instrument.channels))]
        self.tc4_unit = "C"
        self.wants_words = self.has_set_stream = False
        self.is_recalling = self.must_keep_file = False

    def module(self, name: str) -> "Any":
        if name not in _QUICK_MODULES:
            self._loaded_ticks_ms = time.ticks_ms()
        return load("commands." + name)

    def unload_if_idle(self) -> bool:
        """Frees all but the quick commands once they go unused. Returns whether any are held."""
        if self._loaded_ticks_ms is None:
            return False
        if time.ticks_diff(time.ticks_ms(), self._loaded_ticks_ms) < _UNLOAD_AFTER_MS:
            return True
        self._index, self._loaded_ticks_ms = "", None
        forget("configure")
        for path in list(sys.modules):
            if path.startswith("seebeck.commands.") and path[17:] not in _QUICK_MODULES:
                forget(path[8:])
        return False

    def run(
        self, line: str, answers: list[str], stops_stream: bool
    ) -> "Generator[None, None, None]":
        """Yields while it waits. A command that fails changes nothing, and ends the chain."""
        fields = line.replace(";", " ").replace(",", " ").replace("=", " ").upper().split()
        action = _find(self._quick_index, fields[:1], False)
        if action and action[-1] == "tc4":
            self.wants_words = False
            yield from self._call(action, False, fields[1:], answers, stops_stream)
            return
        path: list[str] = []
        for command in split(line, ";"):
            if not command:
                continue
            header, _, rest = command.replace("\t", " ").partition(" ")
            if "(" in header:  # FETC?(@1)
                header, rest = command[: command.find("(")], command[command.find("(") :]
            is_query = header[-1:] == "?"
            words = (header[:-1] if is_query else header).upper().split(":")
            if words[0] and path and (action := self._look_up(path + words, is_query)):
                words = path + words
            else:
                words = words if words[0] else words[1:]
                action = self._look_up(words, is_query)
            if not action or action[-1] == "tc4":
                raise CommandError(-113, "%s is no command. Try `help`" % header[:40])
            path = path if header[0] == "*" else words[:-1]
            parameters = split(rest, ",") if rest.strip() else []
            yield from self._call(action, is_query, parameters, answers, stops_stream)

    def apply(self) -> None:
        """Saved settings take effect all together, so that no reading gets half of them."""
        if not self.is_recalling:
            load("configure").apply(self.instrument)

    def _call(
        self,
        action: list[str],
        is_query: bool,
        parameters: list[str],
        answers: list[str],
        stops_stream: bool,
    ) -> "Generator[None, None, None]":
        request, stream = Request(self, action[1:], is_query), self.instrument.stream
        if parameters and parameters[-1][:1] == "(":
            channels = self.instrument.channels
            numbers = channel_numbers(parameters.pop(), len(channels))
            request.channels = [channels[number - 1] for number in numbers]
        request.parameters = parameters
        module, name = action[0].split(".")
        result: Any = getattr(self.module(module), name)(request)
        if stops_stream and stream.is_on and (result is not None or not self.has_set_stream):
            stream.switch(False)
        if not (result is None or isinstance(result, str)):
            result = yield from result
        if result is not None:
            answers.append(result)

    def _look_up(self, words: list[str], is_query: bool) -> list[str] | None:
        if action := _find(self._quick_index, words, is_query):
            return action
        self._index = self._index or "\n".join(self._rows())
        return _find(self._index, words, is_query)

    def _rows(self) -> list[str]:
        return ["%s %s" % row[:2] for row in self.module("table").rows()]


def _find(index: str, words: list[str], is_query: bool) -> list[str] | None:
    hint = words[-1][:3] if words else ""
    at = index.find(hint) if hint else -1
    while at >= 0:
        end = index.find("\n", at) % (len(index) + 1)
        row = index[index.rfind("\n", 0, at) + 1 : end].split()
        header = row[0].replace("[?]", "?" if is_query else "")
        if (header[-1] == "?") == is_query and is_header(words, header.rstrip("?")):
            return row[1:]
        at = index.find(hint, end)
    return None
