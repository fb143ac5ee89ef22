"""The serial port.

A write to a USB port that nobody reads blocks for half a second, then drops the rest. Polling
does not help: it promises room for one byte only, and on an ESP32 not even that.
"""

import select
import sys

from seebeck.compat import const, time
from seebeck.instrument.connections.transport import Transport

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.ports import Port

_BLOCKED_MS = const(100)
_REST_MS = const(5000)  # for a port that has blocked all the same


class Serial(Transport):
    def __init__(self, port: "Port", channel_count: int) -> None:
        super().__init__(channel_count)
        self._port = port
        self._blocked_ticks_ms: int | None = None
        self._byte = bytearray(1)
        self._has_unread_byte = False
        self._readable = select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self._wakers = self._readable

    def read_byte(self) -> int:
        if self._has_unread_byte:
            self._has_unread_byte = False
            return self._byte[0]
        for _ in self._readable.ipoll(0):
            self._blocked_ticks_ms = None  # someone is there
            sys.stdin.buffer.readinto(self._byte)  # type: ignore[union-attr]
            return self._byte[0]
        return -1

    def unread_byte(self) -> None:
        """Puts back the byte that was last read."""
        self._has_unread_byte = self.has_input = True

    def sleep(self, wait_ms: int) -> None:
        """For up to `wait_ms`. Input that can be taken ends it sooner."""
        if not self.is_wakeful():
            time.sleep_ms(wait_ms)
            return
        for _ in self._wakers.ipoll(wait_ms):
            self.has_input = True

    def is_wakeful(self) -> bool:
        return self.is_listening and not self.replies

    def share_sleep(self, poller: "select.poll") -> None:
        """Whatever is registered with `poller` ends a sleep too."""
        poller.register(sys.stdin, select.POLLIN)
        self._wakers = poller

    def _write(self, data: bytes | bytearray, start: int, end: int) -> int:
        now, blocked = time.ticks_ms(), self._blocked_ticks_ms
        is_resting = blocked is not None and 0 <= time.ticks_diff(now, blocked) < _REST_MS
        if is_resting or self._port.is_serial_full():
            return 0
        count = min(end - start, self._port.packet_bytes)
        sent: int = sys.stdout.buffer.write(data, start, count) or 0  # type: ignore[call-overload]
        # An ESP32 with two consoles counts as sent what only one of them took.
        after = time.ticks_ms()
        has_blocked = sent < count or time.ticks_diff(after, now) >= _BLOCKED_MS
        self._blocked_ticks_ms = after if has_blocked else None
        return sent
