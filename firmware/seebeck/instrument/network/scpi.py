"""The console's commands on a TCP port, as a LAN instrument takes them."""

from errno import ECONNRESET

from seebeck.compat import const
from seebeck.instrument.connections.transport import Transport
from seebeck.instrument.network.protection import Lock, Protection
from seebeck.instrument.network.sockets import PATIENCE_MS, READABLE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.network.secrets import Secrets
    from seebeck.instrument.network.server import Server
    from seebeck.instrument.network.sockets import Peer

_BUSY_MS = const(20)  # while it may have a reading to pass on
_TLS_HELLO = const(0x16)


class Tcp(Transport):
    def __init__(self, peer: "Peer", channel_count: int) -> None:
        super().__init__(channel_count)
        self._peer = peer
        self._received = b""
        self._at = 0
        self._is_first = True
        self.is_refused = False  # its last write was

    def read_byte(self) -> int:
        if self._at == len(self._received):
            self._received = received = self._peer.receive()
            self._at = 0
            if not received:
                return -1
            # A foreign page can make a browser post lines to any port.
            if self._is_first and (b" /" in received[:9] or received[0] == _TLS_HELLO):
                raise OSError(ECONNRESET)
            self._is_first = False
        self._at += 1
        return self._received[self._at - 1]

    def _write(self, data: bytes | bytearray, start: int, end: int) -> int:
        sent = self._peer.send(data, start, end)
        self.is_refused = not sent
        return sent


class Scpi:
    def __init__(self, instrument: "Instrument", server: "Server", secrets: "Secrets") -> None:
        self._instrument = instrument
        self._server = server
        self._lock = Lock(secrets)
        instrument.output_commands += self._lock.rows()

    async def serve(self, peer: "Peer") -> None:
        if not self._server.lets_stay(peer):
            return
        instrument = self._instrument
        transport = Tcp(peer, len(instrument.channels))
        connection = instrument.connect(transport, Protection())
        try:
            while True:
                wait_ms = connection.poll()
                is_idle = transport.is_listening and not (transport.replies or transport.has_input)
                is_deaf = transport.is_refused and peer.quiet_ms() >= PATIENCE_MS
                if is_deaf or (is_idle and peer.has_ended):
                    return
                if not is_idle or connection.stream.is_on or connection.meter:
                    wait_ms = min(wait_ms, _BUSY_MS)
                await peer.wait(wait_ms, READABLE if is_idle else 0)
                transport.has_input = transport.has_input or is_idle
        finally:
            instrument.disconnect(connection)
