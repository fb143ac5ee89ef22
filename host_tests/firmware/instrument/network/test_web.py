"""What programs read over HTTP, and Artisan over a WebSocket."""

import csv
import subprocess
from datetime import datetime
from http.client import IncompleteRead

import pytest
from websockets.frames import Opcode

from support.board_log import download
from support.counterparts import program
from support.http_body import body_of
from support.networked import UPGRADE, Networked, WebSocketClient, everything_on, request_for

AWKWARD_NAME = '=<b>"é\\,{{x}}#'


def rename(board, name):
    board.tell('ROUT:CHAN:LAB "{}",(@1)'.format(name.replace('"', '""')))


def log_lines(board, query=""):
    response = board.connect().send(request_for("/log.csv" + query)).read(patience_ms=120_000)
    return body_of(response).decode().splitlines()


def test_readings_are_the_streams_latest_lines(runtime):
    with Networked(runtime=runtime) as board:
        board.bench.inject("open", 2)
        streamed = board.readings(2.5)[-2:]
        reply = board.get("/readings")
    assert (reply.headers["content-type"], reply.json()) == ("application/json", streamed)
    assert [each["temperature"] for each in streamed] == [pytest.approx(300, abs=0.05), None]


def test_a_head_request_has_no_body(board):
    for path in ("/readings", "/log.csv"):
        reply = board.get(path, method="HEAD")
        assert (reply.status, reply.body) == (200, b"")


def test_promtool_takes_the_metrics_and_a_fault_has_no_temperature(runtime):
    promtool = program("promtool", "prometheus")
    with Networked(runtime=runtime) as board:
        board.bench.inject("open", 2)
        rename(board.start(), AWKWARD_NAME)
        board.tell("UNIT:TEMP F")
        text = board.get("/metrics").body
    checked = subprocess.run([promtool, "check", "metrics"], input=text, capture_output=True)
    assert (checked.returncode, checked.stdout + checked.stderr) == (0, b"")
    samples = dict(line.rsplit(" ", 1) for line in text.decode().splitlines() if line[0] != "#")
    temperatures = {key: float(value) for key, value in samples.items() if "_temperature" in key}
    labels = r'{channel="1",name="=<b>\"é\\,{{x}}#"}'
    assert temperatures == {"seebeck_temperature_celsius" + labels: pytest.approx(300, abs=0.05)}
    assert samples['seebeck_status{channel="2",name="Flue",status="open"}'] == "1"
    assert samples['seebeck_alarm{channel="2",name="Flue"}'] == "1"
    assert samples["seebeck_alarm" + labels] == "0"


def test_the_log_has_the_rows_that_a_download_has(runtime, tmp_path):
    """Over two runs and several segments, with a fault, and a clock that is set late."""
    profile = everything_on(period_ms=5000, without=("display",))
    profile.outputs["log"]["every_s"] = 5
    flash = tmp_path / "flash"
    flash.mkdir()
    with Networked(profile, flash=flash, hot=lambda s: -20 + s / 7) as board:
        board.lan.tells_time = False
        board.pass_time(3_000_000, 100_000)
        board.lan.tells_time = True
        board.pass_time(1_500_000, 100_000)
    with Networked(profile, flash=flash, runtime=runtime) as board:
        rename(board.start(), AWKWARD_NAME)
        board.tell("UNIT:TEMP F")
        board.bench.inject("open", 2)
        board.pass_time(30_000, 1000)
        expected = download(board, tmp_path / "log.csv", "F")
        served = list(csv.DictReader(log_lines(board)))
        newest = board.ask("LOG:SEGM?").split(",")[1]
        recent = log_lines(board, f"?from={newest}")
    for row in expected + served:
        row["time"] = datetime.fromisoformat(row["time"])
    assert served == expected
    assert {"ok", "open", "restarted"} <= {row["status"] for row in served}
    assert int(newest) > 1 and 1 < len(recent) < len(served) / 2


def test_a_damaged_segment_leaves_a_marked_gap(tmp_path):
    with Networked(everything_on(period_ms=10_000, without=("display",)), hot=float) as board:
        board.pass_time(15_000_000, 1_000_000)
        path = board.board.flash / "seebeck_log" / "00000001"
        content = bytearray(path.read_bytes())
        content[2000] ^= 1
        path.write_bytes(content)
        rows = list(csv.DictReader(log_lines(board)))
    assert [row["status"] for row in rows if not row["channel"]] == ["missing"]
    assert int(rows[-1]["board_ms"]) > 14_900_000


def test_a_client_can_tell_that_the_log_was_cut(board):
    board.pass_time(61_000, 61_000)
    response = board.connect().send(request_for("/log.csv")).read()
    with pytest.raises(IncompleteRead):
        body_of(response[: response.rindex(b"\n\r\n", 0, -5) + 3])  # after a whole row
    for_http_1_0 = board.connect().send("GET /log.csv HTTP/1.0\r\n\r\n").read()
    assert for_http_1_0.partition(b"\r\n\r\n")[2] == body_of(response)
    assert body_of(response).count(b",Flue,") == 6


def test_a_failure_in_serving_a_client_is_reported_once(board, monkeypatch):
    board.connect().socket.close()  # which is no failure
    monkeypatch.setattr("seebeck.instrument.network.web.metric_lines", lambda _: bytes(1 << 62))
    assert [board.get(path).status for path in ("/metrics", "/metrics", "/")] == [None, None, 200]
    assert "a network client was dropped after MemoryError" in board.ask("SYST:ERR?")
    assert board.ask("SYST:ERR:COUN?") == "0"


def test_half_a_request_for_a_websocket_is_answered(board):
    for left_out in ("websocket", ": Upgrade", "YQ=="):
        headers = UPGRADE.replace(left_out, ":" if ":" in left_out else "")
        assert board.get("/WebSocket", headers).status == 404


def test_a_board_with_no_log_says_so():
    with Networked(everything_on(without=("log", "display"))) as board:
        board.start()
        assert [board.get(path).status for path in ("/log.csv", "/log.bin?1")] == [404, 404]
        assert board.get("/page.json").json()[0]["log"] is None


def test_artisan_gets_each_probe_by_name_and_minus_one_for_a_fault(runtime):
    with Networked(runtime=runtime) as board:
        artisan = WebSocketClient(board.start().connect())
        near_300 = pytest.approx(300, abs=0.05)
        assert artisan.get_data(1) == {"id": 1, "data": {"Kiln": near_300, "Flue": near_300}}
        board.bench.inject("open", 2)
        rename(board, AWKWARD_NAME)
        board.tell("UNIT:TEMP F")
        board.pass_time(20_000, 1000)
        artisan.protocol.send_ping(b"there?")
        pong = artisan.next_event()
        assert (pong.opcode, pong.data) == (Opcode.PONG, b"there?")
        nodes = {AWKWARD_NAME: pytest.approx(572, abs=0.1), "Flue": -1}
        assert artisan.get_data(99_999) == {"id": 99_999, "data": nodes}


def test_artisan_gets_no_number_for_a_name_that_two_probes_have(board):
    rename(board, "Flue")
    assert WebSocketClient(board.connect()).get_data(1)["data"] == {"Flue": -1}


@pytest.mark.parametrize("message", [b"not json", b"[" * 257])
def test_a_websocket_that_sends_rubbish_is_closed(board, message):
    artisan = WebSocketClient(board.connect())
    artisan.protocol.send_text(message)
    event = artisan.next_event()
    assert event is None or event.opcode == Opcode.CLOSE
