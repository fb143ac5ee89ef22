"""Joins the access point, and joins it again whenever it is lost."""

import network

from seebeck.compat import const
from seebeck.instrument.network.tasks import Pause

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.network.secrets import Secrets

_JOIN_S = const(30)
_LEAVING_MS = const(200)
_MOST_SILENT_S = const(300)
_CHECK_MS = const(1000)


class Wifi:
    def __init__(self, name: str, secrets: "Secrets") -> None:
        """Starting the radio takes a second, so this comes before sampling does."""
        self._secrets = secrets
        self.state = "joining"
        self.address = self.name_server = ""  # while it is joined
        self.restarts = 0  # of the radio
        self.has_heard = False  # set by whatever receives anything
        network.hostname(name)  # to which the board then answers, with .local
        self._wlan = network.WLAN(network.STA_IF)
        self._switch_on()

    def leave(self) -> None:
        self.state, self.address = "joining", ""
        self._wlan.disconnect()

    async def joined(self) -> None:
        while not self.address:
            await Pause(_CHECK_MS)

    async def stay_joined(self) -> None:
        """`state` keeps the cause of the last failure while it tries again."""
        wlan = self._wlan
        while True:
            self.address = ""
            if not wlan.active():
                self._switch_on()
                await Pause(_CHECK_MS)
            if not wlan.isconnected():
                await self._join()
            if wlan.isconnected():
                self.state = "joined"
                await self._watch()

    async def _join(self) -> None:
        wlan, name = self._wlan, self._secrets.get("wifi_name")
        if not name:
            self.state = "unset"
            await Pause(_CHECK_MS)
            return
        wlan.disconnect()  # an ESP32 takes no new `connect` while it is trying
        await Pause(_LEAVING_MS)
        wlan.connect(name, self._secrets.get("wifi_password") or None)
        causes = {
            network.STAT_WRONG_PASSWORD: "wrong_password",
            network.STAT_NO_AP_FOUND: "not_found",
        }
        for _ in range(_JOIN_S):
            await Pause(_CHECK_MS)
            if wlan.isconnected():
                return
            self.state = causes.get(wlan.status(), self.state)
        if self.state == "joining":
            self.state = "no_answer"

    async def _watch(self) -> None:
        """A dead link can go on saying that it is connected, so it is judged by its answers."""
        wlan, silent_s = self._wlan, 0
        while wlan.isconnected() and silent_s < _MOST_SILENT_S:
            self.address, _, _, self.name_server = wlan.ifconfig()  # a new lease may change them
            await Pause(_CHECK_MS)
            silent_s = 0 if self.has_heard else silent_s + 1
            self.has_heard = False
        self.leave()
        await Pause(_CHECK_MS)
        if silent_s >= _MOST_SILENT_S:
            self.restarts += 1
            wlan.active(False)
            await Pause(_CHECK_MS)

    def _switch_on(self) -> None:
        self._wlan.active(True)
        self._wlan.config(pm=self._wlan.PM_NONE)  # a radio that dozes stops answering
