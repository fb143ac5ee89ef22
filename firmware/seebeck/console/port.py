"""The serial port, used so that it never makes the caller wait.

A write to a USB port that nobody reads blocks for half a second, then drops the rest. Polling
does not help: it promises room for one byte only, and on an ESP32 not even that.
"""

import select
import sys

import machine

from seebeck.compat import const, time

_PACKET_BYTES = const(64)
# On rp2, while the serial port's IN endpoint holds no packet, there is room for a whole one.
_EP2_IN_BUFFER_CONTROL = 0x5010_0090
_AVAILABLE = const(0x0400)
_STALE_MS = const(2000)
_BLOCKED_MS = const(100)
_REST_MS = const(5000)  # for a port that has blocked all the same


class Port:
    """Stream lines are built in `buffer`, whole or not at all. Only replies allocate."""

    def __init__(self, buffer_bytes: int, is_rp2: bool) -> None:
        self.buffer = bytearray(buffer_bytes)
        self.dropped_lines = 0
        self.replies: list[bytes] = []
        self._is_rp2 = is_rp2
        self._start = self._end = self._reply_start = 0
        self._stuck_ms = self._rest_ms = 0
        self._byte = bytearray(1)
        self._readable = select.poll()
        self._readable.register(sys.stdin, select.POLLIN)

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

    def discard_lines(self) -> int:
        """Forgets and counts the lines that wait, but for the rest of one that has begun."""
        buffer, kept, count = self.buffer, 0, 0
        has_begun = self._start > 0 and buffer[self._start - 1] != 10
        for at in range(self._start, self._end):
            if has_begun:  # it moves to just behind a byte that is not a line's end
                buffer[0] = 0
                kept += 1
                buffer[kept] = buffer[at]
                has_begun = buffer[at] != 10
            elif buffer[at] == 10:
                count += 1
        self._start, self._end = (1, kept + 1) if kept else (0, 0)
        return count

    def reply(self, text: str) -> None:
        self.replies.append(text.encode())

    def read_byte(self) -> int:
        """The next byte received, or -1."""
        for _ in self._readable.ipoll(0):
            self._rest_ms = 0  # someone is there
            sys.stdin.buffer.readinto(self._byte)  # type: ignore[union-attr]
            return self._byte[0]
        return -1

    def wait(self, wait_ms: int, is_listening: bool) -> bool:
        """Sends what it can, then sleeps for up to `wait_ms`. True if there is input."""
        if self._end or self.replies:
            self._send()
            if self._end or self.replies:
                wait_ms = min(wait_ms, 1 + self._stuck_ms // 100)
                self._stuck_ms = min(self._stuck_ms + wait_ms, _STALE_MS)
                self._rest_ms = max(self._rest_ms - wait_ms, 0)
        if self.replies or not is_listening:  # commands wait their turn, so replies cannot pile up
            time.sleep_ms(wait_ms)
            return False
        for _ in self._readable.ipoll(wait_ms):
            return True
        return False

    def _send(self) -> None:
        if self._rest_ms or (self._is_rp2 and machine.mem16[_EP2_IN_BUFFER_CONTROL] & _AVAILABLE):
            return
        if self._end and not self._reply_start:
            self._start = self._send_packet(self.buffer, self._start, self._end)
            if self._start == self._end:
                self._start = self._end = 0
        else:
            reply = self.replies[0]
            self._reply_start = self._send_packet(reply, self._reply_start, len(reply))
            if self._reply_start == len(reply):
                self._reply_start = 0
                del self.replies[0]

    def _send_packet(self, data: bytes | bytearray, start: int, end: int) -> int:
        count = min(end - start, _PACKET_BYTES)
        began_ticks_ms = time.ticks_ms()
        sent: int = sys.stdout.buffer.write(data, start, count) or 0  # type: ignore[call-overload]
        # An ESP32 with two consoles counts as sent what only one of them took.
        if sent == count and time.ticks_diff(time.ticks_ms(), began_ticks_ms) < _BLOCKED_MS:
            self._stuck_ms = 0
        else:
            self._rest_ms = _REST_MS
        return start + sent
