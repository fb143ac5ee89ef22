"""Gathers bytes into lines, and tells a person from a program.

A program sends a line all at once. A person sends a key, then pauses: only then is there echo.
"""

from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.connections.transport import Transport

MOST_LINE_BYTES = const(256)
PAUSE_MS = const(50)
_ABANDONED_MS = const(30_000)
_MOST_KEYS_BEFORE_A_PAUSE = const(3)
_BYTES_A_PASS = const(64)
_LF = const(10)
_CR = const(13)
_ESCAPE = const(27)


class Terminal:
    def __init__(self, transport: "Transport") -> None:
        self._transport = transport
        self._line = bytearray()
        self._previous = 0
        self._last_ticks_ms = 0
        self._in_escape = False
        self.is_typing = False  # stays set with the line that a person has just ended
        self.has_begun = False

    def clear(self) -> None:
        self._line = bytearray()
        self.is_typing = self.has_begun = self._in_escape = False

    def poll(self) -> bytearray | None:
        """A whole line, cut off one byte past the limit. Call `clear` before the next."""
        now = time.ticks_ms()
        for _ in range(_BYTES_A_PASS):
            byte = self._transport.read_byte()
            if byte < 0:
                self._transport.has_input = False
                return self._while_quiet()
            previous, self._previous = self._previous, byte
            self._last_ticks_ms = now
            if byte != _LF and byte != _CR:
                self.has_begun = True
                self._edit(byte)
            elif self._line or (self.is_typing and not (byte == _LF and previous == _CR)):
                return self._line
            else:  # a lone CR, if nothing follows it, is the Enter key
                self.has_begun = byte == _CR
        return None

    def quiet_ms(self) -> int:
        return time.ticks_diff(time.ticks_ms(), self._last_ticks_ms)

    def _while_quiet(self) -> bytearray | None:
        line = self._line
        quiet_ms = self.quiet_ms() if self.has_begun else 0
        if quiet_ms >= _ABANDONED_MS:
            self.clear()
        elif quiet_ms >= PAUSE_MS and not self.is_typing and len(line) <= _MOST_KEYS_BEFORE_A_PAUSE:
            if not line and self._previous == _CR:
                self.is_typing = True
                return line
            if line and all(32 <= byte < 127 for byte in line):
                self.is_typing = True
                self._transport.replies.append(bytes(line))
        return None

    def _edit(self, byte: int) -> None:
        line, echo = self._line, b""
        if self._in_escape:  # an arrow key or the like
            self._in_escape = byte < 64 or chr(byte) in "[O"
        elif byte == _ESCAPE and self.is_typing:
            self._in_escape = True
        elif len(line) > MOST_LINE_BYTES:
            pass
        elif byte == 8 or byte == 127:
            end = len(line) - 1
            while end > 0 and line[end] >> 6 == 2:  # the rest of a UTF-8 character
                end -= 1
            self._line, echo = line[: max(end, 0)], b"\b \b" if line else b""
        else:
            line.append(byte)
            echo = bytes((byte,)) if byte >= 32 else b""
        if echo and self.is_typing:
            self._transport.replies.append(echo)
