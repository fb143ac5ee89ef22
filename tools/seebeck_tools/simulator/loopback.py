"""Stands in for the board's `socket` and `select`. Nothing goes beyond this computer's loopback."""

import contextlib
import errno
import ipaddress
import select
import socket
from typing import TYPE_CHECKING

from seebeck_tools.errors import UserError

if TYPE_CHECKING:
    from seebeck_tools.simulator.hardware import Hardware
    from seebeck_tools.simulator.lan import Lan

_POLLIN, _POLLOUT = 1, 4
_BUFFER_BYTES = 6400  # as on a Pico W, so that a client which does not read soon shows
_MOST_CONNECTIONS = 5  # likewise


class Stack:
    AF_INET = SOL_SOCKET = SO_REUSEADDR = SOCK_STREAM = 1
    SOCK_DGRAM = 2
    POLLIN = _POLLIN

    def __init__(self, hardware: "Hardware") -> None:
        self._hardware = hardware

    def socket(self, family: int, kind: int) -> "Tcp | Udp":
        lan = self._hardware.lan
        return Udp(lan) if kind == self.SOCK_DGRAM else Tcp(lan)

    def poll(self) -> "Poller":
        return Poller(self._hardware)


class Udp:
    def __init__(self, lan: "Lan") -> None:
        self._lan = lan
        self._answer: bytes | None = None

    def setblocking(self, blocks: bool) -> None:
        """It never does."""

    def sendto(self, data: bytes, place: tuple[str, int]) -> int:
        self._answer = self._lan.answer_to(bytes(data), place[1])
        return len(data)

    def recv(self, most_bytes: int) -> bytes:
        answer, self._answer = self._answer, None
        if answer is None:
            raise OSError(errno.EAGAIN, "")
        return answer[:most_bytes]

    def is_ready(self, event: int) -> bool:
        return self._answer is not None

    def close(self) -> None:
        self._answer = None


class Tcp:
    """While the link is down, nothing comes or goes, and nothing tells of it."""

    def __init__(self, lan: "Lan", real: socket.socket | None = None) -> None:
        self.is_listener = False
        self._lan, self._port = lan, 0
        self._is_lost = False  # its first packet went nowhere
        if sum(not each.is_listener for each in lan.sockets) >= _MOST_CONNECTIONS:
            if real:
                real.close()
            raise OSError(errno.ENOMEM, "")
        self._real = real or socket.socket()
        self._real.setblocking(False)
        self._real.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _BUFFER_BYTES)
        self._real.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        lan.sockets.append(self)

    def setblocking(self, blocks: bool) -> None:
        """It never does."""

    def setsockopt(self, level: int, option: int, value: int) -> None:
        self._real.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, value)

    def bind(self, place: tuple[str, int]) -> None:
        self._port = place[1]

    def listen(self, backlog: int) -> None:
        lan, self.is_listener = self._lan, True
        if lan.base_port is None:
            self._is_lost = True
            return
        port = lan.base_port + self._port if lan.base_port else lan.ports.get(self._port, 0)
        self._real.bind(("127.0.0.1", port))
        self._real.listen(16)
        lan.ports[self._port] = self._real.getsockname()[1]

    def accept(self) -> tuple["Tcp", str]:
        self._need_the_link()
        return Tcp(self._lan, self._real.accept()[0]), "127.0.0.1"

    def connect(self, place: tuple[str, int]) -> None:
        if not ipaddress.ip_address(place[0]).is_loopback:
            raise OSError(errno.EHOSTUNREACH, "the simulator reaches only 127.0.0.1")
        self._is_lost = not self._lan.carries
        if not self._is_lost:
            with contextlib.suppress(BlockingIOError):
                self._real.connect(tuple(place))
        raise OSError(errno.EINPROGRESS, "")

    def recv(self, most_bytes: int) -> bytes:
        self._need_the_link()
        return self._real.recv(most_bytes)

    def send(self, data: bytes) -> int:
        self._need_the_link()
        return self._real.send(data)

    def is_ready(self, event: int) -> bool:
        if self._is_lost or not self._lan.carries:
            return False
        reading, writing = ([self._real] if event & each else [] for each in (_POLLIN, _POLLOUT))
        return any(select.select(reading, writing, writing, 0))

    def close(self) -> None:
        self._real.close()
        if self in self._lan.sockets:
            self._lan.sockets.remove(self)

    def _need_the_link(self) -> None:
        if self._is_lost or not self._lan.carries:
            raise OSError(errno.EAGAIN, "")


class Poller:
    def __init__(self, hardware: "Hardware") -> None:
        self._hardware = hardware
        self._events: dict[object, int] = {}

    def register(self, stream: object, event: int) -> None:
        self._events[stream] = event

    def unregister(self, stream: object) -> None:
        del self._events[stream]

    def ipoll(self, timeout_ms: int) -> list[tuple[object, int]]:
        hardware = self._hardware
        # As with the serial port alone, a pass of the loop takes time too.
        then_us = hardware.circuit.world.now_us + max(1000 * timeout_ms, 20)
        if ready := self._ready():
            hardware.wait(min(then_us, hardware.circuit.world.now_us + 20))
            return ready
        hardware.wait(then_us, (lambda: bool(self._ready())) if timeout_ms else bool)
        return self._ready() if timeout_ms else []

    def _ready(self) -> list[tuple[object, int]]:
        return [
            (stream, event)
            for stream, event in self._events.items()
            if (
                stream.is_ready(event)
                if isinstance(stream, Tcp | Udp)
                else self._hardware.serial.received
            )
        ]


def check_ports(base_port: int, board_ports: list[int]) -> None:
    for port in (base_port + each for each in board_ports):
        try:
            socket.create_server(("127.0.0.1", port)).close()
        except (OSError, OverflowError) as error:
            raise UserError(f"Port {port} is not free. Give --listen another number.") from error
