"""A stand-in for MicroPython's `network`, with rp2's numbers."""

from seebeck_tools.simulator.lan import NAME_SERVER
from seebeck_tools.simulator.stand_ins import active

STA_IF = 0
STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = 0, 1, 3
STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = -2, -3
_JOIN_US = 2_500_000
_MOST_NAME_CHARACTERS = 32


def hostname(name: str) -> None:
    if len(name) > _MOST_NAME_CHARACTERS:
        raise ValueError("the name is too long")


class WLAN:
    PM_NONE = 0x10

    def __init__(self, interface: int = STA_IF) -> None:
        self._world, self._lan = active().circuit.world, active().lan
        self._is_active = False
        self._given: tuple[str, str] | None = None
        self._joined_us = 0.0

    def active(self, is_on: bool | None = None) -> bool:
        if is_on is not None:
            self._lan.radio_restarts += self._is_active and not is_on
            self._is_active = is_on
        return self._is_active

    def config(self, pm: int) -> None:
        """Power saving is not modelled."""

    def connect(self, name: str, password: str | None = None) -> None:
        if not self._is_active:
            raise OSError(1)
        self._lan.joins += 1
        self._given, self._joined_us = (name, password or ""), self._world.now_us + _JOIN_US

    def disconnect(self) -> None:
        self._given = None

    def status(self) -> int:
        wanted, given = self._lan.credentials, self._given
        if self._is_active and self._lan.is_in_range and wanted is None:
            return STAT_GOT_IP
        if not (self._is_active and given):
            return STAT_IDLE
        if self._world.now_us < self._joined_us:
            return STAT_CONNECTING
        if not (wanted and self._lan.is_in_range and given[0] == wanted[0]):
            self._given = ("", "")  # as on rp2, it does not try again by itself
            return STAT_NO_AP_FOUND
        return STAT_GOT_IP if given == wanted else STAT_WRONG_PASSWORD

    def isconnected(self) -> bool:
        return self.status() == STAT_GOT_IP

    def ifconfig(self) -> tuple[str, ...]:
        return "127.0.0.1", "255.0.0.0", "127.0.0.1", NAME_SERVER
