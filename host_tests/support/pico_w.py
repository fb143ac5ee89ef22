"""An emulated Pico W, whose radio is a TAP device in a network namespace of its own."""

import contextlib
import fcntl
import os
import socket
import struct
import subprocess
import sys
import time

from rp2040py.external.cyw43 import net

from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.lan import Lan
from seebeck_tools.simulator.on_rp2040 import ARCHITECTURE
from seebeck_tools.simulator.rp2040_radio import BOARD_ADDRESS, WIFI_NAME
from support.counterparts import program
from support.networked import Client, secrets_file

GATEWAY = "10.0.0.1"  # as rp2040py's lease has it
_TUNSETIFF, _TAP_WITHOUT_HEADERS = 0x400454CA, 0x1002
_STEP_MS = 2
_LEAST_REPEAT_MS = 200


def in_a_namespace(*arguments):
    """The command that runs Python so."""
    unshare = program("unshare", "util-linux")
    return [unshare, "--net", "--map-root-user", sys.executable, *arguments]


def open_tap():
    if [name for _, name in socket.if_nameindex() if name.startswith(("e", "w"))]:
        raise RuntimeError("this must run in a network namespace of its own")
    tap = os.open("/dev/net/tun", os.O_RDWR | os.O_NONBLOCK)
    fcntl.ioctl(tap, _TUNSETIFF, struct.pack("16sH", b"radio", _TAP_WITHOUT_HEADERS))
    for command in ("link set lo up", f"address add {GATEWAY}/24 dev radio", "link set radio up"):
        subprocess.run([program("ip", "iproute2"), *command.split()], check=True)
    return tap


class PicoW:
    """The gateway answers for names and the time. `companions` each have a `pump`."""

    def __init__(self, tap, profile, secrets, more_files):
        self.bench = Bench(profile, 300.0)
        files = board_files(profile, ARCHITECTURE) | more_files
        files["seebeck_secrets.json"] = secrets_file(wifi_name=WIFI_NAME, **secrets)
        self.board = start(self.bench, "rp2040", files=files)
        self.board.radio.on_frame = lambda frame: self.is_in_range and os.write(tap, frame)
        self.is_in_range, self.companions = True, []
        self.lines = []  # of the serial port, each with when it came
        self._tap, self._partial_line = tap, b""
        self._first_sent_ms = {}
        self.lan = Lan(time.time)
        self.lan.listen()
        self._servers = {port: socket.socket(type=socket.SOCK_DGRAM) for port in (53, 123)}
        for port, server in self._servers.items():
            server.bind((GATEWAY, port))
            server.setblocking(False)

    @property
    def now_ms(self):
        return self.bench.world.now_us / 1000

    def pass_time(self, milliseconds):
        """Never faster than real time, in which the counterparts live."""
        for _ in range(max(1, int(milliseconds // _STEP_MS))):
            began_s = time.monotonic()
            self.board.run_for(_STEP_MS)
            self._carry_frames()
            *lines, self._partial_line = (self._partial_line + self.board.read()).split(b"\r\n")
            self.lines += [(self.now_ms, line.decode()) for line in lines]
            for companion in self.companions:
                companion.pump()
            time.sleep(max(0, began_s + _STEP_MS / 1000 - time.monotonic()))

    def wait_for(self, is_done, patience_ms=20_000):
        deadline_ms = self.now_ms + patience_ms
        while not (result := is_done()):
            if self.now_ms > deadline_ms:
                raise TimeoutError(f"the serial port said {self.lines[-8:]}")
            self.pass_time(_STEP_MS)
        return result

    def ask(self, query):
        """Over USB, with the stream started again after."""
        count = len(self.lines)
        self.board.write(f"{query};:SYST:VERS?\nSTR ON\n".encode())
        (answer,) = self.wait_for(
            lambda: [line for _, line in self.lines[count:] if line.endswith(";1999.0")]
        )
        return answer.removesuffix(";1999.0")

    def connect(self, port=80, **options):
        return Client((BOARD_ADDRESS, port), self.pass_time, **options)

    def _carry_frames(self):
        for port, server in self._servers.items():
            with contextlib.suppress(BlockingIOError):
                datagram, sender = server.recvfrom(512)
                if answer := self.lan.answer_to(datagram, port):
                    server.sendto(answer, sender)
        with contextlib.suppress(BlockingIOError):
            while frame := os.read(self._tap, 2048):
                if self.is_in_range and not self._is_repeated_early(frame):
                    self.board.radio.deliver(frame)

    def _is_repeated_early(self, frame):
        """Linux repeats a segment by real time, and the copy would hurry the board along."""
        ethernet = net.parse_ethernet(frame)
        ip = ethernet.ethertype == net.ETHERTYPE_IPV4 and net.parse_ipv4(ethernet.payload)
        tcp = ip and ip.proto == net.IP_PROTO_TCP and net.parse_tcp(ip.payload)
        if not (tcp and tcp.payload):
            return False
        first_ms = self._first_sent_ms.setdefault((tcp.src_port, tcp.seq), self.now_ms)
        return 0 < self.now_ms - first_ms < _LEAST_REPEAT_MS
