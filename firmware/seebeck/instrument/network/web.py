"""HTTP: the page, and what it and other programs read.

Microdot reads each request. Its own server and router are not used: they have no limits on time or
clients, and they print tracebacks, which can block.
"""

import json

from microdot.microdot import Request

import seebeck.instrument.files as files
from seebeck.compat import const
from seebeck.instrument.network.artisan import answer_artisan
from seebeck.instrument.network.metrics import metric_lines
from seebeck.instrument.network.origins import is_foreign
from seebeck.instrument.network.replies import Lines, Pieces, Reply, Whole, refusal
from seebeck.instrument.outputs.records import Records
from seebeck.instrument.syntax import is_digits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.network.server import Server
    from seebeck.instrument.network.sockets import Peer

PAGE_PATH = __file__[: __file__.rfind("web")] + "page.html"
_HEAD_MS = const(3000)
_MOST_HEAD_BYTES = const(4096)
_MOST_LINE_BYTES = const(256)
_HEEDED = (b"host", b"origin", b"user-agent", b"connection", b"upgrade", b"sec-websocket-key")
_PIECE_BYTES = const(768)
_JSON = "application/json"


class _Head:
    """Gives Microdot only the headers that count here. So no request has a body."""

    def __init__(self, peer: "Peer") -> None:
        self._peer = peer
        self._byte_count = 0

    async def readline(self) -> bytes:
        is_first, is_whole = not self._byte_count, True
        while True:
            line, began_here = await self._peer.readline(_MOST_LINE_BYTES), is_whole
            self._byte_count += len(line)
            is_whole = line.endswith(b"\n")
            name = line.partition(b":")[0].lower()
            is_wanted = began_here and (is_first or name in _HEEDED or not name.strip())
            is_cut = is_wanted and not is_whole and name != b"user-agent"  # its start says enough
            if is_cut or self._byte_count > _MOST_HEAD_BYTES:
                raise ValueError
            if is_wanted:
                return line


class Web:
    def __init__(self, instrument: "Instrument", name: str, server: "Server") -> None:
        self._instrument = instrument
        self._name = name
        self._server = server
        self._routes = {
            "/": self._page,
            "/page.json": self._page_state,
            "/readings": self._readings,
            "/metrics": self._metrics,
            "/log.bin": self._log_segment,
            "/log.csv": self._log_csv,
        }

    async def serve(self, peer: "Peer") -> None:
        peer.allow(_HEAD_MS)
        try:
            request = await Request.create(None, _Head(peer), peer, None)
        except (ValueError, IndexError):
            request = None
        await peer.wait(0)
        reply = self._reply_to(request, peer)
        wants_body = not request or request.method != "HEAD"
        key = request.headers.get("sec-websocket-key") if request else ""
        request = None  # its many small objects would cut up the heap
        if reply:
            await reply.write_head(peer)
            if wants_body:
                await reply.write_body(peer)
        else:
            await answer_artisan(peer, key, self._instrument)
        await peer.flush()

    def _reply_to(self, request: "Request | None", peer: "Peer") -> "Reply | None":
        """None for a WebSocket that may open."""
        if not request:
            return refusal("400 Bad Request", "That is not a request.")
        if is_foreign(request.headers, self._name):
            mend = "Use the board's own address, or %s.local." % self._name
            return refusal("403 Forbidden", mend)
        if request.method not in ("GET", "HEAD"):
            allowed = "Allow: GET, HEAD\r\n"
            return refusal("405 Method Not Allowed", "Nothing here can be changed.", allowed)
        path = request.path
        is_websocket = path == "/WebSocket" and _asks_for_a_websocket(request)
        if (is_websocket or path == "/log.csv") and not self._server.lets_stay(peer):
            return refusal("503 Service Unavailable", "The board is busy. Try again in a minute.")
        if is_websocket:
            return None
        route = self._routes.get(path)
        reply = route(request) if route else None
        return reply or refusal("404 Not Found", "The board has nothing there.")

    def _page(self, request: Request) -> Reply:
        return Pieces("text/html; charset=utf-8", _pieces_of(PAGE_PATH), files.size_of(PAGE_PATH))

    def _readings(self, request: Request) -> Reply:
        return Whole(_JSON, self._latest())

    def _page_state(self, request: Request) -> Reply:
        """For the page alone. All but the readings is in m°C."""
        instrument, log = self._instrument, self._instrument.log
        state = {
            "name": self._name,
            "now_ms": instrument.uptime_ms(),
            "log": log and (log.journal.newest, log.journal.run, log.clock_ms),
            "more": [
                (
                    channel.period_ms,
                    channel.rate.per_minute(),
                    channel.trend.per_hour,
                    channel.statistics.maximum,
                    channel.alarm.low_millicelsius,
                    channel.alarm.high_millicelsius,
                )
                for channel in instrument.channels
            ],
        }
        parts = (b"[", json.dumps(state).encode(), b",", self._latest(), b"]")
        return Whole(_JSON, b"".join(parts))

    def _metrics(self, request: Request) -> Reply:
        lines = metric_lines(self._instrument)
        return Lines("text/plain; version=0.0.4; charset=utf-8", lines, False)

    def _log_segment(self, request: Request) -> "Reply | None":
        """For the page, which reads the stored form: it is a twentieth of the CSV's size."""
        number = request.query_string or ""
        if not (self._instrument.log and is_digits(number) and len(number) <= 8):
            return None
        from seebeck.instrument.outputs.log.segments import Segment  # carried only with a log

        segment = Segment(int(number))
        pieces, size = segment.pieces(_PIECE_BYTES), len(segment)
        return Pieces("application/octet-stream", pieces, size) if size else None

    def _log_csv(self, request: Request) -> "Reply | None":
        log, first = self._instrument.log, request.args.get("from", "0")
        if not (log and is_digits(first)):
            return None
        from seebeck.instrument.network.log_text import csv_lines

        lines = csv_lines(log, int(first), self._instrument.settings.unit)
        naming = 'Content-Disposition: attachment; filename="%s.csv"\r\n' % self._name
        return Lines("text/csv; charset=utf-8", lines, request.http_version != "1.0", naming)

    def _latest(self) -> bytes:
        channels = self._instrument.channels
        records = Records(channels, self._instrument.settings.unit, True)
        return b"[" + b",".join([records.line_of(channel) for channel in channels]) + b"]"


def _asks_for_a_websocket(request: Request) -> bool:
    """Microdot can refuse a faulty handshake only through its own server."""
    get = request.headers.get
    is_upgrade = "upgrade" in get("connection", "").lower() and get("sec-websocket-key")
    return bool(is_upgrade) and get("upgrade", "").lower() == "websocket"


def _pieces_of(path: str) -> "Iterator[memoryview]":
    with open(path, "rb") as file:
        buffer = memoryview(bytearray(_PIECE_BYTES))
        while count := file.readinto(buffer):
            yield buffer[:count]
