"""`seebeck capture` and its file, as a user meets them."""

import csv
import signal
import subprocess
import time

import pytest

from seebeck_tools.attached.capture_lines import Decoder
from seebeck_tools.attached.plotting import draw
from seebeck_tools.attached.traces import read_log
from seebeck_tools.errors import UserError
from seebeck_tools.simulator import Bench, start
from support.emulated import needs_pty, on_a_port
from support.harness import DATA, SEEBECK, refusal, seebeck, simulated_port

SAMPLE = DATA / "formats" / "capture-1.csv"


def rows_of(path):
    text = path.read_text("utf-8")
    assert text.endswith(",1\n")
    return list(csv.DictReader(text.splitlines()))


def capturing(path, port):
    """The running command, once it has written some rows."""
    process = subprocess.Popen(
        [*SEEBECK, "capture", path, "--port", port, "--rate", "200"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    deadline_s = time.monotonic() + 60
    while not (path.exists() and path.stat().st_size > 2000) and time.monotonic() < deadline_s:
        time.sleep(0.05)
    return process


@needs_pty
def test_it_writes_a_row_for_each_period_and_replaces_nothing_unasked(tmp_path):
    path = tmp_path / "quench.csv"
    with simulated_port("--hot", 300) as port:
        arguments = ("capture", path, "--port", port, "--channel", 2, "--rate", 1000)
        result = seebeck(*arguments, "--seconds", 0.35)
        assert (result.returncode, "350 rows: 350 ok" in result.stderr) == (0, True), result.stderr
        rows = rows_of(path)
        assert [float(row["time_s"]) for row in rows] == pytest.approx(
            [at / 1000 for at in range(350)], abs=0.0005
        )
        assert all(abs(float(row["temperature"]) - 300) < 0.3 for row in rows)
        assert {(row["channel"], row["name"], row["unit"]) for row in rows} == {("2", "T2", "C")}

        assert "--force" in refusal(*arguments)
        assert "10 to 1000" in refusal("capture", path, "--port", port, "--force", "--rate", 2000)
        assert "1 to 2" in refusal("capture", path, "--port", port, "--force", "--channel", 3)
        assert "above 0" in refusal(*arguments, "--force", "--seconds", 0)
        assert "Cannot write" in refusal("capture", tmp_path / "no" / "such.csv", "--port", port)
        assert rows_of(path) == rows
        assert seebeck(*arguments, "--force", "--seconds", 0.01).returncode == 0
        assert len(rows_of(path)) == 10


@needs_pty
def test_another_chip_says_what_its_limit_is(tmp_path):
    with simulated_port(board="pico-max31855") as port:
        message = refusal("capture", tmp_path / "fast.csv", "--port", port)
    assert "The MAX31855 cannot capture. Its limit on this board is a reading every" in message
    assert not list(tmp_path.iterdir())


@needs_pty
def test_ctrl_c_leaves_a_whole_file_and_a_board_that_samples(tmp_path):
    path = tmp_path / "fast.csv"
    with simulated_port() as port, capturing(path, port) as process:
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
        assert {row["status"] for row in rows_of(path)} == {"ok"}
        assert seebeck("log", tmp_path / "log.csv", "--port", port, "--count", 2).returncode == 0
    assert (tmp_path / "log.csv").read_text("utf-8").count(",ok,") == 2


@needs_pty
def test_an_unplugged_board_leaves_a_whole_file_that_says_so(tmp_path):
    path = tmp_path / "fast.csv"
    with start(Bench("pico-ads1115", 300.0)) as board, on_a_port(board) as port:
        process = capturing(path, port)
    with process:
        assert process.wait(30) == 1
        assert "Lost the board" in process.stderr.read()
    *rows, last = rows_of(path)
    assert {row["status"] for row in rows} == {"ok"}
    assert (last["status"], float(last["time_s"])) == ("disconnected", len(rows) / 200)


def line(number, body="0000" + "2000" + "0:"):
    """By hand, from the firmware's account of the form. By default 0 °C, and 10 µs late."""
    digits = f"000{chr(48 + number)}{body}"
    total = sum((ord(digit) - 48) * 67**power for power, digit in enumerate(digits[::-1])) % 4096
    return f"!{digits}{chr(48 + total // 64)}{chr(48 + total % 64)}"


def test_lines_that_are_damaged_missing_or_repeated_give_no_wrong_sample():
    decoder = Decoder.from_header("!capture 1,10,1,50")
    lines = [line(0), line(0), line(1).replace("2000", "2001"), line(2)[:-1], "T1 20 °C", line(4)]
    assert [sample[:3] for each in lines for sample in decoder.samples(each)] == [
        (0.00001, "ok", 0),
        *((at / 10, "lost", None) for at in (1, 2, 3)),
        (pytest.approx(0.40001), "ok", 0),
    ]
    with pytest.raises(UserError, match="newer release"):
        Decoder.from_header("!capture 2,anything")
    for garbled in ("", "0,1,50", "10,1", "10,1,50,7"):
        assert Decoder.from_header(f"!capture 1,{garbled}") is None


def test_a_capture_of_format_1_is_drawn_with_its_gaps(tmp_path):
    log = read_log(SAMPLE)
    (axes,) = draw(log, "C").axes
    times_s, values = axes.lines[0].get_data()
    assert (log.unreadable_rows, axes.get_xlabel()) == (0, "Seconds since the capture began")
    assert list(times_s[:2]) == [0, 0.001002]
    assert [value == value for value in values] == [1, 1, 0, 1, 0, 0, 1, 0]
    newer = tmp_path / "newer.csv"
    newer.write_text(SAMPLE.read_text("utf-8").replace(",1\n", ",2\n"), "utf-8")
    assert "newer release" in refusal("plot", newer)
