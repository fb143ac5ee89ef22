"""Accepts clients, within limits that all the ports share. A Pico W has five connections in all."""

from seebeck.compat import collect_garbage, const, free_bytes
from seebeck.instrument.errors import DEVICE_ERROR
from seebeck.instrument.network.sockets import READABLE, Peer, listening
from seebeck.instrument.network.tasks import Pause

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Awaitable, Callable

    from seebeck.instrument.network.tasks import Tasks
    from seebeck.instrument.network.wifi import Wifi

    Serve = Callable[[Peer], Awaitable[None]]

_MOST_CLIENTS = const(3)  # which leaves one for the broker and one for an alert
_MOST_LASTING = const(2)  # so the page always has a place
_QUIET_MS = const(60_000)
_CLIENT_BYTES = const(7000)  # which those just let in have yet to take
_SPARE_BYTES = const(4000)  # for the log and the console
_FULL_MS = const(50)
_RETRY_MS = const(2000)
_CHECK_MS = const(60_000)


class Server:
    def __init__(self, tasks: "Tasks", wifi: "Wifi", report: "Callable[[int, str], None]") -> None:
        self._tasks = tasks
        self._wifi = wifi
        self._report = report
        self._has_failed = False
        self._client_count = 0
        self._lasting: list[Peer] = []
        self.has_littered = False  # a client has left

    async def listen(self, port: int, serve: "Serve") -> None:
        """While every place is taken, newcomers wait in the network stack's short queue."""
        while not (listener := listening(port)):
            await Pause(_RETRY_MS)
        try:
            while True:
                await Pause(_CHECK_MS, listener, READABLE)
                while self._is_full():
                    await Pause(_FULL_MS)
                try:
                    self._tasks.start(self._attend(Peer(listener.accept()[0], self._wifi), serve))
                except (OSError, MemoryError):  # it has gone already, or there was nobody
                    await Pause(_FULL_MS)
        finally:
            listener.close()

    def lets_stay(self, peer: Peer) -> bool:
        """For as long as it likes. One that has been quiet for a minute gives way to it."""
        lasting = self._lasting
        for other in lasting:
            if len(lasting) == _MOST_LASTING and other.quiet_ms() >= _QUIET_MS:
                other.dismiss()
                lasting.remove(other)
        if len(lasting) == _MOST_LASTING:
            return False
        lasting.append(peer)
        peer.allow(None)
        return True

    def _is_full(self) -> bool:
        """In a small heap, those that will soon leave are served one after another."""
        if self._client_count >= _MOST_CLIENTS:
            return True
        needed_bytes = _CLIENT_BYTES * (self._client_count - len(self._lasting) + 1) + _SPARE_BYTES
        if self._client_count == len(self._lasting) or free_bytes() >= needed_bytes:
            return False
        collect_garbage()
        return free_bytes() < needed_bytes

    async def _attend(self, peer: Peer, serve: "Serve") -> None:
        self._client_count += 1
        try:
            await Pause(0)
            await serve(peer)
        except OSError:  # it has left, stalled or been sent away
            pass
        except Exception as error:  # noqa: BLE001  it ends only this connection
            if not self._has_failed:  # so that no client can fill the queues of errors
                self._has_failed = True
                self._report(DEVICE_ERROR, "a network client was dropped after %r" % error)
        finally:
            self._client_count -= 1
            if peer in self._lasting:
                self._lasting.remove(peer)
            peer.socket.close()
            self.has_littered = True
