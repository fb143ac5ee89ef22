"""One conversation: runs each line that arrives, and answers in the manner of whoever sent it."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import collect_garbage, const
from seebeck.instrument.commands.interpreter import run_line
from seebeck.instrument.connections.terminal import MOST_LINE_BYTES, PAUSE_MS, Terminal
from seebeck.instrument.errors import CommandError, ErrorQueue, in_words
from seebeck.instrument.heap import tidy
from seebeck.instrument.outputs.artisan import Artisan
from seebeck.instrument.outputs.stream import Stream
from seebeck.instrument.settings import ConnectionSettings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Steps
    from seebeck.instrument.connections.transport import Transport
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.meter import Meter
    from seebeck.instrument.network.protection import Protection

_PROMPT = const("> ")
# Tidying the heap takes a while, so it waits for a lull. But the heap is never left to fill: what
# commands leave alive would then lie all over it, and leave no room for anything large.
_LINES_BEFORE_A_LULL = const(6)
_MOST_LINES = const(20)
_LULL_MS = const(300)


class Connection:
    """Owns what no other may see: errors, selection, scan, stream and Artisan's state."""

    def __init__(
        self, instrument: "Instrument", transport: "Transport", protection: "Protection | None"
    ) -> None:
        self.instrument = instrument
        self.transport = transport
        self.protection = protection  # which one from the network has
        silent = {"starts_streaming": False} if protection else {}
        self.settings = ConnectionSettings(dict(instrument.settings.from_profile, **silent))
        self.errors = ErrorQueue()
        self.selected = instrument.channels[:1]
        self.stream = Stream(instrument, transport, self.settings)
        self.artisan = Artisan(instrument.channels)
        self.meter: Meter | None = None  # until a script uses one of a bench meter's commands
        self.has_initiated = False
        self.was_streaming = False  # at SYSTem:REMote
        self.wants_words = False  # a person whose terminal sends whole lines
        self.wants_confirmation = False  # of the changes that the present line makes
        self.has_set_stream = False  # by a command in the present line
        self._terminal = Terminal(transport)
        self._task: Steps | None = None
        self._has_paused_stream = False
        self._littering_lines = 0

    def poll(self) -> int:
        """Does what it can without waiting. Returns the milliseconds until its next turn."""
        transport = self.transport
        scan_ms = self.meter.poll() if self.meter else IDLE_MS
        if not (transport.has_input or self._task or self._terminal.has_begun):
            if (
                self._littering_lines >= _LINES_BEFORE_A_LULL
                and self._terminal.quiet_ms() >= _LULL_MS
            ):
                self._littering_lines = 0
                tidy()
                return 0
            wait_ms = transport.send()
            return wait_ms if wait_ms < scan_ms else scan_ms
        # Half-loaded settings are for nobody else to see, change or save.
        recalling = self.instrument.store.recalling_for
        wait_ms = self._converse() if recalling is None or recalling is self else 0
        transport.is_listening = not self._task
        could_go_on = bool(transport.replies) or (transport.has_input and not self._task)
        wait_ms = min(wait_ms, transport.send(), self.meter.poll() if self.meter else IDLE_MS)
        return 0 if could_go_on and not transport.replies else wait_ms

    def abandon(self) -> None:
        """Drops the command under way, and input that may have been to blame for a failure."""
        self._terminal.clear()
        self._task = None
        self.transport.is_listening = True
        while self.transport.read_byte() >= 0:
            pass
        self._resume_stream()

    def confirm(self, words: str) -> None:
        """Tells a person what has been done. Unlike an answer, it does not pause the stream."""
        if self.wants_confirmation:
            self.transport.reply("# %s\r\n" % words)

    def run_saved(self, line: str) -> "Steps":
        """Its answers go nowhere, and its error is raised."""
        _check_length(len(line))
        self.wants_confirmation = False
        return run_line(self, line, [], False)

    def _converse(self) -> int:
        terminal, line = self._terminal, None
        if not self._task and not self.transport.replies:  # so replies cannot pile up
            line = terminal.poll()
            if terminal.is_typing and self.stream.is_on:
                self.stream.switch(False)
                self._has_paused_stream = True
            elif not terminal.has_begun and line is None:
                self._resume_stream()  # the line was left unfinished
            if line is not None:
                self._task = self._run(line, terminal.is_typing)
                self._littering_lines += 1
                if self._littering_lines > _MOST_LINES:
                    self._littering_lines = _LINES_BEFORE_A_LULL  # the rest can wait for one
                    collect_garbage()
                terminal.clear()
        if self._task:
            try:
                next(self._task)
            except StopIteration:
                self._task = None
        if self._task:  # the sampler wakes it when there is a reading
            return 0 if line is not None or self.instrument.store.recalling_for else IDLE_MS
        return PAUSE_MS if terminal.has_begun else IDLE_MS

    def _run(self, line: bytearray, was_typed: bool) -> "Steps":
        transport = self.transport
        answers: list[str] = []
        text = ""
        if was_typed:
            transport.reply("\r\n")
        self.has_set_stream = False
        self.wants_confirmation = was_typed
        try:
            text = _decode(line)
            if not was_typed and ("?" in text or "*" in text):
                self.wants_words = False
            yield from run_line(self, text, answers, not was_typed)
        except CommandError as error:
            if was_typed or self.wants_words:
                answers.append(in_words(error.code, error.detail))
            else:
                self.errors.add(error.code, error.detail)
        if answers:
            transport.reply(";".join(answers) + "\r\n")
        if self.has_set_stream:
            self._has_paused_stream = False
        elif text.strip() and not answers:
            self._resume_stream()
        elif self._has_paused_stream:
            self._has_paused_stream = False
            transport.reply("# Readings are paused. Type `stream on`, or `help`.\r\n")
        if was_typed and not self.stream.is_on:
            transport.reply(_PROMPT)

    def _resume_stream(self) -> None:
        if self._has_paused_stream:
            self._has_paused_stream = False
            self.stream.switch(True)


def _check_length(length: int) -> None:
    if length > MOST_LINE_BYTES:
        raise CommandError(-363, "a line is at most %d bytes" % MOST_LINE_BYTES)


def _decode(line: bytearray) -> str:
    _check_length(len(line))
    try:
        data = bytes(line)
        if data and min(data.replace(b"\t", b" ")) < 32:
            raise UnicodeError
        return data.decode()
    except UnicodeError:
        raise CommandError(-101, "send text in UTF-8")
