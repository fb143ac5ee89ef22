"""Writes HTTP's replies.

Microdot's own cannot come in chunks. They also keep dozens of small objects alive, which cut up a
Pico W's heap until no piece of the page fits.
"""

from seebeck.compat import const
from seebeck.instrument.network.origins import GUARDING_HEADERS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

    from seebeck.instrument.network.sockets import Peer

_OK = const("200 OK")
_LENGTH = const("Content-Length: %d\r\n")


class Reply:
    """Each of `headers` ends in CRLF."""

    def __init__(self, status: str, content_type: str, headers: str) -> None:
        self._fields = (status, content_type, headers, GUARDING_HEADERS)

    async def write_head(self, peer: "Peer") -> None:
        head = "HTTP/1.1 %s\r\nConnection: close\r\nContent-Type: %s\r\n%s%s\r\n" % self._fields
        await peer.awrite(head.encode())

    async def write_body(self, peer: "Peer") -> None:
        raise NotImplementedError


class Whole(Reply):
    def __init__(
        self, content_type: str, body: bytes, status: str = _OK, headers: str = ""
    ) -> None:
        super().__init__(status, content_type, headers + _LENGTH % len(body))
        self._body = body

    async def write_body(self, peer: "Peer") -> None:
        await peer.awrite(self._body)


class Pieces(Reply):
    """Each is sent as it is, before the next is asked for. So they may share one buffer."""

    def __init__(
        self, content_type: str, pieces: "Iterable[bytes | memoryview]", size: int
    ) -> None:
        super().__init__(_OK, content_type, _LENGTH % size)
        self._pieces = pieces

    async def write_body(self, peer: "Peer") -> None:
        await peer.flush()
        for piece in self._pieces:
            await peer.send_all(piece)


class Lines(Reply):
    """Their length is not known beforehand, so only a last chunk shows that they are complete.

    An empty one is only a chance to pause.
    """

    def __init__(
        self, content_type: str, lines: "Iterable[str]", is_chunked: bool, headers: str = ""
    ) -> None:
        super().__init__(_OK, content_type, headers + "Transfer-Encoding: chunked\r\n" * is_chunked)
        self._lines = lines
        self._is_chunked = is_chunked

    async def write_body(self, peer: "Peer") -> None:
        for line in self._lines:
            data = line.encode()
            if data and self._is_chunked:
                data = ("%x\r\n" % len(data)).encode() + data + b"\r\n"
            await peer.awrite(data)
        if self._is_chunked:
            await peer.awrite(b"0\r\n\r\n")


def refusal(status: str, words: str, headers: str = "") -> Reply:
    return Whole("text/plain; charset=utf-8", words.encode() + b"\n", status, headers)
