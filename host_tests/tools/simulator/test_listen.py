"""`seebeck simulate --listen`, with the clients that people use."""

import contextlib
import errno
import json
import socket
import subprocess
import urllib.request

import pytest
import pyvisa
from websockets.sync.client import connect

from seebeck_tools import paths
from seebeck_tools.simulator import Bench
from seebeck_tools.simulator.loopback import Stack, check_ports
from support.counterparts import free_port
from support.emulated import needs_unix_port
from support.harness import SEEBECK, refusal, seebeck

NEAR_300 = pytest.approx(300, abs=0.05)


@contextlib.contextmanager
def listening(folder, runtime):
    profile = folder / "lab.toml"
    profile.write_text((paths.BOARDS / "picow-kiln.toml").read_text("utf-8") + "scpi = true\n")
    for _ in range(20):
        with contextlib.suppress(Exception):
            check_ports(base := free_port() - 5025, [80, 5025])
            break
    options = ["--board", profile, "--listen", str(base), "--runtime", runtime]
    with subprocess.Popen([*SEEBECK, "simulate", *options], stdout=subprocess.PIPE) as simulator:
        try:
            simulator.stdout.readline()
            yield base
        finally:
            simulator.terminate()


@pytest.mark.parametrize("runtime", ["cpython", pytest.param("micropython", marks=needs_unix_port)])
def test_pyvisa_artisan_and_http_reach_the_simulated_board(tmp_path, runtime):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with listening(tmp_path, runtime) as base:
        with pyvisa.ResourceManager("@py").open_resource(
            f"TCPIP::127.0.0.1::{base + 5025}::SOCKET", read_termination="\r\n", timeout=30_000
        ) as meter:
            assert meter.query("*IDN?").startswith("Seebeck,lab,")
            assert meter.query_ascii_values("MEAS:TEMP? TC,K,(@1)") == [NEAR_300]
            with connect(
                f"ws://127.0.0.1:{base + 80}/WebSocket",
                origin="http://roaster-pc",
                user_agent_header="Artisan/3.2.0 websockets",
                proxy=None,
            ) as artisan:
                artisan.send('{"command":"getData","id":4711,"roasterID":0}')
                assert json.loads(artisan.recv(30)) == {"id": 4711, "data": {"Kiln": NEAR_300}}
                assert artisan.ping().wait(30)
        with opener.open(f"http://127.0.0.1:{base + 80}/readings", timeout=30) as answer:
            assert json.load(answer)[0]["temperature"] == NEAR_300


def test_listen_says_what_it_lacks():
    assert "no network" in refusal("simulate", "--board", "pico-kiln", "--listen", 8000)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        base = taken.getsockname()[1] - 80
        assert "not free" in refusal("simulate", "--board", "picow-kiln", "--listen", base)


def test_listen_says_how_to_turn_scpi_on():
    options = ["--board", "picow-kiln", "--listen", free_port() - 80, "--count", 1]
    assert "add `scpi = true`" in seebeck("simulate", *options).stderr


def test_the_simulator_connects_to_nothing_beyond_this_computer(monkeypatch):
    tried = []
    monkeypatch.setattr(socket.socket, "connect", lambda self, place: tried.append(place))
    hardware = Bench("picow-kiln").hardware
    hardware.lan.listen()
    for address, number in (("192.0.2.1", errno.EHOSTUNREACH), ("127.0.0.1", errno.EINPROGRESS)):
        with pytest.raises(OSError) as raised:
            Stack(hardware).socket(Stack.AF_INET, Stack.SOCK_STREAM).connect((address, 9))
        assert raised.value.errno == number
    hardware.lan.close_sockets()
    assert tried == [("127.0.0.1", 9)]
