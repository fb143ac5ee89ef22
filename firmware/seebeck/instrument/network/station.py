"""The output that holds the network's parts, and gives them what time the readings leave."""

from seebeck.compat import collect_garbage, const, time
from seebeck.instrument.errors import DEVICE_ERROR
from seebeck.instrument.network.alerts import Alerts
from seebeck.instrument.network.commands import NetworkCommands
from seebeck.instrument.network.names import UnknownName
from seebeck.instrument.network.plugs import plug_holes
from seebeck.instrument.network.secrets import SECRETS_PATH, Secrets
from seebeck.instrument.network.server import Server
from seebeck.instrument.network.sntp import TimeKeeper
from seebeck.instrument.network.sockets import new_peer, new_poller
from seebeck.instrument.network.tasks import Pause, Tasks
from seebeck.instrument.network.web import Web
from seebeck.instrument.network.wifi import Wifi
from seebeck.instrument.outputs import Output
from seebeck.ports.send_queue import find_room

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, Protocol

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel

    class Client(Protocol):
        state: str

        async def run(self) -> None: ...


_WEB_PORT = const(80)
_SCPI_PORT = const(5025)
_STEP_MS = const(20)  # about the longest that one takes
_PATIENCE_MS = const(100)  # with probes so busy that there is never that long
_DEAF_MS = const(20)
_FIRST_RETRY_MS = const(5000)
_LONGEST_RETRY_MS = const(60_000)


class Station(Output):
    def __init__(self, instrument: "Instrument", options: "dict[str, Any]") -> None:
        self._instrument = instrument
        name = options["name"]
        self.secrets = secrets = Secrets()
        if secrets.trouble:
            instrument.report(DEVICE_ERROR, "%s %s" % (SECRETS_PATH, secrets.trouble))
        self.wifi = wifi = Wifi(name, secrets)
        poller = new_poller()
        instrument.serial.share_sleep(poller)
        self._tasks = Tasks(poller)
        self._server = server = Server(self._tasks, wifi, instrument.report)
        self._services = {_WEB_PORT: Web(instrument, name, server).serve}
        self.time_keeper = TimeKeeper(instrument, wifi, options["time_server"])
        self.alerts = Alerts(instrument, name, wifi, secrets)
        self.publisher: Client | None = None
        if options["mqtt"]:
            from seebeck.instrument.network.mqtt import Publisher

            self.publisher = Publisher(instrument, name, wifi, secrets, options["mqtt"])
        if options["scpi"]:
            from seebeck.instrument.network.scpi import Scpi

            self._services[_SCPI_PORT] = Scpi(instrument, server, secrets).serve
        instrument.output_commands += NetworkCommands(self).rows()
        self._is_running = False
        self._free_ticks_ms = time.ticks_ms()  # when no step was last kept waiting
        self._rest_ms = 0
        self._plugs: object = None  # until its first start

    def take(self, channel: "Channel") -> None:
        self.alerts.judge(channel)

    def poll(self) -> int:
        try:
            return self._poll()
        except Exception:
            self.suspend()
            self._rest_ms = _FIRST_RETRY_MS
            raise

    def suspend(self) -> None:
        """Every client, and the broker, learns at once that there are no more readings."""
        self._is_running = False
        self._free_ticks_ms = time.ticks_ms()
        self._tasks.stop_all()

    def start_afresh(self) -> None:
        self.suspend()
        self.wifi.leave()
        self.alerts.greet()
        self._rest_ms = 1000  # for the radio to let go
        for client in self._clients():
            client.state = "waiting"

    def _poll(self) -> int:
        instrument, now = self._instrument, time.ticks_ms()
        waited_ms = time.ticks_diff(now, self._free_ticks_ms)
        if not self._is_running:
            if 0 <= waited_ms < self._rest_ms:
                return self._rest_ms - waited_ms
            self._start()
        wait_ms = self._tasks.wait_ms()
        if wait_ms and not self._server.has_littered:
            self._free_ticks_ms = time.ticks_add(now, wait_ms)
            # The loop's sleep heeds no socket while the serial port must wait its turn.
            return wait_ms if instrument.serial.is_wakeful() else min(wait_ms, _DEAF_MS)
        if instrument.sampler.spare_ms() < _STEP_MS and waited_ms < _PATIENCE_MS:
            if waited_ms < 0:
                self._free_ticks_ms = now
            return 1
        if wait_ms:  # so that what the next client holds lies together
            self._server.has_littered = False
            collect_garbage()
        else:
            self._tasks.step()
        self._free_ticks_ms = time.ticks_ms()
        return 0

    def _start(self) -> None:
        self._is_running, self._rest_ms = True, 0
        if not self._plugs:
            unused = new_peer(self.wifi).socket
            try:
                find_room(unused)
            finally:
                unused.close()
        start = self._tasks.start
        start(self.wifi.stay_joined())
        for port, serve in self._services.items():
            start(self._server.listen(port, serve))
        for client in self._clients():
            start(_keep_trying(client))
        self._plugs = self._plugs or (plug_holes(),)

    def _clients(self) -> "list[Client]":
        return [each for each in (self.time_keeper, self.alerts, self.publisher) if each]


async def _keep_trying(client: "Client") -> None:
    """The waits grow while it goes on failing. Its `state` says how."""
    retry_ms = _FIRST_RETRY_MS
    while True:
        await Pause(0)
        try:
            await client.run()
            retry_ms = _FIRST_RETRY_MS
            continue
        except UnknownName:
            cause = "unknown_name"
        except (OSError, MemoryError):
            cause = "no_answer"
        except (ValueError, IndexError):
            cause = "refused"
        retry_ms = _FIRST_RETRY_MS if client.state == "ok" else retry_ms
        client.state = cause
        await Pause(retry_ms)
        retry_ms = min(2 * retry_ms, _LONGEST_RETRY_MS)
