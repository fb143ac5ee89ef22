"""monitor, log, calibrate and doctor, against the simulator through a pseudo-terminal."""

import io
import os
import signal
import subprocess
import time
from dataclasses import replace
from datetime import datetime

import pytest
import serial
from rich.console import Console

from seebeck_tools.attached import water
from seebeck_tools.attached.link import Link
from seebeck_tools.attached.monitor import View
from seebeck_tools.attached.probe_states import probe_states
from seebeck_tools.attached.traces import read_log
from seebeck_tools.errors import UserError
from seebeck_tools.simulator import Bench, start
from support.emulated import needs_pty, on_a_port
from support.harness import DATA, SEEBECK, refusal, seebeck, simulated_port
from support.plugged_in import ask, plugged_in, reset, rows_of, wait_until

pytestmark = needs_pty
FORMATS = DATA / "formats"
QUICK = ("--steady", 0.5, "--yes")


def test_log_survives_unplugging_appends_and_keeps_names_as_text(tmp_path):
    path, port = tmp_path / "firing.csv", tmp_path / "port"
    with plugged_in(setup=['ROUT:CHAN:LAB "=1+1,x"']) as (_, first_port):
        port.symlink_to(first_port)
        logger = subprocess.Popen([*SEEBECK, "log", path, "--port", port], stderr=subprocess.PIPE)
        wait_until(lambda: len(rows_of(path)) >= 4)  # so rows are flushed as they come
        port.unlink()
    wait_until(lambda: rows_of(path)[-1]["status"] == "disconnected")
    with plugged_in(hot=-40.0) as (_, second_port):
        port.symlink_to(second_port)
        wait_until(lambda: rows_of(path)[-1]["temperature"] == "-40.000")
        logger.send_signal(signal.SIGINT)
        assert b"readings logged" in logger.communicate(timeout=30)[1]
        assert logger.returncode == 0
        assert ask(second_port, "STR:FORM?") == "TEXT"
        with path.open("a") as file:
            file.write("2026-01-01T00:0")  # as a power cut would leave it
        assert seebeck("log", path, "--port", port, "--count", 2).returncode == 0

    rows = rows_of(path)
    assert {row["name"] for row in rows[:4]} == {"'=1+1,x", "T2"}
    assert [row["status"] for row in rows[-4:]] == [None, "resumed", "ok", "ok"]
    times = [datetime.fromisoformat(row["time"]).timestamp() for row in rows if row["status"]]
    assert times == sorted(times) and time.time() - 300 < times[0] < time.time()
    assert read_log(path).unreadable_rows == 1


def test_log_marks_a_reset_that_leaves_the_port_open(tmp_path):
    path = tmp_path / "log.csv"
    with plugged_in() as (bench, port):
        command = [*SEEBECK, "log", path, "--port", port, "--count", "12"]
        with subprocess.Popen(command, stderr=subprocess.PIPE) as logger:
            wait_until(lambda: len(rows_of(path)) >= 2)
            bench.hardware.watchdog_timeout_ms = 0
            assert b"watchdog has reset" in logger.communicate(timeout=60)[1]
    assert [row["status"] for row in rows_of(path)].count("disconnected") == 1


def test_a_board_as_slow_as_the_emulated_one_is_waited_for(monkeypatch):
    monkeypatch.setattr("seebeck_tools.attached.link._GREETINGS", 1)
    monkeypatch.setattr("seebeck_tools.attached.link._ANSWER_S", 0.1)
    with start(Bench("pico-ads1220")) as board:
        write = board.write
        monkeypatch.setattr(board, "write", lambda data: (time.sleep(1.2), write(data)))
        with on_a_port(board) as port, Link(port) as link:
            assert list(link.channels) == [1, 2]


def test_a_port_with_nothing_behind_it_is_refused(monkeypatch):
    monkeypatch.setattr("seebeck_tools.attached.link._GREETINGS", 1)
    with pytest.raises(UserError, match="No Seebeck answers"):
        Link("loop://")


def test_log_leaves_other_files_alone(tmp_path):
    path = tmp_path / "thesis.csv"
    path.write_text("a,b\n1,2\n")
    with simulated_port() as port:
        assert "left alone" in refusal("log", path, "--port", port)
        assert "Cannot write" in refusal("log", tmp_path / "no" / "log.csv", "--port", port)
    assert path.read_text() == "a,b\n1,2\n"


def test_monitor_piped_is_plain_and_outlasts_unplugging():
    with plugged_in(setup=["CALC:LIM:UPP 250"]) as (bench, port):
        bench.inject("open", 2)
        time.sleep(1)
        command = [*SEEBECK, "monitor", "--port", port, "--every", "0.2"]
        monitor = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        lines = [monitor.stdout.readline().decode().split() for _ in range(3)]
    assert lines[0] == ["probe", "type", "°C", "min", "max", "°C/min", "status", "alarm", "°C/h"]
    assert lines[1] == ["T1", "K", "300.00", "300.00", "300.00", "0.00", "ok", "high", "-"]
    assert (lines[2][2], *lines[2][6:8]) == ("-", "open", "fault")
    assert b"disconnected\n" in monitor.stdout
    monitor.send_signal(signal.SIGINT)
    monitor.communicate(timeout=30)
    assert monitor.returncode == 0


def test_monitor_keeps_to_its_unit_when_the_boards_changes():
    with plugged_in(hot=100.0, setup=["UNIT:TEMP F"]) as (_, port), Link(port) as link:
        link.tell("UNIT:TEMP C")  # as a reset would
        for _ in range(2):
            link.fields("READ?")
        state = probe_states(link, link.unit)[0]
    assert (state.value, state.minimum, state.rate) == pytest.approx((212, 212, 0), abs=0.01)


def test_a_reset_into_another_unit_changes_no_temperature():
    with plugged_in(hot=100.0, setup=["UNIT:TEMP F"]) as (bench, port), Link(port) as link:
        assert link.celsius("READ?") == pytest.approx([100, 100], abs=0.002)
        reset(bench)
        assert link.celsius("READ?") == pytest.approx([100, 100], abs=0.002)
        assert (link.unit, link.ask("UNIT:TEMP?")) == ("F", "C")


@pytest.mark.parametrize(
    ("answer", "is_difference", "celsius"),
    [
        ("212,373.15,9.9E37;F,K,C", False, [100, 100, None]),
        ("212,32,9.9E37;F", False, [100, 0, None]),  # as release 1.0 answers
        ("9,5,5;F,K,C", True, [5, 5, 5]),
    ],
)
def test_each_value_is_taken_in_its_own_channels_unit(answer, is_difference, celsius):
    link = Link.__new__(Link)
    link.ask = {"FETC? (@1,2,3);:UNIT:TEMP? (@1,2,3)": answer}.get
    assert link.celsius("FETC?", [1, 2, 3], is_difference) == pytest.approx(celsius)


def test_monitor_at_a_terminal_draws_a_chart():
    with plugged_in(hot=lambda seconds: 20 * seconds, setup=['ROUT:CHAN:LAB "[red]x"']) as (
        _,
        port,
    ):
        with Link(port) as link:
            view = View(link)
            for _ in range(3):
                link.fields("READ?")
                view.add(states := probe_states(link, link.unit))
        console = Console(file=io.StringIO(), width=80)
        console.print(view.render(80, 24))
        screen = console.file.getvalue().splitlines()
        assert screen[3].split()[0] == "[red]x" and len(screen) <= 24
        assert all(0x2800 < ord(line.rstrip()[-1]) < 0x2900 for line in (screen[6], screen[-1]))

        broken = replace(states[0], status="under_range", alarm="fault", value=None)
        view.add([broken])
        console.print(view.render(70, 24), width=70)
        assert "under_range  fault" in console.file.getvalue()

        ours, theirs = os.openpty()
        command = [*SEEBECK, "monitor", "--port", port, "--count", "1"]
        subprocess.run(
            command, stdout=theirs, check=True, timeout=60, env=os.environ | {"TERM": "xterm"}
        )
        assert "│" in os.read(ours, 65536).decode(errors="replace")


@pytest.mark.parametrize(("hpa", "celsius"), [(1013.25, 99.974), (700, 89.93), (500, 81.32)])
def test_boiling_points_against_the_steam_tables(hpa, celsius):
    assert water.boiling_celsius(hpa) == pytest.approx(celsius, abs=0.005)


def test_calibrate_leads_through_ice_and_boiling_water(tmp_path):
    with plugged_in(hot=1.5, setup=["UNIT:TEMP F"], flash=tmp_path) as (bench, port):
        command = [*SEEBECK, "calibrate", "--port", port, "--steady", "0.5"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with subprocess.Popen(command, **pipes, encoding="utf-8", bufsize=1) as tool:
            tool.stdin.write("y\ny\nn\n3000\n\n")  # 701.1 hPa, in the standard atmosphere
            assert any("rolling boil, clear of the pot: 193.95 °F" in line for line in tool.stderr)
            bench.junctions[0].hot_celsius = 92.0
            printed, _ = tool.communicate("\ny\n", timeout=60)
        assert "true °F\tbefore\tcorrection\n32.000\t34.700\t-2.700\n193.95" in printed
        assert "After: the probe reads 193.95" in printed
    with plugged_in(hot=1.5, flash=tmp_path) as (_, port):
        assert float(ask(port, "READ?")) == pytest.approx(32, abs=0.002)


def test_a_calibration_that_fails_changes_nothing(tmp_path):
    with plugged_in(hot=25.0, setup=["CAL:PROB 25,26"], flash=tmp_path) as (bench, port):
        calibrate = ("calibrate", "--port", port, *QUICK)
        assert "Check the type" in refusal(*calibrate, "--ice")
        assert "--pressure or --altitude" in refusal(*calibrate, "--boiling")
        assert "2 channels" in refusal(*calibrate, "--ice", "--channel", 3)
        bench.junctions[0].hot_celsius = lambda seconds: 5 * seconds
        assert "did not settle" in refusal(*calibrate, "--ice", "--patience", 2)
        bench.inject("open")
        assert "reads open" in refusal(*calibrate, "--ice")
        assert ask(port, "CAL:PROB?") == "K,+2.50000000E+01,+2.60000000E+01"
    assert not (tmp_path / "seebeck_settings.txt").exists()


@pytest.mark.parametrize(("prompt", "typed"), [("press Enter: ", ""), ("settings? [Y/n]: ", "\n")])
def test_a_reset_in_mid_calibration_is_noticed(tmp_path, prompt, typed):
    """It brings the saved correction back: into the points, or over the new one."""
    setup = ["CAL:PROB 1,3", "SYST:SAVE", "UNIT:TEMP F"]
    with plugged_in("pico-max31855", 1.0, setup, flash=tmp_path) as (bench, port):
        saved = (tmp_path / "seebeck_settings.txt").read_bytes()
        command = [*SEEBECK, "calibrate", "--port", port, "--ice", "--steady", "0.5"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with subprocess.Popen(command, **pipes, encoding="utf-8", bufsize=1) as tool:
            tool.stdin.write(typed)
            said = ""
            while not said.endswith(prompt.rstrip()):
                assert tool.poll() is None, said
                said += tool.stderr.read(1)
            reset(bench)
            _, complaint = tool.communicate("\n\n", timeout=60)
        assert tool.returncode == 1 and "The board restarted on the way" in complaint
        assert ask(port, "UNIT:TEMP?") == "F"
    assert (tmp_path / "seebeck_settings.txt").read_bytes() == saved


def test_backup_and_restore(tmp_path):
    sample, copy, flash = FORMATS / "settings-1.txt", tmp_path / "copy.txt", tmp_path / "flash"
    flash.mkdir()
    resaved, edited = tmp_path / "notepad.txt", tmp_path / "edited.txt"
    resaved.write_text(sample.read_text("utf-8"), "utf-16", newline="\r\n")
    edited.write_bytes(sample.read_bytes().replace(b"MED 5", b"MED 3"))
    with plugged_in(setup=["FILT:MED 9,(@2)"], flash=flash) as (_, port):
        assert "damaged" in refusal("calibrate", "--port", port, "--restore", edited)
        assert seebeck("calibrate", "--port", port, "--restore", resaved).returncode == 0
        assert seebeck("calibrate", "--port", port, "--backup", copy).returncode == 0
        assert "exists" in refusal("calibrate", "--port", port, "--backup", copy)
    assert copy.read_bytes() == (flash / "seebeck_settings.txt").read_bytes() == sample.read_bytes()


def test_doctor_names_the_pins_to_check():
    with plugged_in("esp32-ads1220") as (bench, port):
        mend = bench.inject("no_device")
        result = seebeck("doctor", "--port", port)
        assert (
            "FAULT adc (ADS1220) does not answer. Check SCLK to GPIO18, DIN to GPIO23"
            in result.stdout
        )
        assert "ok    terminals (TMP117) answers." in result.stdout
        assert result.returncode == 1
        mend()
        bench.inject("cold_junction")
        bench.inject("open", 2)
        printed = seebeck("doctor", "--port", port).stdout
        assert (
            "no plausible temperature. Check SDA to GPIO21, SCL to GPIO22, the address 0x48"
            in printed
        )
        assert (
            "T2 is open. Look for a broken wire or a loose terminal at adc's AIN2 and AIN3"
            in printed
        )


def test_doctor_measures_noise_and_finds_reversed_leads():
    with plugged_in(hot=25.0) as (bench, port):
        good, reversed_leads = bench.junctions
        good.noise_microvolts, reversed_leads.is_reversed = 4.0, True  # 0.1 °C
        command = [*SEEBECK, "doctor", "--port", port, "--warm"]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        with subprocess.Popen(command, **pipes, encoding="utf-8", bufsize=1) as doctor:
            for junction in bench.junctions:
                while doctor.stderr.read(1) != "]":  # the end of its question
                    assert doctor.poll() is None
                junction.hot_celsius = 33.0
                doctor.stdin.write("y\n")
            printed, _ = doctor.communicate(timeout=60)
    assert 0.03 < float(printed.split("T1 has ")[1].split()[0]) < 0.25
    assert "ok    T2 has 0.000 °C of noise" in printed
    assert "ok    T1 rises when it is warmed" in printed
    assert "FAULT T2 falls when it is warmed: its leads are reversed" in printed
    assert "(US + yellow, - red; IEC + green, - white)" in printed


def test_doctor_does_not_take_a_fast_rise_for_noise():
    with plugged_in("pico-max31855", hot=lambda seconds: 20 + 1000 * seconds / (seconds + 5)) as (
        _,
        port,
    ):
        result = seebeck("doctor", "--port", port)
    assert result.returncode == 0, result.stdout


def test_a_healthy_board_passes_and_streams_again_afterwards():
    with simulated_port(board="pico-max31855") as port:
        assert seebeck("doctor", "--port", port).returncode == 0
        with serial.Serial(port, timeout=30) as stream:
            assert b"T1  K  299.9" in stream.readline()
