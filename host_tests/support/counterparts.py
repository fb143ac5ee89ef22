"""What a networked board talks to. Each listens only at the address that a test gives it."""

import contextlib
import http.client
import io
import json
import os
import re
import shutil
import socket
import subprocess
import time
from dataclasses import dataclass

import pytest


def program(name, package):
    """Its path, or else the test is skipped."""
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin:/sbin")
    return path or pytest.skip(f"{name} is not installed: it is in Debian's package {package}")


def free_port(address="127.0.0.1"):
    with socket.create_server((address, 0)) as server:
        return server.getsockname()[1]


@dataclass
class Post:
    request_line: str
    headers: http.client.HTTPMessage
    text: str


class AlertReceiver:
    """Takes turns with the board. It answers with `status`; or never, if that is None."""

    def __init__(self, address="127.0.0.1"):
        self._listener = socket.create_server((address, 0))
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self.url = f"http://{address}:{self.port}/kiln-topic"
        self.status, self.posts, self.tries = 200, [], 0
        self._clients = {}

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for each in (self._listener, *self._clients):
            each.close()

    @property
    def texts(self):
        return [post.text for post in self.posts]

    def pump(self):
        with contextlib.suppress(BlockingIOError):
            client = self._listener.accept()[0]
            client.setblocking(False)
            self._clients[client] = b""
        for client in list(self._clients):
            try:
                data = client.recv(4096)
            except BlockingIOError:
                continue
            except OSError:
                data = b""
            self._clients[client] += data
            if not data or self._answer(client):
                del self._clients[client]
                client.close()

    def _answer(self, client):
        head, is_whole, body = self._clients[client].partition(b"\r\n\r\n")
        request_line, _, lines = head.partition(b"\r\n")
        headers = http.client.parse_headers(io.BytesIO(lines))
        if not is_whole or len(body) < int(headers["Content-Length"]):
            return False
        self.tries += 1
        if self.status == 200:
            self.posts.append(Post(request_line.decode(), headers, body.decode()))
        if self.status:
            client.send(b"HTTP/1.1 %d Whatever\r\nContent-Length: 0\r\n\r\n" % self.status)
        return bool(self.status)


class Mosquitto:
    """With a listener that hears every message, as Home Assistant would."""

    def __init__(self, folder, address="127.0.0.1", login=None):
        self.address, self.port, self._login = address, free_port(address), login
        self.messages = []
        lines = [f"listener {self.port} {address}", f"allow_anonymous {str(not login).lower()}"]
        lines += ["user root"] if os.geteuid() == 0 else []
        if login:
            passwd = program("mosquitto_passwd", "mosquitto")
            subprocess.run([passwd, "-c", "-b", folder / "users", *login], check=True)
            lines.append(f"password_file {folder / 'users'}")
        self._command = [program("mosquitto", "mosquitto"), "-c", folder / "mosquitto.conf"]
        self._command[-1].write_text("\n".join(lines) + "\n")

    def __enter__(self):
        from paho.mqtt.client import CallbackAPIVersion, Client

        self._process = subprocess.Popen(self._command, stderr=subprocess.DEVNULL)
        self.client = client = Client(CallbackAPIVersion.VERSION2)
        subscribed = []
        client.on_message = lambda _, __, message: self.messages.append(message)
        client.on_connect = lambda *_: client.subscribe("#")
        client.on_subscribe = lambda *_: subscribed.append(True)
        if self._login:
            client.username_pw_set(*self._login)
        for _ in range(1000):
            time.sleep(0.01)
            if client.socket() is None:
                with contextlib.suppress(OSError):
                    client.connect(self.address, self.port)
            client.loop(0)
            if subscribed:
                return self
        self._process.kill()
        raise TimeoutError("mosquitto did not start")

    def __exit__(self, *exception):
        self.client.disconnect()
        self._process.kill()
        self._process.wait()

    def pump(self):
        """It waits a moment, as the broker lives in real time."""
        self.client.loop(0.002)

    def payloads(self, topic_ending):
        return [
            each.payload.decode() for each in self.messages if each.topic.endswith(topic_ending)
        ]

    def readings(self, channel):
        return [json.loads(payload) for payload in self.payloads(f"/{channel}")]


class PatientRelay:
    """Carries one client to a broker, with its keep-alive turned off.

    A broker counts that in real time, so it would drop a busy emulated board.
    """

    _KEEP_ALIVE = re.compile(rb"(?s)(?<=\x00\x04MQTT\x04.)..")

    def __init__(self, broker):
        self._place = broker.address, broker.port
        self._listener = socket.create_server((broker.address, 0))
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self._ends = []

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self._hang_up()
        self._listener.close()

    def pump(self):
        with contextlib.suppress(BlockingIOError):
            client = self._listener.accept()[0]
            self._hang_up()
            self._ends = [client, socket.create_connection(self._place)]
        for source, target in zip(self._ends, self._ends[::-1], strict=True):
            with contextlib.suppress(BlockingIOError):
                if not (data := source.recv(65_536, socket.MSG_DONTWAIT)):
                    return self._hang_up()
                target.sendall(self._KEEP_ALIVE.sub(b"\0\0", data))

    def _hang_up(self):
        while self._ends:
            self._ends.pop().close()
