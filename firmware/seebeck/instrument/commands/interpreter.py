"""Finds each command of a line in the table, and calls its function."""

from seebeck.compat import const
from seebeck.instrument.commands.configure import set_or_ask
from seebeck.instrument.commands.table import ARTISAN, TOPICS
from seebeck.instrument.errors import CommandError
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

_ARTISAN = {form.split()[0]: function for form, function in ARTISAN}


class Request:
    """One command, as its function gets it."""

    def __init__(self, connection: "Connection", is_query: bool, parameters: list[str]) -> None:
        self.connection = connection
        self.instrument = connection.instrument
        self.is_query = is_query
        self.parameters = parameters
        self.channels = connection.selected
        self.has_channel_list = False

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
        connection.wants_words = False
        request = Request(connection, False, fields[1].split() if len(fields) > 1 else [])
        yield from _call(_ARTISAN[fields[0]], request, answers, stops_stream)
        return
    path: list[str] = []
    for command in split(line, ";"):
        if not command:
            continue
        header, _, rest = command.replace("\t", " ").partition(" ")
        if "(" in header:  # FETC?(@1)
            header, rest = command[: command.find("(")], command[command.find("(") :]
        is_query = header.endswith("?")
        words = (header[:-1] if is_query else header).upper().split(":")
        if words[0] and path and (found := _look_up(path + words, is_query)):
            words = path + words
        else:
            words = words if words[0] else words[1:]
            found = _look_up(words, is_query)
        if not found:
            raise CommandError(-113, "%s is no command. Try `help`" % header[:40])
        path = path if header[0] == "*" else words[:-1]
        function, takes_parameters = found
        request = _request(connection, is_query, rest)
        if not takes_parameters:
            request.take(0, 0)
        yield from _call(function, request, answers, stops_stream)


def _request(connection: "Connection", is_query: bool, text: str) -> Request:
    parameters = split(text, ",") if text.strip() else []
    request = Request(connection, is_query, parameters)
    if parameters and parameters[-1].startswith("("):
        channels = connection.instrument.channels
        numbers = channel_numbers(parameters.pop(), len(channels))
        request.channels = [channels[number - 1] for number in numbers]
        request.has_channel_list = True
    return request


def _call(function: "Command", request: Request, answers: list[str], stops_stream: bool) -> "Steps":
    connection, result = request.connection, function(request)
    ends_stream = stops_stream and (result is not None or not connection.has_set_stream)
    if ends_stream and connection.stream.is_on:
        connection.stream.switch(False)
    if not (result is None or isinstance(result, str)):
        result = yield from result
    if result is not None:
        answers.append(result)


def _look_up(words: list[str], is_query: bool) -> "tuple[Command, bool] | None":
    """The function, and whether it takes parameters."""
    if not words:
        return None
    first, last = words[0][:3], words[-1][:3]  # these rule out most rows far more quickly
    for _, rows in TOPICS:
        for form, function in rows:
            if last in form and first in form:
                header, _, parameters = form.partition(" ")
                is_setting = header.endswith("[?]")
                fits = is_setting or header.endswith("?") == is_query
                if fits and is_header(words, header[:-3] if is_setting else header.rstrip("?")):
                    return function, bool(parameters) and not (is_setting and is_query)
    for setting in DECLARED:
        if last in setting.header and is_header(words, setting.header):
            return lambda request: set_or_ask(request, setting), not is_query  # noqa: B023
    return None
