"""Watching and recording at once, the bell, `--on-alarm`, and a port that another command has."""

import json
import os
import select
import shlex
import signal
import subprocess
import sys
import threading
from dataclasses import replace
from functools import partial
from itertools import pairwise

import pytest
import serial

from seebeck_tools.attached import alarm_command, alerts
from seebeck_tools.attached.alarm_command import AlarmCommand
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.monitor import cells, live_line
from seebeck_tools.attached.probe_states import ProbeState, Tally, has_hourly_rate, probe_states
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator import Bench, start
from seebeck_tools.terminal.screen import MOST_WAITING, Screen
from support.emulated import needs_pty, on_a_port
from support.harness import SEEBECK, refusal, seebeck
from support.plugged_in import plugged_in, rows_of, wait_until
from support.release import run_as_released

pytestmark = needs_pty
WELL = ProbeState("Kiln", "K", "ok", "none", "", 1200.0, 20.0, 1200.0, 1.0, 60.0)
HIGH = replace(WELL, alarm="high")
OPEN = replace(WELL, status="open", alarm="fault", value=None)


def at_a_terminal(*arguments):
    ours, theirs = os.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    command, screen = [*SEEBECK, *map(str, arguments)], b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment) as tool:
        while select.select([ours], [], [], 0.2)[0] or tool.poll() is None:
            screen += os.read(ours, 65536) if select.select([ours], [], [], 0)[0] else b""
    os.close(ours), os.close(theirs)
    assert tool.returncode == 0, screen
    return screen.decode()


def steps_ms(rows, channel):
    stamps = [int(row["board_ms"]) for row in rows if row["channel"] == channel]
    return {later - earlier for earlier, later in pairwise(stamps)}


def test_monitor_logs_every_reading_while_its_command_hangs(tmp_path):
    path, heard, release = (tmp_path / name for name in ("log.csv", "heard", "release"))
    hangs = f"echo $SEEBECK_STATUS >> {heard}; until [ -e {release} ]; do sleep 0.1; done"
    with plugged_in(setup=["CALC:LIM:UPP 250"]) as (bench, port):
        command = [*SEEBECK, "monitor", "--port", port, "--log", path, "--on-alarm", hangs]
        with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as monitor:
            try:
                wait_until(heard.exists)
                bench.inject("open", 2)
                wait_until(lambda: [row["status"] for row in rows_of(path)].count("open") >= 6)
            finally:
                release.touch()
                monitor.send_signal(signal.SIGINT)
            lines = monitor.communicate(timeout=30)[0].splitlines()
    assert monitor.returncode == 0
    assert heard.read_text().split() == ["ok", "open"]
    assert steps_ms(rows_of(path), "1") == steps_ms(rows_of(path), "2") == {400}
    assert lines[-2].split("\t") == ["T1", "K", *["300.00"] * 3, "0.00", "ok", "high", "-"]
    assert lines[-1].split("\t")[6:8] == ["open", "fault"]


def test_details_are_in_the_environment_and_a_name_is_never_run(tmp_path):
    name, program = "$(touch x);`:`", "import json, os; json.dump({**os.environ}, open('env', 'w'))"
    setup = [f'ROUT:CHAN:LAB "{name}"', "UNIT:TEMP F", "CALC:LIM:UPP 500"]
    command = shlex.join([sys.executable, "-c", program]) + '; echo "$SEEBECK_NAME"; exit 3'
    with plugged_in(setup=setup) as (_, port):
        result = seebeck(
            "monitor", "--port", port, "--count", 1, "--on-alarm", command, cwd=tmp_path
        )
    heard = json.loads((tmp_path / "env").read_text())
    wanted = {"ALARM": "high", "STATUS": "ok", "CHANNEL": "1", "NAME": name, "UNIT": "F"}
    assert {key: heard[f"SEEBECK_{key}"] for key in wanted} == wanted
    assert float(heard["SEEBECK_TEMPERATURE"]) == pytest.approx(572, abs=0.005)
    assert heard["SEEBECK_MESSAGE"] == f"{name} has a high alarm at 572.0 °F."
    assert not (tmp_path / "x").exists()
    assert f"--on-alarm failed with exit code 3: {name}" in result.stderr
    assert (result.returncode, len(result.stdout.splitlines())) == (0, 3)
    assert "\a" not in result.stdout + result.stderr


def test_both_ring_at_a_terminal_and_log_has_a_live_line(tmp_path):
    log = ("log", tmp_path / "log.csv", "--count", 4)
    with plugged_in(setup=["UNIT:TEMP F"]) as (bench, port):
        screen = at_a_terminal(*log, "--port", port)
        assert "572.0 °F" in screen and "\a" not in screen
        bench.inject("open", 2)
        screen = at_a_terminal(*log, "--port", port)
        assert "T2 has a fault: open." in screen and "\a" in screen
        assert "\a" in at_a_terminal("monitor", "--count", 1, "--port", port)
        assert "\a" not in at_a_terminal("monitor", "--count", 1, "--port", port, "--no-bell")


@pytest.mark.parametrize("command", [["log"], ["monitor", "--every", "0.1", "--log"]])
def test_logging_goes_on_while_the_terminal_is_paused(tmp_path, command):
    termios = pytest.importorskip("termios")
    path, (ours, theirs) = tmp_path / "log.csv", os.openpty()
    terminal = {"stdout": theirs, "stderr": theirs, "env": os.environ | {"TERM": "xterm"}}
    with (
        plugged_in() as (bench, port),
        subprocess.Popen([*SEEBECK, *command, path, "--port", port], **terminal) as tool,
    ):
        try:
            wait_until(lambda: rows_of(path))
            termios.tcflow(theirs, termios.TCOOFF)  # as Ctrl-S does
            bench.inject("open", 2)  # which is announced, and rung for
            wait_until(lambda: [row["status"] for row in rows_of(path)].count("open") >= 2)
        finally:
            tool.kill()
    os.close(ours), os.close(theirs)
    assert steps_ms(rows_of(path), "1") == {400}


def test_a_paused_screen_keeps_the_last_picture_and_a_bounded_number_of_lines(capsys):
    shown, paused, resumed = [], threading.Event(), threading.Event()
    with Screen() as screen:
        screen.show(lambda: paused.set() or resumed.wait(60))
        paused.wait(60)
        for number in range(MOST_WAITING + 4):
            screen.redraw(partial(shown.append, f"picture {number}"))
            screen.show(partial(shown.append, number))
        resumed.set()
    assert shown == [f"picture {MOST_WAITING + 3}", *range(MOST_WAITING - 1)]
    assert "5 updates were not shown" in capsys.readouterr().err


def test_a_closed_pipe_still_ends_the_command():
    ours, theirs = os.pipe()
    os.close(ours)
    with pytest.raises(BrokenPipeError), Screen() as screen:
        screen.show(partial(os.write, theirs, b"x"))
    os.close(theirs)


def test_the_live_line():
    line = live_line([WELL, replace(WELL, alarm="stalled", hourly_rate=None), OPEN], "F", 7)
    assert line.plain == "Kiln 1200.0 °F +60 °F/h   Kiln 1200.0 °F stalled   Kiln open   7 logged"
    assert "disconnected" in live_line([], "F", 7).plain


def test_each_trouble_is_raised_once_and_rung_while_it_lasts(monkeypatch):
    now_s, rings, runs = 0, [], []
    monkeypatch.setattr(alerts, "time", type("Clock", (), {"monotonic": lambda: now_s}))
    command = AlarmCommand("", print)
    command.run = lambda cause, details: runs.append((now_s, details["SEEBECK_ALARM"]))
    watcher = alerts.Alerts("C", None, lambda: rings.append(now_s), command)
    starting, fast = replace(OPEN, status="starting"), replace(WELL, alarm="fast")
    story = [[starting], [WELL], *[[HIGH]] * 12, [], [], [starting], [HIGH], [OPEN], [fast]]
    for states in story + [[WELL]] * 20:
        watcher.notice(states)
        now_s += 1
    assert runs == [(2, "high"), (14, "disconnected"), (18, "fault"), (19, "fast")]
    assert rings == [2, 12, 14, 18, 19]


def test_a_loose_wire_starts_one_command_at_a_time_and_the_last_word_is_not_lost(tmp_path):
    said, release = [], tmp_path / "release"
    command = AlarmCommand(f"until [ -e {release} ]; do sleep 0.05; done; echo $N", said.append)
    for number in range(1000):
        command.run("open", {"N": str(number)})
    release.touch()
    wait_until(lambda: command.poll() or len(said) == 2)
    command.close()
    assert said == ["--on-alarm said: 0", "--on-alarm said: 999"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("no-such-program-here", "exit code 127"),
        ("echo 'unclosed", "failed with exit code"),
        ("read answer", "exit code 1"),
        ("head -c 3000000 /dev/zero; printf '\\033[2Jend'", "said: [2Jend"),
        ("x" * 3_000_000, "could not be started"),
    ],
    ids=range(5),
)
def test_a_broken_command_is_reported_in_one_line(text, words):
    said = []
    command = AlarmCommand(text, said.append)
    command.run("high", {})
    wait_until(lambda: command.poll() or said)
    assert words in said[0] and said[0].isprintable() and len(said[0]) < 500


def test_a_command_that_outlasts_us_is_left_to_finish(tmp_path, monkeypatch):
    monkeypatch.setattr(alarm_command, "_FAREWELL_S", 0.1)
    said, release = [], tmp_path / "release"
    command = AlarmCommand(f"until rm {release} 2>&-; do sleep 0.05; done", said.append)
    command.run("high", {})
    command.close()
    release.touch()
    assert "left running" in said[0]
    wait_until(lambda: not release.exists())
    command.close()


def test_degrees_an_hour_from_the_board_and_from_its_stream():
    bench = Bench(load_profile("pico-ads1220"), lambda seconds: 500 + seconds / 60)
    with start(bench) as board:
        board.run_for(320_000)
        board.read()
        with on_a_port(board) as port, Link(port) as link:
            link.tell("UNIT:TEMP K")
            tally = Tally(link, "F")
    assert tally.states[0].hourly_rate == pytest.approx(108, abs=0.2)
    assert cells(tally.states[0])[-1].startswith(("107.", "108."))
    reading = {"channel": 1, "unit": "C", "status": "ok", "alarm": "none", "warnings": []}
    for second in range(400):  # across a wrap of the board's ticks
        tally.add(
            reading | {"time_ms": 2**31 + 1000 * (second - 250), "temperature": 600 - second / 30}
        )
    state = tally.states[0]
    assert (state.rate, state.hourly_rate) == pytest.approx((-3.6, -216), abs=0.1)
    assert (state.minimum, state.maximum) == pytest.approx((932, 1112), abs=0.1)
    tally.add(reading | {"time_ms": 2**32, "temperature": None, "status": "open"})
    assert (tally.states[0].rate, tally.states[0].hourly_rate) == (None, None)


def test_the_released_firmware_is_watched_and_logged(tmp_path):
    run_as_released(tmp_path, "")
    search_path = os.pathsep.join(str(tmp_path / name) for name in ("firmware", "tools"))
    command = [*SEEBECK, "simulate", "--board", "pico-ads1220", "--pty"]
    environment = os.environ | {"PYTHONPATH": search_path}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as board:
        try:
            port = board.stdout.readline().strip()
            result = seebeck("monitor", "--port", port, "--count", 3, "--log", tmp_path / "log.csv")
            with Link(port) as link:
                assert not link.earlier_errors and not has_hourly_rate(link)
                assert probe_states(link, "C")[0].value == pytest.approx(300, abs=0.01)
        finally:
            board.terminate()
    assert result.stdout.splitlines()[-2].split("\t")[2::6] == ["300.00", "-"]
    assert rows_of(tmp_path / "log.csv")[0]["temperature"] == "300.000"


def test_a_busy_port_names_our_own_command_and_only_while_it_lives(tmp_path):
    path, alias = tmp_path / "my firing.csv", tmp_path / "port"
    with plugged_in() as (_, port):
        alias.symlink_to(port)
        with subprocess.Popen([*SEEBECK, "log", path, "--port", alias]) as logger:
            try:
                wait_until(lambda: rows_of(path))
                message = refusal("monitor", "--port", port)
            finally:
                logger.kill()  # which leaves its note behind
        assert f"is busy: `seebeck log` (process {logger.pid}) has it" in message
        assert f"run `seebeck monitor --log '{path}'`" in message and "Thonny" not in message
        with serial.Serial(port, exclusive=True):
            assert "Close Thonny" in refusal("monitor", "--port", port)
