"""Posts alarms, lasting faults, their ends and restarts, in the form that ntfy takes."""

from seebeck.compat import const
from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.network.names import address_of
from seebeck.instrument.network.secrets import parts_of
from seebeck.instrument.network.sockets import connect, new_peer
from seebeck.instrument.network.tasks import Pause
from seebeck.instrument.quantities import Quantity
from seebeck.instrument.sampling.alarm import FAULT, NONE
from seebeck.reading import STARTING

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.network.secrets import Secrets
    from seebeck.instrument.network.wifi import Wifi
    from seebeck.instrument.sampling.channel import Channel

_LASTING_S = const(10)  # before a fault or an end is told, so that a loose wire sends no flood
_MOST_WAITING = const(16)
_ANSWER_MS = const(10_000)
_CHECK_MS = const(1000)
_USUAL = const(3)  # ntfy's priorities
_URGENT = const(5)
_TENTHS = Quantity(1, {})
_STARTS = {"power": "the power came on", "watchdog": "a watchdog reset", "reset": "a reset"}
_REQUEST = (
    "POST %s HTTP/1.0\r\nHost: %s\r\nTitle: %s\r\nPriority: %d\r\n"
    "Content-Type: text/plain; charset=utf-8\r\nContent-Length: %d\r\n\r\n"
)


class Alerts:
    def __init__(
        self, instrument: "Instrument", name: str, wifi: "Wifi", secrets: "Secrets"
    ) -> None:
        self._instrument = instrument
        self._name = name
        self._wifi = wifi
        self._secrets = secrets
        self.state = "waiting"
        count = len(instrument.channels)
        self._told = [NONE] * count  # each channel's alarm, as the user last heard of it
        self._seen = [NONE] * count
        self._seen_since_s = [0] * count
        self._dropped = 0
        # When, how urgent and what. The first may be on its way.
        self._waiting: list[tuple[int, int, str]] = []
        self._add(0, _USUAL, "Started after %s." % _STARTS[instrument.reset_cause])

    def judge(self, channel: "Channel") -> None:
        """It allocates only when there is something to tell."""
        index, state, now_s = channel.number - 1, channel.alarm.state, channel.taken_at.seconds
        if channel.reading.status is STARTING:
            return
        if state is not self._seen[index]:
            self._seen[index], self._seen_since_s[index] = state, now_s
        is_alarm = state is not NONE and state is not FAULT
        has_lasted = now_s - self._seen_since_s[index] >= _LASTING_S
        if state is not self._told[index] and (is_alarm or has_lasted):
            self._add(now_s, _USUAL if state is NONE else _URGENT, self._words(channel))
            self._told[index] = state

    async def run(self) -> None:
        """Delivers the oldest, which stays until the server has taken it."""
        if not (url := self._secrets.get("alert_url")):
            self.state = "unset"
        while not (url and self._waiting):
            await Pause(_CHECK_MS)
        await self._wifi.joined()
        host, port, path = parts_of(url)
        address = await address_of(host, self._wifi)
        peer = new_peer(self._wifi)
        try:
            await connect(peer, address, port)
            dropped, (at_s, priority, text) = self._dropped, self._waiting[0]
            if late_minutes := (self._instrument.uptime_ms() // 1000 - at_s) // 60:
                text += " That was %d min ago." % late_minutes
            if dropped:
                text += " %d later alerts were dropped." % dropped
            body, place = text.encode(), host if port == 80 else "%s:%d" % (host, port)
            await peer.awrite((_REQUEST % (path, place, self._name, priority, len(body))).encode())
            await peer.awrite(body)
            peer.allow(_ANSWER_MS)
            version, status = (await peer.readline(64)).split()[:2]
            if not (version.startswith(b"HTTP/") and status.startswith(b"2")):
                raise ValueError
        finally:
            peer.socket.close()
        del self._waiting[0]
        self._dropped -= dropped
        self.state = "ok"

    def greet(self) -> None:
        """For an address that may be new. Alarms that stand are told again."""
        self._told = [NONE] * len(self._told)
        self._add(self._instrument.uptime_ms() // 1000, _USUAL, "Alerts will come like this.")

    def _add(self, at_s: int, priority: int, text: str) -> None:
        if not self._secrets.get("alert_url"):
            return
        if len(self._waiting) == _MOST_WAITING:
            del self._waiting[1]
            self._dropped += 1
        self._waiting.append((at_s, priority, text))

    def _words(self, channel: "Channel") -> str:
        name, value, unit = channel.settings.name, channel.reading.millicelsius, channel.unit
        if value is None:
            return "%s has no temperature: %s." % (name, channel.reading.status)
        tenths = (from_millicelsius(value, unit) + 50) // 100
        now = "%s %s" % (_TENTHS.plain(tenths), unit if unit == "K" else "°" + unit)
        if channel.alarm.state is not NONE:
            return "%s: %s alarm, at %s." % (name, channel.alarm.state, now)
        ended = "fault" if self._told[channel.number - 1] is FAULT else "alarm"
        return "%s: the %s is over, at %s." % (name, ended, now)
