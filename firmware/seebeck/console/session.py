"""Runs each line that arrives, and answers in the manner of whoever sent it."""

from seebeck.chips.base import IDLE_MS
from seebeck.commands.interpreter import Interpreter
from seebeck.commands.syntax import CommandError
from seebeck.compat import const
from seebeck.console.terminal import MOST_LINE_BYTES, PAUSE_MS, Terminal

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from seebeck.instrument import Instrument

_PROMPT = const("> ")


class Session:
    def __init__(self, instrument: "Instrument") -> None:
        self._instrument = instrument
        self._interpreter = Interpreter(instrument)
        self._terminal = Terminal(instrument.port)
        self._task: Generator[None, None, None] | None = None
        self._has_paused_stream = False
        self.is_busy = True
        self.is_listening = True

    def recall_settings(self) -> None:
        for _ in self._interpreter.module("store").load(self._interpreter):
            pass

    def poll(self) -> int:
        """Does what it can without waiting. Returns the milliseconds until its next turn."""
        terminal, stream = self._terminal, self._instrument.stream
        line = None
        if not self._task and not self._instrument.port.replies:
            line = terminal.poll()
            if terminal.is_typing and stream.is_on:
                stream.switch(False)
                self._has_paused_stream = True
            elif not terminal.has_begun and line is None:
                self._resume_stream()  # the line was left unfinished
            if line is not None:
                self._task = self._run(line, terminal.is_typing)
                terminal.clear()
        if self._task:
            try:
                next(self._task)
            except StopIteration:
                self._task = None
        self.is_listening = not self._task
        self.is_busy = True
        if self._task:  # the sampler wakes it when there is a reading
            return 0 if line is not None or self._interpreter.is_recalling else IDLE_MS
        if terminal.has_begun:
            return PAUSE_MS
        self.is_busy = self._interpreter.unload_if_idle()
        return IDLE_MS

    def abandon(self) -> None:
        self._terminal.clear()
        self._task = None
        self._interpreter.is_recalling = False
        self._resume_stream()

    def _run(self, line: bytearray, was_typed: bool) -> "Generator[None, None, None]":
        instrument, interpreter = self._instrument, self._interpreter
        answers: list[str] = []
        text = ""
        if was_typed:
            instrument.port.reply("\r\n")
        interpreter.has_set_stream = False
        try:
            text = _decode(line)
            if not was_typed and ("?" in text or "*" in text):
                interpreter.wants_words = False
            yield from interpreter.run(text, answers, not was_typed)
        except CommandError as error:
            if was_typed or interpreter.wants_words:
                answers.append(interpreter.module("system").in_words(error.code, error.detail))
            else:
                instrument.report(error.code, error.detail, False)
        if answers:
            instrument.port.reply(";".join(answers) + "\r\n")
        if interpreter.has_set_stream:
            self._has_paused_stream = False
        elif text.strip() and not answers:
            self._resume_stream()
        elif self._has_paused_stream:
            self._has_paused_stream = False
            instrument.port.reply("# Readings are paused. Type `stream on`, or `help`.\r\n")
        if was_typed and not instrument.stream.is_on:
            instrument.port.reply(_PROMPT)

    def _resume_stream(self) -> None:
        if self._has_paused_stream:
            self._has_paused_stream = False
            self._instrument.stream.switch(True)


def _decode(line: bytearray) -> str:
    if len(line) > MOST_LINE_BYTES:
        raise CommandError(-363, "a line is at most %d bytes" % MOST_LINE_BYTES)
    try:
        if any(byte < 32 and byte != 9 for byte in line):
            raise UnicodeError
        return bytes(line).decode()
    except UnicodeError:
        raise CommandError(-101, "send text in UTF-8")
