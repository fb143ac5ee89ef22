"""Finds each command of a line in the table, and calls its function."""

import sys

from seebeck.compat import const
from seebeck.instrument.commands.configure import SettingCommand
from seebeck.instrument.commands.table import ARTISAN, TOPICS
from seebeck.instrument.errors import CommandError
from seebeck.instrument.heap import has_room_for
from seebeck.instrument.setting import DECLARED
from seebeck.instrument.syntax import channel_numbers, is_header, split

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Generator

    from seebeck.instrument.connections.connection import Connection

    # A command that must wait is a generator, which yields until it is done.
    Steps = Generator[None, None, None]
    Waiting = Generator[None, None, str | None]
    Command = Callable[["Request"], str | Waiting | None]
    Rows = tuple[tuple[str, Command], ...]
    # With its header in the table, the parameters that it takes, and its keywords as sent.
    Found = tuple[Command, str, str, list[str]]

_LIST_AS_PARAMETER = const("(@list)")  # for a command whose list may be empty
_METER = const("seebeck.instrument.meter.table")
_METER_BYTES = const(40_000)  # with a full memory of readings
_ROWS = tuple([rows for _, rows in TOPICS])
_ARTISAN = {form.split()[0]: function for form, function in ARTISAN}


class Request:
    """One command, as its function gets it. `answers` are those of its line so far."""

    def __init__(self, connection: "Connection", is_query: bool, answers: list[str]) -> None:
        self.connection = connection
        self.instrument = connection.instrument
        self.is_query = is_query
        self.answers = answers
        self.parameters: list[str] = []
        self.channels = connection.selected
        self.has_channel_list = False
        self._has_sent = False

    def send(self, part: str) -> "Steps":
        """For an answer that is too long to hold. The command returns the last part."""
        transport = self.connection.transport
        transport.reply(part if self._has_sent else ";".join(self.answers + [part]))
        self.answers.clear()
        self._has_sent = True
        while transport.replies:
            yield

    def take(self, fewest: int, most: int) -> list[str]:
        if len(self.parameters) < fewest or "" in self.parameters:
            raise CommandError(-109, "see `help`")
        if len(self.parameters) > most:
            raise CommandError(-108, "see `help`")
        return self.parameters


def run_line(
    connection: "Connection", line: str, answers: list[str], stops_stream: bool
) -> "Steps":
    """A command that fails changes nothing, and ends the chain."""
    fields = line.replace(";", " ").replace(",", " ").replace("=", " ").upper().split(None, 1)
    if fields and fields[0] in _ARTISAN:
        # A person parts the fields with a space, and Artisan with a semicolon.
        connection.wants_confirmation |= connection.wants_words and " " in line.strip()
        connection.wants_words = False
        request = Request(connection, False, answers)
        request.parameters = fields[1].split() if len(fields) > 1 else []
        yield from _call(_ARTISAN[fields[0]], fields[0], request, stops_stream)
        return
    path: list[str] = []
    for command in split(line, ";"):
        if not command:
            continue
        header, _, rest = command.replace("\t", " ").partition(" ")
        if "(" in header:  # FETC?(@1)
            header, rest = command[: command.find("(")], command[command.find("(") :]
        request = Request(connection, header.endswith("?"), answers)
        words = (header[:-1] if request.is_query else header).upper().split(":")
        spellings = [words if words[0] else words[1:]]
        if words[0] and path:  # a header goes on from the last one's, if it can
            spellings.insert(0, path + words)
        request.parameters = split(rest, ",") if rest.strip() else []
        found = _find(request, spellings)
        if not found:
            raise CommandError(-113, "%s is no command. Try `help`" % header[:40])
        function, in_table, takes, words = found
        path = path if header[0] == "*" else words[:-1]
        if takes != _LIST_AS_PARAMETER:
            _take_channel_list(request)
        if not takes:
            request.take(0, 0)
        yield from _call(function, in_table, request, stops_stream)


def _take_channel_list(request: Request) -> None:
    parameters = request.parameters
    if parameters and parameters[-1].startswith("("):
        channels = request.instrument.channels
        numbers = channel_numbers(parameters.pop(), len(channels))
        request.channels = [channels[number - 1] for number in numbers]
        request.has_channel_list = True


def _call(function: "Command", header: str, request: Request, stops_stream: bool) -> "Steps":
    connection = request.connection
    if connection.protection:
        connection.protection.check(header, request)
    result = function(request)
    ends_stream = stops_stream and (result is not None or not connection.has_set_stream)
    if ends_stream and connection.stream.is_on:
        connection.stream.switch(False)
    if not (result is None or isinstance(result, str)):
        result = yield from result
    if result is not None:
        request.answers.append(result)


def _find(request: Request, spellings: "list[list[str]]") -> "Found | None":
    """A bench meter's commands load when the first is used. Some then stand in for our own."""
    has_meter = request.connection.meter is not None
    found = None
    if not has_meter:
        found = _find_in(request, spellings, ())
        given = request.parameters
        if found and (found[2] or not given or given[0].startswith("(")):
            return found
    if _METER not in sys.modules and not has_room_for(_METER_BYTES):
        if found:
            return found
        raise CommandError(-113, "it is no command. Or it is a bench meter's: those have no room")
    from seebeck.instrument.meter.table import rows_for

    return _find_in(request, spellings, rows_for(request)) or found


def _find_in(request: Request, spellings: "list[list[str]]", first_rows: "Rows") -> "Found | None":
    is_query = request.is_query
    for words in spellings:
        if not words:
            break
        first, last = words[0][:3], words[-1][:3]  # these rule out most rows far more quickly
        for rows in (first_rows, request.instrument.output_commands) + _ROWS:
            for form, function in rows:
                if last in form and first in form:
                    header, _, takes = form.partition(" ")
                    is_setting = header.endswith("[?]")
                    fits = is_setting or header.endswith("?") == is_query
                    if fits and is_header(words, header[:-3] if is_setting else header.rstrip("?")):
                        return function, header, "" if is_setting and is_query else takes, words
        for setting in DECLARED:
            if last in setting.header and is_header(words, setting.header):
                return SettingCommand(setting), setting.header, "" if is_query else "value", words
    return None
