"""The network never costs a measurement, whatever its clients do."""

import gc
import random
import socket
import sys
import weakref

import pytest

from campaigns import outages
from seebeck.instrument.network.protection import Protection
from support.networked import UPGRADE, Networked, Reply, WebSocketClient, everything_on, request_for


def assert_unharmed(board):
    board.pass_time(15_000)
    assert board.get("/readings").status == 200
    assert board.connect(5025).ask("*IDN?").startswith("Seebeck")
    assert board.ask("SAMP:MISS? (@1:2);:SYST:ERR?;RES:CAUS?") == '0,0;+0,"No error";POWER'


def test_rubbish_on_every_port_costs_nothing(runtime):
    chance = random.Random(14)
    seeds = [
        request_for("/log.csv?from=1", "Host: kiln\r\nContent-Length: 9\r\n").encode(),
        request_for("/WebSocket", "Upgrade: websocket\r\nConnection: Upgrade\r\n").encode()[:-2]
        + b'Sec-WebSocket-Key: a\r\n\r\n\x81\x08{"id":1}\x81\xff'
        + bytes(12),
        b'SYST:PASS "x";:MEAS:TEMP? TC,K,(@1:2);:STR ON\nhelp\n',
    ]
    with Networked(runtime=runtime) as board:
        board.start()
        for _ in range(60 if runtime == "linked" else 300):
            data = bytearray(chance.choice(seeds))
            for _ in range(chance.randrange(4)):
                at = chance.randrange(len(data))
                data[at : at + chance.randrange(3)] = chance.randbytes(chance.choice((0, 1, 400)))
            client = board.connect(chance.choice((80, 80, 5025))).send(bytes(data))
            board.pass_time(50, 25)
            client.socket.close()
        assert_unharmed(board)


def test_clients_that_stall_are_dropped_and_no_alarm_waits_for_them():
    with Networked(everything_on(period_ms=400, without=("display",))) as board:
        board.start().tell("CALC:LIM:UPP 350")
        board.pass_time(600_000, 10_000)  # for a log that outlasts the buffers
        mute, dripping = board.connect(), board.connect().send("GET / HTTP/1.1\r\n")
        deaf = board.connect(buffer_bytes=1).send(request_for("/log.csv"))
        board.pass_time(500)
        board.bench.junctions[0].hot_celsius = 400.0
        board.pass_time(800)
        assert board.bench.pin_levels[15] == 1
        for _ in range(4):
            dripping.send("X: y\r\n")
            board.pass_time(700)
        assert mute.read(patience_ms=5) == dripping.read(patience_ms=5) == b""
        board.pass_time(22_000)
        assert len([each for each in board.lan.sockets if not each.is_listener]) == 0
        assert deaf.read().startswith(b"HTTP/1.1 200")
        assert_unharmed(board)


def test_a_flood_of_commands_and_connections_costs_nothing(board):
    script = board.connect(5025, buffer_bytes=1).send("READ? (@1:2)\n" * 50 + "help\n" * 2000)
    for _ in range(10):
        crowd = [board.connect().send(request_for("/readings")) for _ in range(12)]
        assert {Reply(client.read()).status for client in crowd} == {200}
        script.push()
        board.pass_time(1000)
    assert_unharmed(board)


def test_a_script_that_never_reads_is_dropped_and_one_that_only_waits_is_not(board):
    deaf = board.connect(5025, buffer_bytes=1).send("help\n" * 50)
    patient = board.connect(5025)
    board.pass_time(30_000, 500)
    assert [each.is_listener for each in board.lan.sockets].count(False) == 1
    assert patient.ask("SYST:CHAN?") == "2" and deaf.read().count(b"For people") < 50


def test_two_may_stay_and_the_page_still_answers(board):
    script, artisan = board.connect(5025), WebSocketClient(board.connect())
    assert board.get("/WebSocket", UPGRADE).status == board.get("/log.csv").status == 503
    assert board.connect(5025).read() == b""
    assert board.get("/readings").status == 200
    for _ in range(3):
        board.pass_time(25_000, 1000)
        artisan.get_data(1)
    assert board.connect(5025).ask("SYST:CHAN?") == "2"  # in place of the quiet one
    assert (script.read(), artisan.get_data(2)["id"]) == (b"", 2)


def test_a_script_has_a_conversation_of_its_own(runtime):
    with Networked(runtime=runtime) as board:
        script = board.start().connect(5025)
        board.tell("STR ON")
        assert script.error_of("NONSENSE") == -113
        assert script.ask("CONF:TEMP TC,K,(@2);:SYST:LOC;:STR?") == "0"
        assert "Flue" in script.send("STR:FORM CSV;:STR ON\n").read(b"Flue").decode()
        assert len(board.readings(2)) >= 2
        assert board.ask("SYST:ERR:COUN?;:STR:FORM?") == "0;JSONL"


def test_a_client_that_has_finished_sending_is_still_answered(board):
    client = board.connect(5025).send("MEAS:TEMP? (@1)\n" + "*OPC?\n" * 40)
    client.socket.shutdown(socket.SHUT_WR)
    first, *others = client.read().split()
    assert (float(first), others) == (pytest.approx(300, abs=0.05), [b"1"] * 40)


def test_so_is_one_that_reads_a_long_answer_slowly(board):
    client = board.connect(5025, buffer_bytes=1).send("help\n" * 3)
    client.socket.shutdown(socket.SHUT_WR)
    board.pass_time(2000)
    assert client.read().count(b"to choose its channels.\r\n") == 3


def test_a_streamed_reading_reaches_a_script_as_soon_as_it_does_the_console(board):
    script = board.connect(5025).send("STR ON\n")
    board.tell("STR ON")
    for _ in range(4):
        while not board.run(10):
            script.pump()
            script.received = b""
        assert script.read(b"\r\n", patience_ms=60)
        board.run(200)


def test_a_new_reading_is_answered_once_it_is_there(board):
    """At worst, a MAX31856 ends one conversion of 200 ms and then takes another."""
    script = board.connect(5025)
    for _ in range(3):
        assert script.send("READ?\n").read(b"\r\n", patience_ms=500)
        board.pass_time(300)


def test_a_client_that_has_left_holds_no_memory(board, monkeypatch):
    alive = weakref.WeakSet()
    monkeypatch.setattr(Protection, "check", lambda self, *_: alive.add(self))
    client = board.connect(5025)
    assert (client.ask("*OPC?"), len(alive)) == ("1", 1)
    client.socket.close()
    board.pass_time(1500)
    gc.collect()
    assert not alive


def test_a_client_that_leaves_in_mid_recall_leaves_the_settings_whole(board):
    board.tell("CALC:LIM:UPP 250;:FILT:MED 3;:SYST:SAVE")
    client = board.connect(5025).send('SYST:PASS "cone ten, reduction";*RCL 0\n')
    board.pass_time(0.2, 0.2)
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, bytes((1, 0, 0, 0, 0, 0, 0, 0)))
    client.socket.close()
    board.pass_time(3000)
    assert board.ask("CALC:LIM:COND?;:FILT:MED?") == "HIGH;3"


def test_a_network_that_fails_is_reported_once_and_comes_back(board, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("seebeck_tools.simulator.network.WLAN.status", lambda self: 1 / 0)
        board.pass_time(30_000, 1000)
    assert "Station has failed" in board.ask("SYST:ERR?")
    assert_unharmed(board)


def test_a_board_with_no_room_for_the_network_goes_on_without_it(monkeypatch):
    monkeypatch.setattr("seebeck.instrument.heap.free_bytes", lambda: 40_000)
    with Networked() as board:
        lines = board.run(2500)
        assert "the network has no room" in lines[0] and len(lines) == 7
        assert board.lan.ports == {}


def test_a_board_whose_radio_does_not_start_goes_on_without_it(monkeypatch):
    def active(self, is_on=None):
        raise OSError("WiFi Out of Memory")

    monkeypatch.setattr("seebeck_tools.simulator.network.WLAN.active", active)
    with Networked() as board:
        notice, *readings = board.run(2500)
    assert "the radio does not start" in notice and len(readings) == 6


def test_what_would_take_the_networks_room_is_refused(board, monkeypatch):
    monkeypatch.setattr("seebeck.instrument.heap.free_bytes", lambda: 24_000)
    for name in ("meter.table", "capture.session"):
        monkeypatch.delitem(sys.modules, f"seebeck.instrument.{name}", raising=False)
    monkeypatch.setattr("seebeck.thermocouple._loaded", {})
    for line, number in (
        ("ROUT:SCAN (@101)", "-113"),
        ("CAPT", "-225"),
        ("TEMP:TRAN:TC:TYPE J", "-225"),
    ):
        board.tell(line)
        code, words = board.ask("SYST:ERR?").split(",")
        assert code == number and "no room" in words


def test_no_kind_of_outage_costs_a_reading_or_an_alert():
    assert outages.run(hours=0.1, longest_outage_s=400, seed=1).failures == []
