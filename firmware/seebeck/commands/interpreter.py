"""Finds each command of a line in the table, and calls the function that the table names."""

import sys

from seebeck.commands.syntax import CommandError, channel_numbers, is_header, split
from seebeck.compat import const
from seebeck.transient import borrow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from seebeck.instrument import Instrument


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
        # One string is a third the size of as many tuples, and the help text stays in flash.
        rows = borrow("seebeck.commands.table").rows()
        self._index = "".join("\n%s %s" % row[:2] for row in rows) + "\n"
        self.selected = instrument.channels[:1]
        self.enable_masks = {"event": 0, "service": 0}
        self.tc4_channels = "1234"[: max(2, len(instrument.channels))]
        self.tc4_unit = "C"
        self.wants_words = self.has_set_stream = False
        self.must_keep_file = False
        self.set_recalling(False)

    def set_recalling(self, is_recalling: bool) -> None:
        self.is_recalling = is_recalling
        self._held: dict[str, Any] = {}

    def run(
        self, line: str, answers: list[str], stops_stream: bool
    ) -> "Generator[None, None, None]":
        """Yields while it waits. A command that fails changes nothing, and ends the chain."""
        fields = line.replace(";", " ").replace(",", " ").replace("=", " ").upper().split()
        action = self._find(fields[:1], False) if fields and fields[0][-1] != "?" else None
        if action and action[0].startswith("tc4."):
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
            if words[0] and path and (action := self._find(path + words, is_query)):
                words = path + words
            else:
                words = words if words[0] else words[1:]
                action = self._find(words, is_query)
            if not action or action[0].startswith("tc4."):
                raise CommandError(-113, "%s is no command. Try `help`" % header[:40])
            path = path if header[0] == "*" else words[:-1]
            parameters = split(rest, ",") if rest.strip() else []
            yield from self._call(action, is_query, parameters, answers, stops_stream)

    def apply(self) -> None:
        """Saved settings take effect all together, so that no reading gets half of them."""
        if not self.is_recalling:
            self.instrument.apply()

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
        path = "seebeck.commands." + module
        # What is seldom used stays in flash, and is held only while saved settings load.
        functions = sys.modules.get(path) or self._held.get(path) or borrow(path)
        if self.is_recalling:
            self._held[path] = functions
        result: Any = getattr(functions, name)(request)
        if stops_stream and stream.is_on and (result is not None or not self.has_set_stream):
            stream.switch(False)
        if not (result is None or isinstance(result, str)):
            result = yield from result
        if result is not None:
            answers.append(result)

    def _find(self, words: list[str], is_query: bool) -> list[str] | None:
        index, hint = self._index, words[-1][:3] if words else ""
        at = index.find(hint) if hint else -1
        while at >= 0:
            end = index.find("\n", at)
            row = index[index.rfind("\n", 0, at) + 1 : end].split()
            header = row[0].replace("[?]", "?" if is_query else "")
            if (header[-1] == "?") == is_query and is_header(words, header.rstrip("?")):
                return row[1:]
            at = index.find(hint, end)
        return None
