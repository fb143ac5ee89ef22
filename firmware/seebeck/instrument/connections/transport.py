"""Carries one connection's bytes, and never makes the caller wait."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const

_STALE_MS = const(2000)
_LF = const(10)


class Transport:
    """A subclass writes `read_byte` and `_write`, and sets `has_input` when bytes have come.

    Stream lines are built in `buffer`, whole or not at all. Only replies allocate.
    """

    def __init__(self, channel_count: int) -> None:
        self.buffer = bytearray(288 + 192 * channel_count)
        self.dropped_lines = 0
        self.replies: list[bytes] = []
        self.has_input = False
        self.is_listening = True  # False while input must wait its turn
        self._start = self._end = self._reply_start = 0
        self._stuck_ms = 0

    def begin_line(self, most_bytes: int) -> int:
        """Where in `buffer` to build a line; -1 if there is no room, and it counts as dropped."""
        if self._stuck_ms >= _STALE_MS:  # whoever comes back to the port wants the latest
            self.dropped_lines += self.discard_lines()
        if self._end + most_bytes <= len(self.buffer):
            return self._end
        self.dropped_lines += 1
        return -1

    def end_line(self, end: int) -> None:
        self._end = end

    def add_line(self, text: str) -> None:
        """One that is no reading, and so may allocate. It too is dropped if there is no room."""
        line = (text + "\r\n").encode()
        at = self.begin_line(len(line))
        if at >= 0:
            self._end = at + len(line)
            self.buffer[at : self._end] = line

    def discard_lines(self) -> int:
        """Forgets and counts the lines that wait, but for the rest of one that has begun."""
        buffer, kept, count = self.buffer, 0, 0
        has_begun = self._start > 0 and buffer[self._start - 1] != _LF
        for at in range(self._start, self._end):
            if has_begun:  # it moves to just behind a byte that is not a line's end
                buffer[0] = 0
                kept += 1
                buffer[kept] = buffer[at]
                has_begun = buffer[at] != _LF
            elif buffer[at] == _LF:
                count += 1
        self._start, self._end = (1, kept + 1) if kept else (0, 0)
        return count

    def reply(self, text: str) -> None:
        self.replies.append(text.encode())

    def send(self) -> int:
        """Sends what it can. Returns the milliseconds until it has more to try."""
        if self._end and not self._reply_start:
            sent = self._write(self.buffer, self._start, self._end)
            self._start += sent
            if self._start == self._end:
                self._start = self._end = 0
        elif self.replies:
            reply = self.replies[0]
            sent = self._write(reply, self._reply_start, len(reply))
            self._reply_start += sent
            if self._reply_start == len(reply):
                self._reply_start = 0
                del self.replies[0]
        else:
            return IDLE_MS
        if sent:
            self._stuck_ms = 0
            return 0 if self._end or self.replies else IDLE_MS
        wait_ms = 1 + self._stuck_ms // 100
        self._stuck_ms = min(self._stuck_ms + wait_ms, _STALE_MS)
        return wait_ms

    def read_byte(self) -> int:
        """The next byte received, or -1."""
        raise NotImplementedError

    def _write(self, data: bytes | bytearray, start: int, end: int) -> int:
        """Sends as much from `start` on as cannot block. Returns how many bytes that was."""
        raise NotImplementedError
