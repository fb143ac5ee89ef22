"""The running thermometer: its channels, and the connections and outputs that they serve."""

from seebeck.compat import const
from seebeck.instrument.connections.connection import Connection
from seebeck.instrument.connections.serial import Serial
from seebeck.instrument.errors import DEVICE_ERROR
from seebeck.instrument.sampling.sampler import Sampler
from seebeck.instrument.store import Store

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from seebeck.instrument.commands.interpreter import Rows
    from seebeck.instrument.connections.transport import Transport
    from seebeck.instrument.network.protection import Protection
    from seebeck.instrument.outputs import Output
    from seebeck.instrument.outputs.log.recorder import Recorder
    from seebeck.instrument.sampling.channel import Channel
    from seebeck.instrument.settings import BoardSettings
    from seebeck.ports import Port


class Instrument:
    def __init__(
        self, board_name: str, port: "Port", settings: "BoardSettings", channels: "list[Channel]"
    ) -> None:
        self.board_name = board_name
        self.port = port
        self.reset_cause = port.reset_cause()
        self.feed_watchdog: Callable[[], None] = lambda: None  # until there is one
        self.settings = settings
        self.channels = channels
        self.sampler = Sampler(channels, self._publish)
        self.store = Store(self)
        self.connections: list[Connection] = []
        self.output_commands: Rows = ()  # those that the profile's outputs have brought
        self.log: Recorder | None = None
        self._outputs: list[Output] = []
        self._polled_outputs: list[Output] = []
        self.serial = Serial(port, len(channels))
        self.console = self.connect(self.serial)
        self.apply(channels)

    def connect(self, transport: "Transport", protection: "Protection | None" = None) -> Connection:
        """One with `protection` is polled by the network, so that its failure ends only itself."""
        connection = Connection(self, transport, protection)
        self.connections.append(connection)
        self._outputs += [connection.stream, connection.artisan]
        return connection

    def disconnect(self, connection: Connection) -> None:
        self.connections.remove(connection)
        self._outputs.remove(connection.stream)
        self._outputs.remove(connection.artisan)
        if self.store.recalling_for is connection:
            self.store.recall_now()  # settings are never left half loaded

    def subscribe(self, output: "Output") -> None:
        self._outputs.append(output)
        self._polled_outputs.append(output)

    def poll(self) -> int:
        """Does what is due, readings first. Returns the milliseconds until more is."""
        wait_ms = self.sampler.poll()
        for connection in self.connections:
            next_ms = wait_ms if connection.protection else connection.poll()
            if next_ms < wait_ms:
                wait_ms = next_ms
        for output in self._polled_outputs:
            try:
                wait_ms = min(wait_ms, output.poll())
            except Exception as error:  # noqa: BLE001  it must cost no reading
                self._blame(output, error)
        return wait_ms

    def uptime_ms(self) -> int:
        return self.channels[0].taken_at.now_ms()

    def apply(self, channels: "list[Channel]") -> None:
        """Puts changed settings to work: the board's, and those of the channels named."""
        if self.store.recalling_for:  # so that no reading gets half of the saved ones
            return
        for chip in self.sampler.chips:
            chip.set_mains(self.settings.mains)
        for channel in channels:
            channel.configure(self.settings.unit)
        self.sampler.reschedule()
        for output in self._outputs:
            try:
                output.reconfigure()
            except Exception as error:  # noqa: BLE001
                self._blame(output, error)

    def report(self, code: int, detail: str) -> None:
        """A trouble of the board's own, which every connection and output hears of."""
        for connection in self.connections:
            connection.errors.add(code, detail)
        for output in self._outputs:
            try:
                output.notice(detail)
            except Exception as error:  # noqa: BLE001
                self._blame(output, error)

    def raise_alarms(self) -> None:
        for channel in self.channels:
            channel.alarm.update(None)

    def suspend_outputs(self) -> None:
        for output in self._polled_outputs:
            try:
                output.suspend()
            except Exception as error:  # noqa: BLE001
                self._blame(output, error)

    def _publish(self, channel: "Channel") -> None:
        for output in self._outputs:
            try:
                output.take(channel)
            except Exception as error:  # noqa: BLE001
                self._blame(output, error)

    def _blame(self, output: "Output", error: Exception) -> None:
        if not output.has_failed:
            output.has_failed = True
            self.report(DEVICE_ERROR, "%s has failed with %r" % (type(output).__name__, error))
