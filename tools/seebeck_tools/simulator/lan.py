"""The simulated board's surroundings: an access point, a name server and a time server."""

import struct
from collections.abc import Callable
from typing import Any

_SECONDS_AT_1970 = 2_208_988_800
NAME_SERVER = "127.0.0.53"
TIME_SERVER = "127.0.0.123"


class Lan:
    """There is no access point until `listen`. Both servers are answered here, with no packet."""

    def __init__(self, unix_s: Callable[[], float]) -> None:
        self._unix_s = unix_s
        self.base_port: int | None = None
        self.ports: dict[int, int] = {}  # the computer's port for each that the board listens on
        self.credentials: tuple[str, str] | None = None  # without them, any board joins
        self.is_in_range = False
        self.is_silent = False  # the board stays joined, but nothing arrives
        self.addresses = {"localhost": "127.0.0.1"}
        self.answers_names = self.tells_time = True
        self.joins = self.radio_restarts = 0
        self.sockets: list[Any] = []

    def listen(self, base_port: int = 0) -> None:
        """The board's TCP port P becomes 127.0.0.1:base_port+P; or, given 0, any that is free."""
        self.base_port, self.is_in_range = base_port, True

    @property
    def carries(self) -> bool:
        return self.is_in_range and not self.is_silent

    def close_sockets(self) -> None:
        while self.sockets:
            self.sockets[-1].close()

    def answer_to(self, datagram: bytes, port: int) -> bytes | None:
        if port in (53, 5353) and self.carries and self.answers_names:
            return self._name_answer(datagram)
        if port == 123 and self.carries and self.tells_time:
            seconds, fraction = divmod(self._unix_s() + _SECONDS_AT_1970, 1)
            now = struct.pack("!II", int(seconds) % 2**32, int(fraction * 2**32))
            return b"\x24\x02" + bytes(22) + datagram[40:48] + now + now
        return None

    def _name_answer(self, query: bytes) -> bytes:
        labels, at = [], 12
        while length := query[at]:
            labels.append(query[at + 1 : at + 1 + length].decode())
            at += 1 + length
        address = self.addresses.get(".".join(labels))
        if address is None:
            return query[:2] + b"\x81\x83" + query[4:]
        record = struct.pack("!HHHIH4B", 0xC00C, 1, 1, 60, 4, *map(int, address.split(".")))
        return query[:2] + b"\x81\x80\x00\x01\x00\x01" + query[8:] + record
