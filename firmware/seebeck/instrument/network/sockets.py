"""Sockets that never block. Every address here is numeric, as `getaddrinfo` can block for 14 s."""

import select
import socket
from errno import EAGAIN, ECONNRESET, EINPROGRESS, ETIMEDOUT

from seebeck.compat import const, time
from seebeck.instrument.network.tasks import Pause
from seebeck.ports.send_queue import may_send

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from seebeck.instrument.network.wifi import Wifi

READABLE = const(1)  # select.POLLIN
_WRITABLE = const(4)
_SEGMENT_BYTES = const(800)
_RECEIVE_BYTES = const(512)
_MOST_DATAGRAM_BYTES = const(512)
PATIENCE_MS = const(10_000)  # for a connection to open, or for a segment to be taken
_DATAGRAM_MS = const(3000)
_TURN_MS = const(10)
_RETRY_MS = const(5)


class Peer:
    """One TCP connection, with the methods that Microdot expects of a stream."""

    def __init__(self, connected: "Any", wifi: "Wifi") -> None:
        connected.setblocking(False)
        self.socket = connected
        self.has_ended = False  # it will send no more
        self._active_ticks_ms = self._resumed_ticks_ms = time.ticks_ms()
        self._wifi = wifi
        self._deadline_ticks_ms: int | None = None
        self._is_dismissed = False
        self._restarts = wifi.restarts
        self._received = b""
        self._unsent: list[bytes] = []
        self._unsent_bytes = 0

    def allow(self, ms: int | None) -> None:
        """From then on, waiting to read raises OSError. None is for as long as it takes."""
        self._deadline_ticks_ms = None if ms is None else time.ticks_add(time.ticks_ms(), ms)

    def dismiss(self) -> None:
        """Its next wait raises OSError."""
        self._is_dismissed = True

    def receive(self) -> bytes:
        """Some of what has come, which may be nothing."""
        data, self._received = self._received, b""
        if data:
            return data
        try:
            received: bytes = self.socket.recv(_RECEIVE_BYTES)
        except OSError as error:
            if error.errno != EAGAIN:
                raise
            return b""
        self.has_ended = not received
        self._active_ticks_ms = time.ticks_ms()
        self._wifi.has_heard = True
        return received

    def send(self, data: bytes | bytearray | memoryview, start: int, end: int) -> int:
        """Returns how many bytes were taken, which may be none."""
        if not may_send(self.socket):
            return 0
        try:
            sent: int = self.socket.send(memoryview(data)[start : min(end, start + _SEGMENT_BYTES)])
        except OSError as error:
            if error.errno != EAGAIN:
                raise
            return 0
        self._active_ticks_ms = time.ticks_ms()
        return sent

    def quiet_ms(self) -> int:
        return abs(time.ticks_diff(time.ticks_ms(), self._active_ticks_ms))

    async def wait(self, ms: int, event: int = 0) -> None:
        deadline = self._deadline_ticks_ms
        is_late = deadline is not None and time.ticks_diff(deadline, time.ticks_ms()) <= 0
        # What a client sent and nobody read may be what silenced the link.
        is_stale = self._restarts != self._wifi.restarts
        if self._is_dismissed or is_stale or (event and is_late):
            raise OSError(ETIMEDOUT)
        await Pause(ms, self.socket if event else None, event)
        self._resumed_ticks_ms = time.ticks_ms()

    async def has_input(self, within_ms: int) -> bool:
        if not self._received:
            await self.flush()
            await self.wait(within_ms, READABLE)
            self._received = self.receive()
            if self.has_ended:
                raise OSError(ECONNRESET)
        return bool(self._received)

    async def readexactly(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            data += await self._take(count - len(data))
        return data

    read = readexactly  # Microdot calls it for a frame's first two bytes, and needs both

    async def readline(self, most_bytes: int) -> bytes:
        """A longer line comes in pieces."""
        line = b""
        while len(line) < most_bytes and not line.endswith(b"\n"):
            line += await self._take(most_bytes - len(line), b"\n")
        return line

    async def awrite(self, data: bytes | bytearray) -> None:
        """What does not fill a segment waits for `flush`, or for a read."""
        if self._unsent_bytes + len(data) > _SEGMENT_BYTES:
            await self.flush()
        if data:
            self._unsent.append(bytes(data))
            self._unsent_bytes += len(data)
        if self._has_had_its_turn():
            await self.wait(0)

    async def flush(self) -> None:
        unsent, self._unsent, self._unsent_bytes = self._unsent, [], 0
        if unsent:
            data = unsent[0] if len(unsent) == 1 else b"".join(unsent)
            unsent.clear()
            await self.send_all(data)

    async def send_all(self, data: bytes | memoryview) -> None:
        """With no copy, for which the heap might have no gap large enough. Call `flush` first."""
        if self._has_had_its_turn():
            await self.wait(0)
        at, began_ticks_ms = 0, time.ticks_ms()
        while at < len(data):
            if sent := self.send(data, at, len(data)):
                at += sent
                continue
            stuck_ms = time.ticks_diff(time.ticks_ms(), began_ticks_ms)
            if stuck_ms >= PATIENCE_MS:
                raise OSError(ETIMEDOUT)
            await self.wait(_RETRY_MS + stuck_ms // 10)

    async def _take(self, most_bytes: int, ending: bytes = b"") -> bytes:
        if self._has_had_its_turn():
            await self.wait(0)
        while not (self._received or await self.has_input(500)):
            pass
        received = self._received
        end = min(most_bytes, (ending and received.find(ending) + 1) or len(received))
        self._received = received[end:]
        return received[:end]

    def _has_had_its_turn(self) -> bool:
        return time.ticks_diff(time.ticks_ms(), self._resumed_ticks_ms) >= _TURN_MS


def new_poller() -> "Any":
    return select.poll()


def listening(port: int) -> "Any":
    """None while connections that are still closing leave no room for it."""
    try:
        listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM)
    except OSError:
        return None
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(("0.0.0.0", port))
        listener.listen(2)
        listener.setblocking(False)
    except OSError:
        listener.close()
        raise
    return listener


def new_peer(wifi: "Wifi") -> Peer:
    return Peer(socket.socket(socket.AF_INET, socket.SOCK_STREAM), wifi)


async def connect(peer: Peer, address: str, port: int) -> None:
    """A failure may show only at the first write."""
    try:
        peer.socket.connect((address, port))
    except OSError as error:
        if error.errno != EINPROGRESS:
            raise
    await peer.wait(PATIENCE_MS, _WRITABLE)


async def ask_by_udp(
    address: str, port: int, question: bytes, is_answer: "Callable[[bytes], bool]"
) -> bytes:
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        udp.setblocking(False)
        udp.sendto(question, (address, port))
        deadline_ticks_ms = time.ticks_add(time.ticks_ms(), _DATAGRAM_MS)
        while (left_ms := time.ticks_diff(deadline_ticks_ms, time.ticks_ms())) > 0:
            await Pause(left_ms, udp, READABLE)
            try:
                answer: bytes = udp.recv(_MOST_DATAGRAM_BYTES)
            except OSError as error:
                if error.errno != EAGAIN:
                    raise
                continue
            if is_answer(answer):
                return answer
        raise OSError(ETIMEDOUT)
    finally:
        udp.close()
