"""The log on the emulated RP2040, where the heap, littlefs and small integers are real."""

import time
from datetime import datetime

import pytest

from seebeck_tools import paths
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.raw_repl import read_until
from support.board_log import rows_of
from support.emulated import image, needs_pty, on_a_port
from support.harness import seebeck

pytestmark = [needs_pty, pytest.mark.slow]

# The main loop for over a minute. Allocating raises, except for a moment around the write.
WITH_THE_HEAP_LOCKED = b"""
import micropython, time
from seebeck.instrument.board import build
instrument = build()
instrument.sampler.begin()
began = time.ticks_ms()

def run_until(ms):
    while (left := ms - time.ticks_diff(time.ticks_ms(), began)) > 0:
        instrument.serial.sleep(min(left, instrument.poll()))

for start, end in ((2000, 59_900), (61_000, 72_000)):
    run_until(start)
    micropython.heap_lock()
    run_until(end)
    micropython.heap_unlock()
missed = [each.missed_periods for each in instrument.channels]
print("done", missed, instrument.console.errors.waiting)
"""


def test_it_allocates_only_to_write_outlasts_a_flash_and_downloads(tmp_path):
    image()
    profile_path, path = tmp_path / "kiln.toml", tmp_path / "firing.csv"
    text = (paths.BOARDS / "pico-ads1220.toml").read_text("utf-8")
    text = text.replace("period_ms = 1000", "period_ms = 2500").replace('"text"', '"off"')
    profile_path.write_text(text + "\n[log]\nevery_s = 10\n", "utf-8")
    bench = Bench(profile_path, lambda seconds: 1200 + seconds)
    files = board_files(bench.profile, "armv6m") | {"main.py": WITH_THE_HEAP_LOCKED}
    board = start(bench, "rp2040", files=files)
    board.run_for(72_000)
    assert b"done [0, 0] []" in read_until(board, b">>> ")

    with on_a_port(board) as port:
        result = seebeck("flash", "--board", profile_path, "--port", port, timeout=1200)
    assert result.returncode == 0, result.stderr
    board.read()
    board.write(b"LOG:CLOC?\n")
    assert float(read_until(board, b"\r\n")) == pytest.approx(time.time(), abs=300)
    bench.inject("open", 2)
    board.run_for(11_000)
    with on_a_port(board) as port:
        result = seebeck("download", path, "--port", port, timeout=1200)
    assert "12 of them have no time" in result.stderr
    board.write(b"SAMP:MISS? (@1:2)\n")
    assert read_until(board, b"\r\n") == b"0,0\r\n"

    rows = rows_of(path)
    first_run = [row for row in rows[:12] if row["channel"] == "1"]
    start_celsius = float(first_run[0]["lowest"])
    assert 1200 < start_celsius < 1205
    for number, row in enumerate(first_run):
        rise = [float(row[column]) - start_celsius for column in ("lowest", "mean", "highest")]
        assert rise == pytest.approx([10 * number + each for each in (0, 3.75, 7.5)], abs=0.2)
    assert [row["status"] for row in (rows[12], *rows[-2:])] == ["restarted", "ok", "open"]
    assert int(rows[-1]["run"]) == int(rows[0]["run"]) + 1
    assert datetime.fromisoformat(rows[-1]["time"]).timestamp() == pytest.approx(
        time.time(), abs=600
    )
