"""`seebeck download`, and what every tool does to a board's clock and stream."""

import os
import time
from datetime import datetime
from types import SimpleNamespace

import pytest
import serial

from seebeck_tools.attached import link as link_module
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.log_file import COLUMNS, ENTRY_COLUMNS, LogFile
from support.board_log import download, logging_profile, rows_of
from support.emulated import needs_pty, on_a_port
from support.harness import DATA, Thermometer, refusal, seebeck, simulated_port
from support.release import run_as_released

pytestmark = needs_pty
RELEASED_LOG = DATA / "formats" / "log-1.csv"


def test_download_dates_what_it_can_and_then_adds_only_what_is_new(tmp_path, monkeypatch):
    monkeypatch.setenv("TZ", "NPT-05:45")
    path = tmp_path / "firing.csv"
    with Thermometer(logging_profile(), flash=tmp_path) as meter:
        meter.run(61_000)
    with Thermometer(logging_profile(), flash=tmp_path) as meter:
        meter.tell("UNIT:TEMP F")
        meter.run(100_000)
        with on_a_port(meter.board) as port:
            first = seebeck("download", path, "--port", port)
        ended_s, rows = time.time(), rows_of(path)
        meter.run(30_000)
        with on_a_port(meter.board) as port:
            second = seebeck("download", path, "--port", port)
        assert meter.ask("SAMP:MISS?") == "0"
    assert f"{len(rows) - 1} entries added" in first.stderr
    assert "12 of them have no time" in first.stderr and "no time" not in second.stderr
    assert [row["time"] for row in rows[:12]] == [""] * 12
    assert rows[12]["status"] == "restarted" and rows[13]["time"].endswith("+05:45")
    assert 100 <= ended_s - datetime.fromisoformat(rows[13]["time"]).timestamp() < 160
    assert (rows[-1]["temperature"], rows[-1]["unit"]) == ("572.000", "F")
    later = [int(row["board_ms"]) for row in rows_of(path)[13:] if row["channel"] == "1"]
    assert later == list(range(0, later[-1] + 1, 10_000)) and later[-1] >= 120_000


def test_download_says_that_the_log_has_stopped(tmp_path):
    (tmp_path / "film.mp4").write_bytes(bytes(1 << 20))
    with Thermometer(logging_profile(), flash=tmp_path) as meter, on_a_port(meter.board) as port:
        said = seebeck("download", tmp_path / "log.csv", "--port", port).stderr
    assert said.count("other files have filled the flash") == 1


@pytest.mark.parametrize(("start", "ending"), [(b"", b"\n"), (b"\xef\xbb\xbf", b"\r\n")])
def test_a_released_log_takes_downloads_and_then_readings(start, ending, tmp_path):
    path = tmp_path / "old.csv"
    path.write_bytes(start + RELEASED_LOG.read_bytes().replace(b"\n", ending))
    with LogFile(path):
        old = rows_of(path)
    assert tuple(old[0]) == COLUMNS and old[:-1] == rows_of(RELEASED_LOG)
    with Thermometer(logging_profile()) as meter:
        meter.run(11_000)
        download(meter, path)
        with LogFile(path):
            rows = download(meter, path)
    assert rows[: len(old)] == [row | dict.fromkeys(ENTRY_COLUMNS, "") for row in old]
    assert [row["status"] for row in rows[len(old) :]] == ["restarted", "ok", "ok", "resumed"]
    assert all(tuple(row) == COLUMNS + ENTRY_COLUMNS and None not in row.values() for row in rows)


def test_cells_that_were_added_to_a_row_do_not_become_an_entrys(tmp_path):
    path, notes = tmp_path / "old.csv", ["lid off", "1", "2", "cone 6"]
    row = '2026-12-20T10:00:00.000+00:00,1,"Top, ""left""",K,20.000,C,21.000,ok,none,,5,1'
    path.write_text("\n".join([",".join(COLUMNS), row, ",".join([row, *notes]), ""]))
    plain, annotated = (each | dict.fromkeys(ENTRY_COLUMNS, "") for each in rows_of(path))
    with Thermometer(logging_profile()) as meter:
        meter.run(11_000)
        rows = download(meter, path)
        assert download(meter, path) == rows
    assert rows[:2] == [plain, annotated] and annotated[None] == notes


def test_refusals_leave_the_file_alone(tmp_path):
    path = tmp_path / "log.csv"
    newer = RELEASED_LOG.read_bytes().replace(b",1\n", b",2\n")
    with simulated_port() as port:
        assert "Add a [log] table" in refusal("download", path, "--port", port)
        assert not path.exists()
        edited = ",".join(COLUMNS + ENTRY_COLUMNS).encode() + b"\n,1,,,,,,,,,10 s,1,,,,5\n"
        cases = {b"a,b\n1,2\n": "is not a log", newer: "newer release", edited: "not a number"}
        for content, words in cases.items():
            path.write_bytes(content)
            assert words in refusal("download", path, "--port", port)
            assert path.read_bytes() == content
    with Thermometer(logging_profile()) as meter, on_a_port(meter.board) as port:
        assert "Cannot write" in refusal("download", tmp_path / "no" / "log.csv", "--port", port)


@pytest.mark.parametrize("has_log", [True, False])
def test_a_link_sets_a_logs_clock_and_leaves_the_stream_as_it_starts(has_log):
    with Thermometer(logging_profile() if has_log else "pico-ads1220") as meter:
        for streams in (False, True):
            with on_a_port(meter.board) as port:
                with Link(port) as link:
                    assert (link.has_log, link.earlier_errors) == (has_log, [])
                    if has_log:
                        assert float(link.ask("LOG:CLOC?")) == pytest.approx(time.time(), abs=30)
                    if streams:
                        link.stream_json()
                time.sleep(0.3)
            meter.run(100)
            assert bool(meter.run(2000)) != has_log  # the profile with a log starts silent


def test_a_computer_that_thinks_it_is_1970_sets_no_clock(monkeypatch):
    monkeypatch.setattr(link_module, "time", SimpleNamespace(**vars(time) | {"time": lambda: 60.0}))
    with (
        Thermometer(logging_profile()) as meter,
        on_a_port(meter.board) as port,
        Link(port) as link,
    ):
        assert "this computer's date is wrong" in link.earlier_errors[0][1]
        assert link.ask("LOG:CLOC?") == "+9.91000000E+37"


def test_a_link_to_the_released_firmware_leaves_no_error_and_starts_its_stream(
    tmp_path, monkeypatch
):
    run_as_released(tmp_path, "")
    search_path = os.pathsep.join(str(tmp_path / name) for name in ("firmware", "tools"))
    monkeypatch.setenv("PYTHONPATH", search_path)
    with simulated_port() as port:
        with Link(port) as link:
            assert (link.has_log, link.ask("SYST:ERR:COUN?")) == (False, "0")
        with serial.Serial(port, timeout=20) as listener:
            assert b"300.0" in listener.readline() + listener.readline()
