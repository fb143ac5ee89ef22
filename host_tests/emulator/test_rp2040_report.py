"""`seebeck doctor --report` against stock MicroPython on the emulated RP2040."""

import pytest

from seebeck_tools import paths
from seebeck_tools.attached.calibration import settings_of
from seebeck_tools.attached.link import Link
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.deploy.compiler import compile_file
from seebeck_tools.profiles import load_profile
from seebeck_tools.report.replay import replay
from seebeck_tools.report.stored import read_report
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.raw_repl import read_until
from support.emulated import image, needs_pty, on_a_port
from support.harness import seebeck

pytestmark = [needs_pty, pytest.mark.slow]

EVERY_BUS = """
description = "Secret"
processor = "rp2040"
buses.spi0 = { sck = 18, mosi = 19, miso = 16 }
buses.i2c0 = { sda = 4, scl = 5 }
buses.onewire0 = { data = 2 }
chips.secret_spi = { model = "ads1220", bus = "spi0", cs = 17 }
chips.secret_i2c = { model = "mcp9808", bus = "i2c0" }
chips.secret_onewire = { model = "ds18b20", bus = "onewire0" }
chips.secret_die = { model = "rp2_die" }
# Last, as the emulator also fails the transfer after one that nobody answers.
chips.secret_absent = { model = "tmp117", bus = "i2c0" }
channels = [{ name = "Secret", type = "K", chip = "secret_spi", alarm_pin = 15 }]
"""


def statuses_in(report):
    return [{job["reading"]["status"] for job in chip["jobs"]} for chip in report["chips"]]


def test_a_running_board_is_recorded_and_runs_on_as_it_was(tmp_path):
    image()
    path, profile = tmp_path / "report.json", tmp_path / "secret.toml"
    profile.write_text(EVERY_BUS)
    bench = Bench(load_profile(profile), hot_celsius=300.0)
    bench.inject("no_device", chip="secret_absent")
    saved = ("FILT:MED 3", "CAL:VOLT:OFFS 2UV", "SYST:SAVE")
    unsaved = ("FILT:MED 1", "CAL:CLE", "UNIT:TEMP F", "CALC:LIM:UPP 900", "SYST:LFR 60")
    board = start(bench, "rp2040")
    with on_a_port(board) as port:
        with Link(port) as link:
            for line in saved + unsaved:
                link.tell(line)
            before, serial_number = settings_of(link), link.identity.split(",")[2]
        result = seebeck("doctor", "--port", port, "--report", path, timeout=900)
        assert (result.returncode, result.stdout.count("FAULT")) == (1, 1), result
        assert "alarm pins signal a fault" in result.stderr
    read_until(board, b"Secret  K  572.0")
    assert bench.pin_levels[15] == 0
    with on_a_port(board) as port, Link(port) as link:
        assert settings_of(link) == before
        link.tell("*RCL 0")
        assert link.ask("FILT:MED?") == "3"

    report = read_report(path)
    assert (report["origin"], report["failures"]) == ("emulated", [])
    assert statuses_in(report) == [{"ok"}] * 4 + [{"no_device"}]
    assert replay(report) == 18
    versions = report["versions"]["board"]
    assert (versions["mpy_format"], versions["kernel_is_hosts_build"]) == ("6.3", True)
    assert report["kernel"]["K"]["passed"] and report["kernel"]["K"]["conversion_ns"] > 0
    for private in ("secret", port, serial_number, tmp_path.name):
        assert private not in path.read_text().lower()


def test_a_board_whose_kernel_fails_its_check_is_recorded(tmp_path):
    image()
    path, table = tmp_path / "report.json", tmp_path / "k.py"
    bench = Bench("pico-max31855", hot_celsius=300.0)
    source = (paths.FIRMWARE_PACKAGE / "tables" / "k.py").read_text("utf-8")
    table.write_text(source.replace("KNOWN_POINTS = (", "KNOWN_POINTS = (1000 + "), "utf-8")
    files = board_files(bench.profile, "armv6m")
    files["lib/seebeck/tables/k.mpy"] = compile_file(table, "armv6m")
    with on_a_port(start(bench, "rp2040", files=files)) as port:
        result = seebeck("doctor", "--port", port, "--report", path, timeout=900)
    assert result.returncode == 1
    assert "Type K does not pass the kernel's check" in result.stdout, result
    assert "Error" not in result.stderr
    report = read_report(path)
    assert statuses_in(report) == [{"ok"}]
    assert replay(report) == 6
