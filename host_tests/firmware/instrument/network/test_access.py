"""It lets no one in."""

import json
import operator
import re
import shutil
from types import SimpleNamespace

import pytest

from seebeck.instrument.commands.table import ARTISAN
from seebeck.instrument.meter import table as meter_table
from seebeck_tools.generator import command_list
from support.harness import DATA
from support.networked import (
    CHROME,
    PASSWORD,
    UPGRADE,
    Networked,
    Reply,
    WebSocketClient,
    secrets_file,
)

PROTECTED = -203
UNLOCK = f'SYST:PASS "{PASSWORD}"'
PATHS = ("/", "/readings", "/page.json", "/metrics", "/log.csv", "/log.bin?1")


@pytest.mark.parametrize(
    ("host", "status"),
    [
        *((host, 200) for host in ("kiln.local", "KILN.local.", "kiln", "kiln.lan:80", "10.1.2.3")),
        *((host, 403) for host in ("evil.test", "kiln.evil.test", "kiln.local.evil.test")),
        *((host, 403) for host in ("10.1.2.3.evil.test", "evilkiln.local", "")),
    ],
)
def test_a_rebound_name_reads_nothing(board, host, status):
    assert {board.get(path, f"Host: {host}\r\n{CHROME}").status for path in PATHS} == {status}


@pytest.mark.parametrize(
    ("origin", "status"),
    [("http://kiln.local", 200), ("http://evil.test", 403), ("null", 403), ("http://kiln", 403)],
)
def test_a_foreign_origin_reads_nothing(board, origin, status):
    reply = board.get("/readings", f"Host: kiln.local\r\nOrigin: {origin}\r\n")
    assert reply.status == status
    assert not [name for name in reply.headers if name.startswith("access-control")]


@pytest.mark.parametrize("path", [*PATHS, "/nothing"])
def test_a_foreign_page_can_neither_embed_nor_frame_an_answer(board, path):
    headers = board.get(path).headers
    assert headers["cross-origin-resource-policy"] == "same-origin"
    assert (headers["x-frame-options"], headers["x-content-type-options"]) == ("DENY", "nosniff")
    assert headers["cache-control"] == "no-store"


def test_a_websocket_takes_both_its_path_and_a_handshake(board):
    assert board.get("/WebSocket").status == 404
    assert board.get("/readings", UPGRADE).status == 200


@pytest.mark.parametrize("path", ["/", "/log.bin?1", "/log.bin?00000001", "/metrics"])
def test_a_stated_length_is_the_bodys(board, path):
    reply = board.get(path)
    stated = None if path == "/metrics" else str(len(reply.body))
    assert (reply.status, reply.headers.get("content-length")) == (200, stated)


def test_a_header_cannot_hide_in_a_long_one(board):
    hidden = "X: " + "a" * 253 + "Host: kiln.local\r\n"
    assert board.get("/readings", "Host: evil.test\r\n" + hidden).status == 403
    assert board.get("/readings", "Host: " + "a" * 300 + "\r\n").status == 400
    assert board.get("/readings", "Cookie: " + "a" * 3000 + "\r\n").status == 200
    assert board.get("/readings", "X: y\r\n" * 700).status in (400, None)


@pytest.mark.parametrize("agent", ["Mozilla/5.0", "Mozilla/5.0 " + "x" * 400])
def test_a_foreign_page_gets_no_websocket(board, agent):
    headers = f"Host: kiln.local\r\nOrigin: http://evil.test\r\nUser-Agent: {agent}\r\n{UPGRADE}"
    assert board.get("/WebSocket", headers).status == 403
    assert WebSocketClient(board.connect(), "http://kiln.local", agent).status == 101


def test_nothing_but_the_log_can_be_read_or_changed(board):
    paths = [
        f"{start}{name}"
        for name in ("seebeck_secrets.json", "seebeck_board.json", "main.py")
        for start in (
            "/",
            "/../",
            "/log.bin?../",
            "/log.csv?from=../",
            "/%2e%2e/",
            "/log.bin?1/../",
        )
    ]
    assert {board.get(path).status for path in paths} == {404}
    methods = ("POST", "PUT", "DELETE", "OPTIONS")
    assert {board.get("/readings", method=method).status for method in methods} == {405}


def test_a_browsers_post_to_the_scpi_port_runs_nothing(board):
    body = f"\n{UNLOCK}\nCALC:LIM:UPP 10\n*IDN?\n"
    client = board.connect(5025).send(
        f"POST /{'a' * 300} HTTP/1.1\r\nHost: kiln:5025\r\n\r\n{body}"
    )
    assert client.read() == b""
    assert board.ask("CALC:LIM:COND?") == "NONE"


def test_nor_does_its_post_over_tls(board):
    hello = b"\x16\x03\x01\x02\x00\x01"  # RFC 8446: a handshake record, and a ClientHello
    assert board.connect(5025).send(hello + b"\n*IDN?\n").read() == b""


def test_only_the_first_bytes_of_a_connection_can_be_a_browsers(board):
    client = board.connect(5025)
    assert client.ask("*OPC?") == "1"
    assert client.ask("help /").startswith("`help WORD` says more")


def test_a_script_needs_no_password_to_name_the_type_that_is_set(board):
    client = board.connect(5025)
    for parameters in ("", "TC", "TC,K", "tc,k,1", "TC,DEF", "TC,K,(@1:2)"):
        assert client.error_of(f"MEAS:TEMP? {parameters}") == 0, parameters
    assert client.error_of("MEAS:TEMP? TC,J") == PROTECTED
    assert client.error_of("CALC:LIM:UPP 10,K") == PROTECTED


def test_over_usb_a_password_is_neither_needed_nor_counted_as_a_guess(board):
    assert board.ask('SYST:PASS "wrong";:SYST:PASS:STAT?') == "1"
    client = board.connect(5025)
    assert client.error_of(UNLOCK + ',"more"') == -108
    assert client.error_of(UNLOCK) == 0


def every_example():
    """Each command's example from the manual, and lines that reach a change by a side door."""
    entries = command_list.entries() + command_list.stand_in_entries()
    lines = [entry.example for entry in entries]
    lines += [re.sub(r"\[.*?\]|[a-z]", "", form.split()[0]) + " 1" for form, _ in meter_table.OWN]
    lines += [form.split()[0] + " F" for form, _ in ARTISAN]
    lines += ["MEAS:TEMP? TC,J,(@1)", "CONF:TEMP TC,J,(@101)", "status", "units f", "LOG:SEGM?"]
    return [*lines, "LOG:CLOC 1700000000", "NETW:JOIN", 'NETW:SECR wifi_name,"x"', "*RST", "*SAV 0"]


def all_that_is_shared(board):
    queries = ("SYST:SETT?", "CAL:EXP? (@1:2)", "CALC:LIM:COND? (@1)", "CALC:AVER:MAX? (@1)")
    files = {path.name: path.read_bytes() for path in board.board.flash.glob("seebeck_*.*")}
    clocks = (round(float(board.ask("LOG:CLOC?")), -5), board.ask("SYST:DATE?")[:4])
    return [board.ask(query) for query in queries], files, clocks, board.network_state()


@pytest.mark.parametrize("opening", ["*CLS", "ROUT:SCAN (@101)"])
def test_without_the_password_no_command_changes_what_is_shared(board, opening):
    for line in ("CALC:LIM:UPP 350;LATC ON", "CAL:PROB 100.5,100,(@1)", "SYST:SAVE", "FILT:MED 3"):
        board.tell(line)
    board.bench.junctions[0].hot_celsius = 400.0
    board.pass_time(4000)
    board.bench.junctions[0].hot_celsius = 300.0
    board.pass_time(4000)
    before = all_that_is_shared(board)
    assert before[0][2] == "HIGH"  # latched, for a command to clear
    for line in every_example():
        client = board.connect(5025).send(f"{opening}\n{line}\n")
        board.pass_time(60, 20)
        client.socket.close()
        board.pass_time(40, 20)
    assert all_that_is_shared(board) == before


def test_the_password_opens_one_connection_until_it_is_given_up(runtime):
    with Networked(runtime=runtime, secrets={"scpi_password": PASSWORD}) as board:
        first, second = board.start().connect(5025), board.connect(5025)
        assert first.error_of("CALC:LIM:UPP 250") == PROTECTED
        assert first.error_of(f"{UNLOCK};:CALC:LIM:UPP 250;:SYST:SAVE") == 0
        assert (first.ask("SYST:PASS:STAT?"), second.ask("SYST:PASS:STAT?")) == ("1", "0")
        assert second.error_of("CALC:LIM:UPP 900") == PROTECTED
        assert first.error_of("SYST:PASS:CDIS;:CALC:LIM:UPP 900") == PROTECTED
        assert board.ask("CALC:LIM:COND?") == "HIGH"


def test_until_a_password_is_set_none_will_do():
    with Networked() as board:
        client = board.start().connect(5025)
        assert [client.error_of(f'SYST:PASS "{each}"') for each in ("", "x")] == [PROTECTED] * 2
        assert client.error_of("*RST") == PROTECTED


def test_a_wrong_password_holds_up_every_guess_for_five_seconds(board):
    first, second = board.connect(5025), board.connect(5025)
    assert first.error_of(UNLOCK.upper()) == PROTECTED
    board.pass_time(4700)
    assert second.error_of(UNLOCK) == PROTECTED
    board.pass_time(300)
    assert second.error_of(UNLOCK) == 0


def test_a_guess_in_the_same_millisecond_as_a_wrong_one_waits_too(board, monkeypatch):
    standing = SimpleNamespace(ticks_ms=lambda: 7, ticks_diff=operator.sub)
    monkeypatch.setattr("seebeck.instrument.network.protection.time", standing)
    client = board.connect(5025)
    assert [client.error_of(each) for each in (UNLOCK.upper(), UNLOCK)] == [PROTECTED] * 2


def test_even_with_the_password_nothing_stops_sampling_or_reaches_the_secrets(board):
    client = board.connect(5025)
    assert client.error_of(UNLOCK) == 0
    for line in ("CAPT 100", "NETW:SECR?", 'NETW:SECR wifi_name,"x"', "NETW:JOIN", "SYST:BOAR?"):
        assert client.error_of(line) == PROTECTED
    assert client.error_of("\x03\x03\x01\x04") == -101
    assert float(client.ask("MEAS:TEMP? (@1)")) == pytest.approx(300, abs=0.05)


def test_a_new_password_ends_the_connections_that_had_the_old(board):
    client = board.connect(5025)
    assert client.error_of(UNLOCK) == 0
    board.tell('NETW:SECR scpi_password,"something else";JOIN')
    assert client.read() == b""


def test_no_answer_and_no_other_file_holds_a_secret():
    keys = ("wifi_name", "wifi_password", "mqtt_user", "mqtt_password", "scpi_password")
    secrets = {key: f"hush-{key}" for key in keys} | {"alert_url": "http://unknown.test/hush"}
    with Networked(secrets=secrets) as board:
        board.start().pass_time(70_000, 1000)
        said = [board.get(path).body for path in PATHS]
        queries = [entry.example for entry in command_list.entries() if "?" in entry.example]
        for line in (*queries, "NETW:STAT?", "NETW:SECR?", "SYST:SAVE", "status"):
            board.board.write(line.encode() + b"\n")
            said += [line.encode() for line in board.run(300)]
        others = set(board.board.flash.rglob("*")) - {board.board.flash / "seebeck_secrets.json"}
        said += [path.read_bytes() for path in others if path.is_file()]
    assert b"scpi_password" in b"".join(said) and b"hush" not in b"".join(said)


def test_stored_secrets_of_version_1_open():
    with Networked() as board:
        shutil.copy(DATA / "formats" / "secrets-1.json", board.board.flash / "seebeck_secrets.json")
        board.lan.credentials = ("Café", "porcelain")
        board.start().pass_time(3000)
        assert board.network_state()["wifi"] == "joined"
        assert board.connect(5025).error_of(UNLOCK) == 0
        assert len(board.ask("NETW:SECR?").split(",")) == 6


def test_storing_one_secret_keeps_the_others(board):
    stored = json.loads((board.board.flash / "seebeck_secrets.json").read_bytes())
    board.tell('NETW:SECR wifi_name,"a ""b"";c";JOIN')
    path = board.board.flash / "seebeck_secrets.json"
    assert json.loads(path.read_bytes()) == stored | {"wifi_name": 'a "b";c'}


@pytest.mark.parametrize(
    ("content", "words", "is_kept"),
    [
        (secrets_file(format=2, scpi_password=PASSWORD), "newer release", True),
        (b'{"format":1,"scpi_password":12345678}', "damaged", False),
        (b"[", "damaged", False),
    ],
)
def test_secrets_that_cannot_be_read_are_reported_and_open_nothing(content, words, is_kept):
    with Networked() as board:
        path = board.board.flash / "seebeck_secrets.json"
        path.write_bytes(content)
        assert words in board.run(2500)[0]
        assert board.connect(5025).error_of(UNLOCK) == PROTECTED
        board.tell('NETW:SECR wifi_name,"x";JOIN')
        assert (path.read_bytes() == content) == is_kept


def test_what_is_no_request_is_answered_so(board):
    assert Reply(board.connect().send("hello\r\n\r\n").read()).status == 400
