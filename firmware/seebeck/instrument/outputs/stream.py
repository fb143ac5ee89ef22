"""Sends each reading to one connection as a line, without the heap."""

from seebeck.compat import const
from seebeck.instrument.outputs import Output
from seebeck.instrument.outputs.digits import put_text

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.connections.transport import Transport
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.outputs.lines import Lines
    from seebeck.instrument.sampling.channel import Channel
    from seebeck.instrument.settings import ConnectionSettings


_NOTICE_CHARACTERS = const(160)


class Stream(Output):
    def __init__(
        self, instrument: "Instrument", transport: "Transport", settings: "ConnectionSettings"
    ) -> None:
        self._instrument = instrument
        self._transport = transport
        self._settings = settings
        self._lines: Lines | None = None  # None while the stream is off

    @property
    def is_on(self) -> bool:
        return self._lines is not None

    def switch(self, on: bool) -> None:
        self._lines = lines = self._new_lines() if on else None
        if lines is None:
            self._transport.discard_lines()
        elif lines.header:
            self._transport.add_line(lines.header)

    def reconfigure(self) -> None:
        if self._lines:
            self._lines = self._new_lines()

    def notice(self, text: str) -> None:
        if self._lines:
            self._transport.add_line("# " + text.replace("\n", " ")[:_NOTICE_CHARACTERS])

    def take(self, channel: "Channel") -> None:
        lines, transport = self._lines, self._transport
        if lines is None or not lines.ends_with(channel):
            return
        at = transport.begin_line(lines.most_bytes)  # viper checks no bounds
        if at >= 0:
            at = lines.put(transport.buffer, at, channel)
            transport.end_line(put_text(transport.buffer, at, b"\r\n"))

    def _new_lines(self) -> "Lines":
        """A format takes room only once it has been chosen."""
        channels, unit = self._instrument.channels, self._instrument.settings.unit
        line_format = self._settings.format
        if line_format == "text":
            from seebeck.instrument.outputs.text import TextLines

            return TextLines(channels, unit)
        if line_format == "plot":
            from seebeck.instrument.outputs.plot import PlotLines

            return PlotLines(channels, unit)
        from seebeck.instrument.outputs.records import Records

        return Records(channels, unit, line_format == "jsonl")
