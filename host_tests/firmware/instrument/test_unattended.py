"""Running with nobody there: an unread port, a hang, an exception, and weeks of ticks."""

import json
import time

import pytest

from campaigns import command_soak, soak
from seebeck.instrument.sampling.channel import Channel
from seebeck.instrument.sampling.uptime import Uptime
from support.emulated import needs_unix_port
from support.harness import Thermometer


def once(monkeypatch, action):
    """Runs `action` in the middle of the next reading."""
    process = Channel.process

    def sabotaged(channel):
        monkeypatch.setattr(Channel, "process", process)
        action()

    monkeypatch.setattr(Channel, "process", sabotaged)


@pytest.mark.parametrize("board", ["pico-ads1220", "esp32-ads1220"])
def test_an_unread_port_stalls_nothing_and_cuts_no_line(board):
    with Thermometer(board) as meter:
        pin = meter.bench.profile.channels[0].alarm_pin
        meter.board.write(b"CALC:LIM:UPP 400;:STR ON\n")
        before = meter.readings(2)
        meter.board.set_host_reads(False)
        meter.board.run_for(30_000)
        meter.bench.junctions[0].hot_celsius = 500.0
        meter.board.run_for(1000)
        assert meter.bench.pin_levels[pin] == 1
        meter.board.run_for(29_000)
        meter.board.set_host_reads(True)
        after = meter.readings(6.5)  # every line is whole, or this fails to parse
        missed, dropped, taken = meter.ask("SAMP:MISS?;:STR:DROP?;:CALC:AVER:COUN?").split(";")
        assert (missed, taken) == ("0", "69")
        assert len(before + after) + int(dropped) == 2 * 69
        assert sum(row["time_ms"] < 58_000 for row in after) <= 2  # no backlog of old readings


def test_a_script_that_never_reads_its_answers_stalls_nothing(meter):
    meter.board.set_host_reads(False)
    meter.board.write(b"*IDN?\n" * 50)
    meter.board.run_for(10_000)
    meter.board.set_host_reads(True)
    assert len(meter.run(500)) == 50
    assert meter.ask("SAMP:MISS?") == "0"


@pytest.mark.parametrize("board", ["pico-ads1220", "pico2-ads1220", "esp32-ads1220"])
def test_the_watchdog_recovers_a_hang_and_says_so(board, monkeypatch):
    with Thermometer(board) as meter:
        assert meter.ask("SYST:RES:CAUS?") == "POWER"
        once(monkeypatch, lambda: time.sleep_ms(10**9))
        notice, reading, *_ = meter.run(6000)
        assert notice == "# the watchdog has reset the board"
        assert json.loads(reading)["time_ms"] == 0
        assert meter.ask("SYST:RES:CAUS?;:SYST:ERR?").startswith("WATCHDOG;-300,")


@pytest.mark.parametrize("board", ["pico-ads1220", "pico2-ads1220", "esp32-ads1220"])
def test_ctrl_c_calls_the_watchdog_off(board):
    with Thermometer(board) as meter:
        meter.run(1000)
        assert meter.bench.hardware.watchdog_timeout_ms == 5000
        meter.board.write(b"\x03")
        meter.run(10)
        assert meter.bench.hardware.watchdog_timeout_ms > 24 * 3600 * 1000


@pytest.mark.parametrize("has_had_a_command", [False, True])
def test_an_exception_is_reported_and_sampling_restarts(monkeypatch, has_had_a_command):
    with Thermometer("pico-ads1220") as meter:
        if has_had_a_command:
            meter.board.write(b"STR ON\n")
        meter.run(1500)
        once(monkeypatch, lambda: 1 / 0)
        notice, *lines = meter.run(3000)
        assert notice.startswith("# sampling restarts after ZeroDivisionError")
        assert [json.loads(line)["temperature"] for line in lines[-4:]] == [300] * 4
        assert meter.ask("SYST:ERR?").startswith("-300,")


def test_a_stall_is_counted_and_the_grid_holds(monkeypatch):
    with Thermometer("pico-ads1220") as meter:
        meter.run(900)
        once(monkeypatch, lambda: time.sleep_ms(3300))
        meter.run(200)
        monkeypatch.undo()
        times_ms = [
            json.loads(line)["time_ms"] for line in meter.run(5500) if '"channel":2' in line
        ]
        assert times_ms == [1000, 4000, 5000, 6000]
        assert meter.ask("SAMP:MISS? (@2)") == "2"


def test_the_period_holds_across_a_wrap_of_the_ticks():
    assert soak.soak(days=0.01, period_ms=1000) >= 2 * 864


def test_time_stamps_are_exact_after_thirty_days():
    uptime, step_ms = Uptime(0), 3_599_999
    for hour in range(1, 721):
        uptime.move_to(hour * step_ms % (1 << 30))
    assert uptime.total_ms() == 720 * step_ms
    assert max(uptime.seconds, uptime.ms) < 1 << 30


def test_a_failure_that_persists_keeps_the_alarm_on_and_ends_when_it_does(monkeypatch):
    with Thermometer("pico-ads1220") as meter:
        meter.run(1500)
        monkeypatch.setattr(Channel, "process", lambda channel: 1 / 0)
        assert all(line.startswith("# sampling restarts") for line in meter.run(10_000))
        assert meter.bench.pin_levels[15] == 1
        monkeypatch.undo()
        assert json.loads(meter.run(2000)[-1])["temperature"] == 300
        assert meter.bench.pin_levels[15] == 0


def test_commands_that_run_out_of_memory_do_not_stop_the_readings(monkeypatch):
    with Thermometer("pico-ads1220") as meter:
        interpreter = "seebeck.instrument.connections.connection.run_line"
        monkeypatch.setattr(interpreter, lambda *_: bytearray(1 << 60))
        meter.board.write(b"*IDN?\n")
        notice, *lines = meter.run(2900)
        assert "MemoryError" in notice
        assert [json.loads(line)["status"] for line in lines[-4:]] == ["ok"] * 4


def test_a_table_that_fails_its_check_gives_words_and_an_alarm_and_no_reading(monkeypatch, capsys):
    with Thermometer("pico-ads1220") as meter:
        monkeypatch.setattr("seebeck.probe._shared", {})
        monkeypatch.setattr("seebeck.thermocouple._loaded", {})
        monkeypatch.setattr("seebeck.kernel.converter", lambda *_: lambda *_: 300_000)
        assert meter.run(2000) == []
        assert meter.bench.pin_levels[15] == 1
    assert capsys.readouterr().out.startswith("# type K converts a known value wrongly")


@needs_unix_port
def test_mixed_commands_run_to_their_end_in_a_small_heap():
    assert len(command_soak.held_bytes(500)) == 10
