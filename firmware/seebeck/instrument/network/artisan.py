"""Answers Artisan's requests on a WebSocket. Each probe's name is a node."""

import json

from microdot.websocket import WebSocket, WebSocketError

from seebeck.compat import const
from seebeck.instrument.quantities import TEMPERATURE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.network.sockets import Peer

_MOST_MESSAGE_BYTES = const(256)
_NO_READING = const("-1")  # which Artisan knows. It cannot take null


class _Opening:
    """As much of a request as Microdot's WebSocket uses. It is kept for as long as that lasts."""

    def __init__(self, peer: "Peer", key: str) -> None:
        self.sock = (peer, peer)
        self.headers = {"connection": "upgrade", "upgrade": "websocket", "sec-websocket-key": key}


async def answer_artisan(peer: "Peer", key: str, instrument: "Instrument") -> None:
    socket = WebSocket(_Opening(peer, key))
    socket.max_message_length = _MOST_MESSAGE_BYTES
    await socket.handshake()
    try:
        while True:
            asked = json.loads(await socket.receive())
            if type(asked) is dict and type(asked.get("id")) is int:
                await socket.send('{"id":%d,"data":{%s}}' % (asked["id"], _nodes(instrument)))
    except (WebSocketError, ValueError):
        await socket.close()


def _nodes(instrument: "Instrument") -> str:
    unit = "F" if instrument.settings.unit == "F" else "C"  # it has no K
    nodes: dict[str, str] = {}
    for channel in instrument.channels:
        name, value = channel.settings.name, channel.reading.millicelsius
        is_clear = value is not None and name not in nodes  # not if two probes share the name
        nodes[name] = TEMPERATURE.plain(value or 0, unit) if is_clear else _NO_READING
    return ",".join(["%s:%s" % (json.dumps(name), text) for name, text in nodes.items()])
