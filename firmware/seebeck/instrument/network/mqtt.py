"""Publishes the readings to a broker, in MQTT 3.1.1.

It is our own because umqtt and mqtt_as look names up with a call that can outlast the watchdog, and
chumicro-mqtt is too large for a Pico W.
"""

from seebeck.compat import const, time
from seebeck.instrument.network.home_assistant import BIRTH_TOPIC, Device
from seebeck.instrument.network.names import address_of
from seebeck.instrument.network.sockets import connect, new_peer
from seebeck.instrument.outputs.records import Records

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.network.secrets import Secrets
    from seebeck.instrument.network.sockets import Peer
    from seebeck.instrument.network.wifi import Wifi

_CONNECT = const(0x10)
_CONNACK = const(0x20)
_PUBLISH = const(0x30)
_RETAINED = const(0x01)
_SUBSCRIBE = const(0x82)
_PINGREQ = const(0xC0)
_CLEAN_WITH_A_RETAINED_WILL = const(0x26)
_HAS_PASSWORD = const(0x40)
_HAS_USER = const(0x80)
_KEEP_ALIVE_S = const(30)
_PING_MS = const(15_000)
_ANSWER_MS = const(10_000)
_CHECK_MS = const(1000)
_EVERY_MS = const(5000)  # or at once, when a status or an alarm changes
_MOST_PACKET_BYTES = const(512)


class Publisher:
    def __init__(
        self,
        instrument: "Instrument",
        name: str,
        wifi: "Wifi",
        secrets: "Secrets",
        broker: "dict[str, Any]",
    ) -> None:
        self._channels = instrument.channels
        self._device = Device(instrument, name)
        self._wifi = wifi
        self._secrets = secrets
        self._broker = broker
        self.state = "waiting"

    async def run(self) -> None:
        """Ends only by raising. It never says goodbye, so the broker always sends the will."""
        await self._wifi.joined()
        address = await address_of(self._broker["host"], self._wifi)
        peer = new_peer(self._wifi)
        try:
            await connect(peer, address, self._broker["port"])
            await self._greet(peer)
            self.state = "ok"
            await self._publish_for_ever(peer)
        finally:
            peer.socket.close()

    async def _greet(self, peer: "Peer") -> None:
        device, flags = self._device, _CLEAN_WITH_A_RETAINED_WILL
        texts = [device.client_id, device.availability_topic, "offline"]
        if user := self._secrets.get("mqtt_user"):
            flags |= _HAS_USER | _HAS_PASSWORD
            texts += [user, self._secrets.get("mqtt_password")]
        body = _sized("MQTT") + bytes((4, flags, 0, _KEEP_ALIVE_S))
        await _send(peer, _CONNECT, body + b"".join([_sized(text) for text in texts]))
        peer.allow(_ANSWER_MS)
        if await _receive(peer) != (_CONNACK, b"\x00\x00"):
            raise ValueError
        await _send(peer, _SUBSCRIBE, b"\x00\x01" + _sized(BIRTH_TOPIC) + b"\x00")

    async def _publish_for_ever(self, peer: "Peer") -> None:
        announced: object = None
        published: dict[int, tuple[object, int, int]] = {}
        pinged_ticks_ms = time.ticks_ms()
        peer.allow(_PING_MS + _ANSWER_MS)
        while True:
            if announced != (description := self._device.description()):
                announced, published = description, {}
                await self._announce(peer, description)
            await self._publish_readings(peer, published)
            if time.ticks_diff(time.ticks_ms(), pinged_ticks_ms) >= _PING_MS:
                pinged_ticks_ms = time.ticks_ms()
                await _send(peer, _PINGREQ, b"")
            if await peer.has_input(_CHECK_MS):
                kind, body = await _receive(peer)
                peer.allow(_PING_MS + _ANSWER_MS)
                if kind & 0xF0 == _PUBLISH and body == _sized(BIRTH_TOPIC) + b"online":
                    announced = None
                    await peer.wait(_CHECK_MS)  # Home Assistant may not be listening quite yet

    async def _announce(self, peer: "Peer", description: "list[tuple[str, int]]") -> None:
        """The message grows with the probes, so it is measured and then sent, and never held."""
        device = self._device
        topic = _sized(device.discovery_topic)
        size = len(topic)
        for part in device.discovery(description):
            size += len(part)
            await peer.awrite(b"")
        await peer.awrite(_heading(_PUBLISH | _RETAINED, size) + topic)
        for part in device.discovery(description):
            await peer.awrite(part)
        await _send(peer, _PUBLISH | _RETAINED, _sized(device.availability_topic) + b"online")

    async def _publish_readings(
        self, peer: "Peer", published: "dict[int, tuple[object, int, int]]"
    ) -> None:
        """Never retained, and in °C whatever the board's unit: neither can then be misread."""
        now = time.ticks_ms()
        for channel in self._channels:
            condition = (channel.reading.status, channel.alarm.state)
            before, count, ticks_ms = published.get(channel.number, (None, 0, now))
            is_due = channel.count != count and time.ticks_diff(now, ticks_ms) >= _EVERY_MS
            if is_due or condition != before:
                published[channel.number] = (condition, channel.count, now)
                line = Records(self._channels, "C", True).line_of(channel)
                await _send(peer, _PUBLISH, _sized(self._device.topic_of(channel.number)) + line)


def _sized(text: str) -> bytes:
    data = text.encode()
    return len(data).to_bytes(2, "big") + data


def _heading(kind: int, size: int) -> bytes:
    heading = [kind]
    while size > 0x7F:
        heading.append(size & 0x7F | 0x80)
        size >>= 7
    return bytes(heading + [size])


async def _send(peer: "Peer", kind: int, body: bytes) -> None:
    await peer.awrite(_heading(kind, len(body)) + body)


async def _receive(peer: "Peer") -> "tuple[int, bytes]":
    """The body of a large packet is passed over: anyone may publish to the topic of births."""
    kind, size = (await peer.readexactly(1))[0], 0
    for shift in (0, 7, 14, 21):
        byte = (await peer.readexactly(1))[0]
        size |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    else:
        raise ValueError
    while size > _MOST_PACKET_BYTES:
        kind, size = 0, size - len(await peer.readexactly(_MOST_PACKET_BYTES))
    return kind, await peer.readexactly(size)
