"""The console commands of a board that has a network."""

from seebeck.compat import const
from seebeck.instrument.errors import CommandError
from seebeck.instrument.network.secrets import KEYS, SECRETS_PATH, SHORTEST_PASSWORD, parts_of
from seebeck.instrument.syntax import unquoted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Rows
    from seebeck.instrument.network.station import Station


class NetworkCommands:
    def __init__(self, station: "Station") -> None:
        self._station = station
        self._changes: dict[str, str] = {}

    def rows(self) -> "Rows":
        return (
            ("NETWork:STATe?", self.state),
            ("NETWork:SECRet[?] key,text", self.secret),
            ("NETWork:JOIN", self.join),
        )

    def state(self, request: "Request") -> str:
        """Wi-Fi's state and address, then the clock's, MQTT's and alerts'. Example: NETW:STAT?"""
        station = self._station
        clients = (station.time_keeper, station.publisher, station.alerts)
        states = [client.state if client else "unset" for client in clients]
        return ",".join([station.wifi.state, station.wifi.address] + states)

    def secret(self, request: "Request") -> str | None:
        """Gives one for JOIN, or lists those set. Example: NETW:SECR wifi_name,"Studio" """
        if request.is_query:
            return ",".join([key for key in KEYS if self._station.secrets.get(key)])
        key, text = request.take(2, 2)
        key, text = key.lower(), unquoted(text)
        if key not in KEYS:
            raise CommandError(-224, "use one of " + " ".join(KEYS))
        if key == "scpi_password" and 0 < len(text) < SHORTEST_PASSWORD:
            raise CommandError(-224, "use %d characters or more" % SHORTEST_PASSWORD)
        if key == "alert_url" and text:
            try:
                parts_of(text)
            except ValueError:
                raise CommandError(-224, "write it like http://host/topic")
        self._changes[key] = text
        return None

    def join(self, request: "Request") -> None:
        """Stores the secrets given, and starts the network afresh. Example: NETW:JOIN"""
        station, changes, self._changes = self._station, self._changes, {}
        if station.secrets.is_newer:
            raise CommandError(-221, "%s %s" % (SECRETS_PATH, station.secrets.trouble))
        try:
            if changes:
                station.secrets.change(changes)
        except OSError as error:
            raise CommandError(-250, "nothing was stored (%s). Free some flash" % error)
        station.start_afresh()
