"""The recorder under CPython, on every driver, and what a replay does and does not let pass."""

import json
import re
from dataclasses import replace

import pytest

from seebeck.chips.base import COLD
from seebeck_tools.errors import UserError
from seebeck_tools.facts import chip_names
from seebeck_tools.profiles import load_profile
from seebeck_tools.report.findings import findings
from seebeck_tools.report.recording import READINGS, as_running, record
from seebeck_tools.report.replay import Departure, replay
from seebeck_tools.report.stored import MOST_BYTES, as_bytes, read_report
from seebeck_tools.simulator import Bench
from seebeck_tools.simulator.hardware import TICKS_PERIOD
from support.harness import profile_of
from support.reports import SimulatedRepl, report_of
from support.rigs import RIGS, faults_of


def jobs_of(report):
    return [job for chip in report["chips"] for job in chip["jobs"]]


def faults_in(report):
    return [words for is_well, words in findings(report) if not is_well]


def stored(report, folder):
    (folder / "report.json").write_bytes(as_bytes(report))
    return read_report(folder / "report.json")


def test_the_rigs_have_every_driver():
    models = {chip.model for rig in RIGS.values() for chip in rig().chips.values()}
    assert sorted(models) == chip_names()


@pytest.mark.parametrize("rig", RIGS)
def test_healthy_chips_are_recorded_and_replayed(rig, tmp_path):
    bench = Bench(RIGS[rig](), hot_celsius=300.0)
    bench.hardware.first_ticks_ms = TICKS_PERIOD - 150
    report = stored(report_of(bench), tmp_path)
    assert faults_in(report) == []
    assert replay(report) == len(jobs_of(report)) >= READINGS * len(bench.profile.chips)
    for job in jobs_of(report):
        at_us, took_us, *_ = job["exchanges"][-1]
        assert 0 <= at_us <= at_us + took_us <= job["took_us"]
        if job["source"] == COLD:
            assert job["reading"]["cold_millicelsius"] == pytest.approx(25_000, abs=1000)


@pytest.mark.parametrize("rig", RIGS)
def test_faulty_chips_are_recorded_and_replayed(rig, tmp_path):
    profile, statuses = RIGS[rig](), set()
    for fault, chip in faults_of(profile):
        bench = Bench(profile, hot_celsius=300.0)
        bench.inject(fault, chip=chip)
        report = stored(report_of(bench), tmp_path)
        assert report["failures"] == []
        assert replay(report) >= READINGS * len(profile.chips)
        statuses |= {job["reading"]["status"] for job in jobs_of(report)}
    assert "no_device" in statuses


def test_an_exchange_has_its_bytes_and_its_time_on_the_wire():
    bench = Bench("pico-max31855", hot_celsius=25.0)
    (hertz,) = (bus.frequency_hz for bus in bench.profile.buses.values())
    _, took_us, *rest = jobs_of(report_of(bench))[0]["exchanges"][2]
    assert rest == ["spi.readinto", [4], "01901900"]  # 25 °C twice, as in the data sheet's tables
    assert took_us == pytest.approx(32e6 / hertz, abs=1)


def test_a_bus_error_keeps_its_number():
    bench = Bench(profile_of("mcp9600"))
    bench.inject("no_device")
    failed, recovery = jobs_of(report_of(bench))[0]["exchanges"]
    assert (failed[4], recovery[2]) == ({"errno": 5}, "bus.recover")


def test_the_types_and_mains_filter_in_use_are_the_ones_recorded():
    report = report_of(Bench(as_running(profile_of("max31856"), ["J"], 60)))
    assert (list(report["kernel"]), replay(report)) == (["J"], 2 * READINGS)
    report["chips"][0]["mains_hz"] = 50
    with pytest.raises(Departure):
        replay(report)


def test_a_replay_keeps_the_boards_time():
    """The ADS1220 measures its offset again after ten seconds."""

    class SlowRepl(SimulatedRepl):
        def exec(self, source):
            bench.world.advance(4e6)
            return super().exec(source)

    with Bench("pico-ads1220") as bench:
        report = record(SlowRepl(bench), "simulated")
    assert replay(report) == 3 * READINGS
    for job in jobs_of(report):
        job["ticks_ms"] = 0
    with pytest.raises(Departure, match=r"job 2 .* does spi.write"):
        replay(report)


@pytest.mark.parametrize(
    ("name", "changed", "words"),
    [
        (
            "ads1220._RESET",
            b"\x07",
            r'exchange 3: the driver does spi.write\("07"\), and the report has spi.write\("06"\)',
        ),
        ("adc.scale", lambda code, step: 7, r"after the same exchanges: nanovolts is 7, and in"),
        (
            "ads1220.ADS1220._resume",
            lambda *_: "ok",
            r"exchange \d+: the driver ends the job as ok",
        ),
        ("ads1220.ADS1220._conclude", lambda *_: 1, r"exchange \d+: the driver does "),
        ("adc.scale", None, "after the same exchanges: .* is None, and in the report"),
    ],
)
def test_a_changed_driver_fails_and_says_where(monkeypatch, name, changed, words):
    report = report_of(Bench("pico-ads1220", hot_celsius=300.0))
    monkeypatch.setattr(f"seebeck.chips.{name}", changed)
    with pytest.raises(Departure, match=r"^Chip 1 \(ADS1220\), job 1 \(input 0\), " + words):
        replay(report)
    assert "driver and this computer's differ" in faults_in(report)[0]


def test_a_driver_that_goes_on_past_the_report_fails():
    report = report_of(Bench("pico-max31855"))
    jobs_of(report)[1]["exchanges"].pop()
    with pytest.raises(Departure, match=r"job 2 .* cs.value\(1\), and the report has no more"):
        replay(report)


def test_a_driver_that_raises_costs_no_other_chip_its_record(monkeypatch):
    monkeypatch.setattr("seebeck.chips.adc.scale", None)
    report = report_of(Bench(RIGS["ads1220+ds18b20"]()))
    assert [len(chip["jobs"]) for chip in report["chips"]] == [1, READINGS]
    assert "raised TypeError" in "".join(faults_in(report))


def test_a_kernel_that_fails_its_check_is_reported_with_the_chips(monkeypatch):
    with Bench("pico-mixed8") as bench:
        monkeypatch.setattr("seebeck.kernel.converter", lambda *_: lambda *_: 300_000)
        report = record(SimulatedRepl(bench), "simulated")
        assert bench.pin_levels[15] == 1
    check = report["kernel"]["K"]
    assert (check["passed"], check["millicelsius"]) == (False, 300_000)
    assert "known value wrongly" in faults_in(report)[0]
    assert len(report["chips"]) == 7
    assert replay(report) == len(jobs_of(report))


@pytest.mark.parametrize("board_file", ['{"name": "Secret', "[]", '{"format": 2}', '{"format": 1}'])
def test_a_damaged_profile_leaves_the_versions_and_the_kernel(board_file):
    with Bench("pico-ads1220") as bench:
        report = record(SimulatedRepl(bench, board_file), "simulated")
    assert report["failures"] == ["Reading the profile: it is damaged, or too new"]
    assert report["kernel"]["K"]["passed"]
    assert report["versions"]["board"]["seebeck"] == report["versions"]["host"]["seebeck"]


def test_a_board_that_dies_in_the_kernel_leaves_what_came_before():
    class DyingRepl(SimulatedRepl):
        def eval(self, expression):
            if expression.startswith("check_kernel"):
                raise OSError("/dev/secret has gone")
            return super().eval(expression)

    with Bench("pico-ads1220") as bench:
        report = record(DyingRepl(bench), "simulated")
    assert report["failures"] == ["Checking the kernel on type K: the board stopped answering"]
    assert replay(report) == 3 * READINGS


def test_nothing_that_the_user_named_is_in_it():
    plain = load_profile("pico-mixed8")
    rows = [
        replace(
            row, name="Secret", chip=f"secret_{row.chip}", cold=row.cold and f"secret_{row.cold}"
        )
        for row in plain.channels
    ]
    chips = {f"secret_{name}": chip for name, chip in plain.chips.items()}
    named = replace(plain, name="Secret", description="Secret", chips=chips, channels=tuple(rows))
    content = as_bytes(report_of(Bench(named)))
    assert content == as_bytes(report_of(Bench(plain)))
    assert b"secret" not in content.lower()


def test_no_driver_asks_a_chip_for_its_serial_number():
    """A DS18B20's takes a ROM command other than Skip, and a TMP117's is in its EEPROM."""
    chips = {chip["model"]: chip for chip in report_of(Bench("pico-mixed8"))["chips"]}
    rows = [row for job in chips["ds18b20"]["jobs"] for row in job["exchanges"]]
    assert {rows[at + 1][3][0] for at, row in enumerate(rows) if "reset" in row[2]} == {0xCC}
    rows = [row for job in chips["tmp117"]["jobs"] for row in job["exchanges"]]
    registers = {row[3][1] for row in rows if "readfrom" in row[2]}
    assert registers and registers.isdisjoint({0x05, 0x06, 0x08})


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text.replace('"seebeck_report": 1', '"seebeck_report": 2'), "format 2.*Upgr"),
        (lambda text: text[: len(text) // 2], "is damaged"),
        (lambda text: text.replace("01901900", "01901910", 1), "is damaged"),
        (lambda text: re.sub(r' "crc32.*\n', "", text), "is damaged"),
        (lambda text: as_bytes(json.loads('{"chips": [1]}')).decode(), "is damaged"),
        (lambda text: "[" * 100_000, "is damaged"),
        (lambda text: "[1]", "is no report"),
        (lambda text: "", "is no report"),
        (lambda text: text + " " * MOST_BYTES, "is over 2000000"),
    ],
)
def test_a_newer_or_damaged_file_is_refused(tmp_path, spoil, words):
    path = tmp_path / "report.json"
    path.write_text(spoil(as_bytes(report_of(Bench("pico-max31855"))).decode()))
    with pytest.raises(UserError, match=words):
        read_report(path)


def test_a_file_that_an_editor_has_laid_out_again_is_the_same_report(tmp_path):
    path, report = tmp_path / "report.json", report_of(Bench("pico-max31855"))
    text = json.dumps(json.loads(as_bytes(report)), indent=4, sort_keys=True)
    path.write_text(text, "utf-16", newline="\r\n")
    assert read_report(path) == report
