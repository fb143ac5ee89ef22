"""Sends each reading as a line, without the heap. `configure` sets the form of it."""

from seebeck.compat import const
from seebeck.console.digits import put_text
from seebeck.reading import WARNING_NAMES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from seebeck.console.port import Port
    from seebeck.sampling.channel import Channel

_NOTICE_CHARACTERS = const(160)


class Stream:
    put_line: "Callable[[Stream, bytearray, int, Channel], int]"  # returns the line's end
    labels: list[bytes]
    after_temperature: bytes
    longest_line_bytes: int  # viper checks no bounds, so this much room is made sure of
    header: str
    unit: str

    def __init__(self, port: "Port", channels: "list[Channel]") -> None:
        self._port = port
        self.channels = channels
        self.format = ""
        self.unsent = 0  # a bit for each channel whose reading is not yet in a line
        self.is_on = False

    def switch(self, on: bool) -> None:
        self.is_on = on
        self.unsent = 0
        if not on:
            self._port.discard_lines()
        elif self.header:
            self._line(self.header)

    def notice(self, text: str) -> None:
        if self.is_on:
            self._line("# " + text.replace("\n", " ")[:_NOTICE_CHARACTERS])

    def write(self, channel: "Channel") -> None:
        if not self.is_on:
            return
        self.unsent |= 1 << channel.number
        if self.format == "plot":
            for other in self.channels:  # readings asked for together share a line
                if other.probe.measuring and other.asked_ticks_ms == channel.asked_ticks_ms:
                    return
        port = self._port
        at = port.begin_line(self.longest_line_bytes)
        if at >= 0:
            at = self.put_line(self, port.buffer, at, channel)
            port.end_line(put_text(port.buffer, at, b"\r\n"))
        self.unsent = 0

    def _line(self, text: str) -> None:
        line = (text + "\r\n").encode()
        at = self._port.begin_line(len(line))
        if at >= 0:
            self._port.end_line(put_text(self._port.buffer, at, line))


def put_warnings(buffer: bytearray, at: int, bits: int, separator: bytes) -> int:
    for name in WARNING_NAMES:
        if bits & 1:
            at = put_text(buffer, at, name)
            if bits > 1:
                at = put_text(buffer, at, separator)
        bits >>= 1
    return at
