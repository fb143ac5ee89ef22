"""HTTP: the page, and what it and other programs read.

Microdot reads each request and writes its response. Its own server and router are not used: they
have no limits on time or clients, and they print tracebacks, which can block.
"""

import json

from microdot.microdot import Request, Response

import seebeck.instrument.files as files
from seebeck.compat import const
from seebeck.instrument.network.artisan import answer_artisan
from seebeck.instrument.network.metrics import metric_lines
from seebeck.instrument.network.origins import GUARDING_HEADERS, is_foreign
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
        if response := self._response_to(request, peer):
            response.headers.update(GUARDING_HEADERS)
            response.is_head = request and request.method == "HEAD"
            await response.write(peer)
        else:
            request.sock = (peer, peer)
            await answer_artisan(request, self._instrument)
        await peer.flush()

    def _response_to(self, request: "Request | None", peer: "Peer") -> "Response | None":
        """None for a WebSocket that may open."""
        if not request:
            return Response("That is not a request.\n", 400)
        if is_foreign(request.headers, self._name):
            return Response("Use the board's own address, or %s.local.\n" % self._name, 403)
        if request.method not in ("GET", "HEAD"):
            return Response("Nothing here can be changed.\n", 405, {"Allow": "GET, HEAD"})
        path = request.path
        is_websocket = path == "/WebSocket" and _asks_for_a_websocket(request)
        if (is_websocket or path == "/log.csv") and not self._server.lets_stay(peer):
            return Response("The board is busy. Try again in a minute.\n", 503)
        if is_websocket:
            return None
        route = self._routes.get(path)
        return (route and route(request)) or Response("The board has nothing there.\n", 404)

    def _page(self, request: Request) -> Response:
        return _typed(_pieces_of(PAGE_PATH), "text/html; charset=utf-8", files.size_of(PAGE_PATH))

    def _readings(self, request: Request) -> Response:
        return _typed(self._latest(), _JSON)

    def _page_state(self, request: Request) -> Response:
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
        return _typed(b"[" + json.dumps(state).encode() + b"," + self._latest() + b"]", _JSON)

    def _metrics(self, request: Request) -> Response:
        return _typed(metric_lines(self._instrument), "text/plain; version=0.0.4; charset=utf-8")

    def _log_segment(self, request: Request) -> "Response | None":
        """For the page, which reads the stored form: it is a twentieth of the CSV's size."""
        number = request.query_string or ""
        if not (self._instrument.log and is_digits(number) and len(number) <= 8):
            return None
        from seebeck.instrument.outputs.log.segments import Segment  # carried only with a log

        segment = Segment(int(number))
        pieces, size = segment.pieces(_PIECE_BYTES), len(segment)
        return _typed(pieces, "application/octet-stream", size) if size else None

    def _log_csv(self, request: Request) -> "Response | None":
        log, first = self._instrument.log, request.args.get("from", "0")
        if not (log and is_digits(first)):
            return None
        from seebeck.instrument.network.log_text import Download, csv_lines

        lines = csv_lines(log, int(first), self._instrument.settings.unit)
        return Download(lines, self._name, request.http_version != "1.0")

    def _latest(self) -> bytes:
        channels = self._instrument.channels
        records = Records(channels, self._instrument.settings.unit, True)
        return b"[" + b",".join([records.line_of(channel) for channel in channels]) + b"]"


def _asks_for_a_websocket(request: Request) -> bool:
    """Microdot can refuse a faulty handshake only through its own server."""
    get = request.headers.get
    is_upgrade = "upgrade" in get("connection", "").lower() and get("sec-websocket-key")
    return bool(is_upgrade) and get("upgrade", "").lower() == "websocket"


def _typed(body: object, content_type: str, size: int = 0) -> Response:
    """Given its size, a client can tell a body that comes in pieces from one that was cut."""
    response = Response(body, 200, {"Content-Type": content_type})
    if size:
        response.headers["Content-Length"] = size
    return response


def _pieces_of(path: str) -> "Iterator[bytes]":
    with open(path, "rb") as file:
        while piece := file.read(_PIECE_BYTES):
            yield piece
