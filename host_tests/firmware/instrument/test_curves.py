"""Boards whose profiles name a curve beyond the standard types."""

import json

import pytest

from seebeck_tools import paths
from seebeck_tools.attached.diagnosis import Diagnosis
from seebeck_tools.attached.link import Link
from seebeck_tools.deploy import bundle
from seebeck_tools.errors import UserError
from seebeck_tools.measure.capture import Recorder
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.reference import MORE_TYPES
from seebeck_tools.report.findings import findings
from seebeck_tools.report.recording import record
from seebeck_tools.simulator import Bench, start
from support.curve_files import deviation_lines, profile_with, true_millivolts, written
from support.emulated import needs_pty, needs_unix_port, on_a_port
from support.harness import Thermometer, profile_of, seebeck
from support.reports import SimulatedRepl

NO_ERROR = '+0,"No error"'


def own_profile(folder, microvolts_a_degree=0.2, second="M"):
    written(folder / "Smith.toml", deviation_lines(microvolts_a_degree))
    return load_profile(profile_with(folder, "Smith.toml", second))


@pytest.mark.parametrize("runtime", ["cpython", pytest.param("micropython", marks=needs_unix_port)])
def test_a_board_converts_by_its_profiles_curves(tmp_path, runtime):
    profile = own_profile(tmp_path)
    with Thermometer(profile, hot=1200.0, runtime=runtime) as meter:
        emf = true_millivolts("K", 800) - true_millivolts("K", 25) + 0.0002 * 775
        meter.bench.junctions[0].millivolts = emf
        first, second = meter.readings()[:2]
    assert (first["type"], second["type"]) == (profile.channels[0].type, "M")
    assert (first["temperature"], second["temperature"]) == pytest.approx((800, 1200), abs=0.003)


@pytest.mark.parametrize("name", MORE_TYPES)
def test_every_shipped_curve_reads_and_knows_its_ends(name):
    hot = -200 if name == "AuFe" else 900
    with Thermometer(profile_of("ads1220", 0.0, name, period_ms=400), hot) as meter:
        assert meter.latest()["temperature"] == pytest.approx(hot, abs=0.01)
        for fault in ("over_range", "under_range"):
            meter.bench.inject(fault)
            assert meter.latest()["status"] == fault


def test_a_cold_junction_beyond_the_curve_is_a_status_in_readings_and_captures():
    profile = profile_of("ads1220", letter="AuFe", period_ms=400)
    assert "only from -50 to 7 °C" in profile.warnings[0]
    with Thermometer(profile, hot=-100.0, cold=6.0) as meter:
        assert meter.latest()["temperature"] == pytest.approx(-100, abs=0.01)
        meter.bench.world.cold_celsius = 8.0
        reading = meter.latest()
        assert (reading["status"], reading["cold"]) == ("cold_junction", 8)
        meter.board.write(b"STR OFF\n")
        meter.run(100)
        meter.tell("TEMP:TRAN:TC:RJUN 20;RJUN:TYPE FIX")
        recorder = Recorder(meter.board, "(@1)")
        recorder.run(400)
    assert {sample.status for sample in recorder.samples} == {"cold_junction"}


def test_commands_take_the_profiles_curves_and_no_others(tmp_path):
    profile = own_profile(tmp_path, second="aupt")
    name = profile.channels[0].type
    with Thermometer(profile) as meter:
        assert meter.ask("TEMP:TRAN:TC:TYPE? (@1:2)") == f"{name},AuPt"
        meter.tell(f"CONF:TEMP TC,AUPT,(@1);:TEMP:TRAN:TC:TYPE {name.upper()},(@2)")
        assert meter.ask("SYST:SAVE;*RST;*RCL 0;:SYST:ERR?") == NO_ERROR
        assert meter.ask("TEMP:TRAN:TC:TYPE? (@1:2)") == f"AuPt,{name}"
        meter.tell("TEMP:TRAN:TC:TYPE M")
        assert f"use one of B C E J K N R S T AuPt {name}" in meter.ask("SYST:ERR?")


def test_calibration_stays_with_its_curve_and_is_not_applied_to_an_edited_file(tmp_path):
    (flash := tmp_path / "flash").mkdir()

    def first_reading(profile):
        with Thermometer(profile, flash=flash) as meter:
            meter.run(1500)
            reading = meter.latest()
        return round(reading["temperature"], 2), reading["warnings"]

    with Thermometer(own_profile(tmp_path), flash=flash) as meter:
        assert meter.ask("CAL:PROB 300,302,(@1);:SYST:SAVE;ERR?") == NO_ERROR
        meter.bench.junctions[0].type = "K"
        assert float(meter.ask("MEAS:TEMP? TC,K,(@1)")) == pytest.approx(300, abs=0.01)
    assert first_reading(own_profile(tmp_path)) == (302, [])
    assert first_reading(own_profile(tmp_path, 0.21)) == (300, ["calibration_lost"])
    assert first_reading(own_profile(tmp_path)) == (302, [])


def test_a_saved_choice_of_a_curve_that_is_gone_leaves_a_warning(tmp_path):
    profile = own_profile(tmp_path)
    with Thermometer(profile, flash=tmp_path) as meter:
        choice = f"TEMP:TRAN:TC:TYPE {profile.channels[0].type},(@2)"
        assert meter.ask(f"{choice};:SYST:SAVE;ERR?") == NO_ERROR
    with Thermometer(own_profile(tmp_path, 0.21), flash=tmp_path) as meter:
        meter.run(1500)
        reading = meter.latest(channel=2)
    assert (reading["type"], reading["warnings"]) == ("M", ["calibration_lost"])


def test_a_board_carries_only_the_curves_that_its_profile_names(tmp_path, monkeypatch):
    monkeypatch.setattr(bundle, "compile_file", lambda source, architecture: b"")
    profile = own_profile(tmp_path)
    files = bundle.board_files(profile, "armv6m")
    tables = {path.split("/")[-1][:-4] for path in files if "/tables/" in path}
    assert tables - {"__init__", *"bcejknrst"} == {"m", profile.channels[0].type}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("max6675", None, "M"), r"channels\[1\].type: type M will not do"),
        (("mcp9600", None, "P"), r"channels\[1\].type: type P will not do"),
        (("ads1220", 25.0, "AuFe"), r"channels\[1\].cold: a fixed cold junction must be within"),
        (("ads1220", None, "KP"), r"channels\[1\].type: There is no thermocouple type 'KP'"),
        (("ads1220", None, "absent.csv"), r"channels\[1\].type: Cannot read absent.csv"),
    ],
)
def test_a_profile_that_cannot_work_is_refused(arguments, message):
    with pytest.raises(UserError, match=message):
        profile_of(*arguments)


@needs_pty
def test_doctor_needs_no_curve_file(tmp_path):
    bench = Bench(own_profile(tmp_path, second="AuFe").with_channels(period_ms=400), 300.0)
    (tmp_path / "Smith.toml").unlink()
    with start(bench) as board, on_a_port(board) as port, Link(port) as link:
        outline = link.profile().curve(bench.profile.channels[0].type)
        assert outline.inverse_span == (0, 1000)
        assert outline.seebeck_microvolts_per_celsius(500) == pytest.approx(42.83, abs=0.1)
        diagnosis = Diagnosis(link)
        assert diagnosis.probe(1) == (True, "T1 is ok. It reads 300.00 °C.")
        assert "at 25 °C, and type AuFe takes one only from -50 to 7" in diagnosis.probe(2)[1]


@needs_pty
def test_an_edited_curve_can_be_calibrated_afresh(tmp_path):
    with Thermometer(own_profile(tmp_path), flash=tmp_path) as meter:
        assert meter.ask("CAL:PROB 300,302,(@1);:SYST:SAVE;ERR?") == NO_ERROR
    old = (tmp_path / "seebeck_settings.txt").read_text()
    edited = own_profile(tmp_path, 0.21).with_channels(period_ms=400)
    (tmp_path / "Smith.toml").unlink()
    with start(Bench(edited, 300.0), flash=tmp_path) as board, on_a_port(board) as port:
        result = seebeck("calibrate", "--port", port, "--known", 301, "--steady", 0, "--yes")
    assert "sets their file aside" in result.stderr and result.returncode == 0
    saved = (tmp_path / "seebeck_settings.txt").read_text()
    assert f"CAL:PROB {edited.channels[0].type}," in saved and "301CEL" in saved
    assert (tmp_path / "seebeck_settings.txt.1").read_text() == old


def test_a_report_checks_a_curves_table_and_leaves_out_its_name(tmp_path, monkeypatch):
    profile = own_profile(tmp_path)
    name = profile.channels[0].type
    source = bundle.table_of(profile.curve(name)).module_source()
    written(tmp_path / f"{name}.py", [source])
    folders = [str(paths.FIRMWARE_PACKAGE / "tables"), str(tmp_path)]
    monkeypatch.setattr("seebeck.tables.__path__", folders)
    with Bench(profile) as bench:
        report = record(SimulatedRepl(bench), "simulated")
    assert {name: check["passed"] for name, check in report["kernel"].items()} == {
        "M": True,
        "curve1": True,
    }
    assert all(is_well for is_well, _ in findings(report))
    assert "smith" not in json.dumps(report).lower()
    held = json.loads(profile.board_json())
    assert json.loads(Profile.from_board(held).board_json()) == held
