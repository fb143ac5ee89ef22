"""Boards on a simulated network, and clients that take turns with them in simulated time."""

import contextlib
import json
import select
import shutil
import socket
import time
import tomllib

from websockets.client import ClientProtocol
from websockets.uri import parse_uri

from seebeck_tools import paths
from seebeck_tools.deploy.bundle import joined_sources
from seebeck_tools.deploy.joined import linked_sources
from seebeck_tools.profiles import parse_profile
from seebeck_tools.simulator.lan import TIME_SERVER
from support.harness import Thermometer

CHROME = (
    "Connection: keep-alive\r\n"
    "User-Agent: Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) "
    "Chrome/131.0.0.0 Mobile Safari/537.36\r\n"
    "Accept: */*\r\nReferer: http://kiln.local/\r\nAccept-Encoding: gzip, deflate\r\n"
    "Accept-Language: en-GB,en;q=0.9\r\n"
)
UPGRADE = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Key: YQ==\r\n"
PASSWORD = "cone ten, reduction"


def everything_on(period_ms=1000, without=(), **network):
    """The shipped Pico W profile, with a second probe and SCPI."""
    table = tomllib.loads((paths.BOARDS / "picow-kiln.toml").read_text("utf-8"))
    table["settings"]["period_ms"] = period_ms
    table["chips"]["second"] = {"model": "max31856", "bus": "spi0", "cs": 20}
    table["channels"].append({"name": "Flue", "type": "K", "chip": "second"})
    table["network"] |= {"scpi": True, "time_server": "time.test"} | network
    return parse_profile({key: value for key, value in table.items() if key not in without})


def secrets_file(**secrets):
    return json.dumps({"format": 1} | secrets).encode()


class Reply:
    def __init__(self, data):
        head, _, self.body = data.partition(b"\r\n\r\n")
        status, *lines = head.decode().split("\r\n")
        self.status = int(status.split()[1]) if status else None
        self.headers = {k.lower(): v for k, v in (line.split(": ", 1) for line in lines)}

    def json(self):
        return json.loads(self.body)


class Client:
    """`run` lets the board's time pass, in milliseconds."""

    def __init__(self, place, run, buffer_bytes=None):
        self.socket, self.run = socket.socket(), run
        self._has_small_buffer = bool(buffer_bytes)
        if buffer_bytes:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, buffer_bytes)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.setblocking(False)
        self.socket.connect_ex(place)
        self.received, self.is_closed, self._unsent = b"", False, b""

    def send(self, data):
        self._unsent += data.encode() if isinstance(data, str) else data
        self.push()
        return self

    def push(self):
        try:
            self._unsent = self._unsent[self.socket.send(self._unsent) :] if self._unsent else b""
        except BlockingIOError:
            pass
        except OSError:
            self._unsent = b""

    def pump(self):
        self.push()
        try:
            while data := self.socket.recv(65_536):
                self.received += data
        except BlockingIOError:
            return
        except OSError:
            pass
        self.is_closed = True

    def read(self, ending=None, patience_ms=20_000, step_ms=5):
        """Up to that ending, or until the board hangs up."""
        for _ in range(patience_ms // step_ms):
            self.pump()
            if self.is_closed or (ending and ending in self.received):
                data, found, self.received = self.received.partition(ending or b"\0no such end")
                return data + found
            self.run(step_ms)
            if self._has_small_buffer:  # once that was full, Linux resumes by a timer in real time
                select.select([self.socket], [], [], step_ms / 1000)
        raise TimeoutError(f"the board sent only {self.received[-200:]!r}")

    def ask(self, line):
        return self.send(line + "\n").read(b"\r\n").decode().strip()

    def error_of(self, line):
        """Its number."""
        self.send(f"*CLS\n{line}\nSYST:ERR?;:SYST:VERS?\n")
        return int(self.read(b";1999.0\r\n").splitlines()[-1].split(b",")[0])


def request_for(path, headers="Host: kiln.local\r\n", method="GET"):
    return f"{method} {path} HTTP/1.1\r\n{headers}\r\n"


class WebSocketClient:
    """The library `websockets` does the protocol, with Artisan's headers."""

    def __init__(self, client, origin="http://roaster-pc", agent="Artisan/3.2.0 websockets"):
        self.client = client
        self.protocol = ClientProtocol(parse_uri("ws://kiln.local/WebSocket"), origin=origin)
        request = self.protocol.connect()
        request.headers["User-Agent"] = agent
        self.protocol.send_request(request)
        self.status = self.next_event().status_code

    def next_event(self):
        """None once the board has hung up."""
        self.client.send(b"".join(self.protocol.data_to_send()))
        for _ in range(2000):
            self.client.pump()
            data, self.client.received = self.client.received, b""
            if data:
                self.protocol.receive_data(data)
            if events := self.protocol.events_received():
                return events[0]
            if self.client.is_closed:
                return None
            self.client.run(5)
        raise TimeoutError("the board sent no frame")

    def get_data(self, number):
        self.protocol.send_text(b'{"command":"getData","id":%d,"roasterID":0}' % number)
        return json.loads(self.next_event().data)


def _with_linked_firmware(folder, profile):
    package = shutil.copytree(paths.FIRMWARE_PACKAGE, folder / "seebeck", dirs_exist_ok=True)
    for name, text in linked_sources(joined_sources(profile)).items():
        (package / name).write_text(text, "utf-8")
    return folder


class Networked(Thermometer):
    """Its ports are whichever are free on 127.0.0.1."""

    def __init__(self, profile=None, secrets=None, runtime="cpython", **options):
        """The runtime "linked" is the Unix port, with the code as `seebeck flash` arranges it."""
        profile = profile or everything_on(without=("display",))
        is_linked = runtime == "linked"
        super().__init__(profile, runtime="micropython" if is_linked else runtime, **options)
        if is_linked:
            self.board.firmware_folder = _with_linked_firmware(self.board.flash / "lib", profile)
        self.lan = self.bench.hardware.lan
        self.lan.listen()
        self.lan.addresses["time.test"] = TIME_SERVER
        if secrets:
            (self.board.flash / "seebeck_secrets.json").write_bytes(secrets_file(**secrets))
        self._clients = contextlib.ExitStack()
        self.companions = []  # servers of the test's, each with a `pump`

    def __exit__(self, *exception):
        self._clients.close()
        super().__exit__()

    def start(self):
        self.run(2500)
        self.tell("*CLS")
        return self

    def pass_time(self, milliseconds, step_ms=100):
        for _ in range(max(1, int(milliseconds // step_ms))):
            self.board.run_for(min(step_ms, milliseconds))
            for companion in self.companions:
                companion.pump()

    def wait_for(self, is_done, step_ms=100):
        """The limit is in real time, as a counterpart may be slow."""
        deadline_s = time.monotonic() + 60
        while not is_done():
            assert time.monotonic() < deadline_s
            self.pass_time(step_ms, step_ms)

    def connect(self, port=80, **options):
        client = Client(("127.0.0.1", self.lan.ports[port]), self.pass_time, **options)
        self._clients.enter_context(client.socket)
        return client

    def get(self, path, *arguments, **options):
        client = self.connect().send(request_for(path, *arguments, **options))
        with client.socket:
            return Reply(client.read(patience_ms=120_000))

    def network_state(self):
        names = ("wifi", "address", "clock", "mqtt", "alerts")
        return dict(zip(names, self.ask("NETW:STAT?").split(","), strict=True))

    def missed_periods(self):
        return self.ask("SAMP:MISS? (@1:2)")
