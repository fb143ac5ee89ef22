"""Saved settings: whole after a restart, old or new after a power cut, never lost unasked."""

import contextlib
import shutil

import pytest
from littlefs import LittleFS
from littlefs.context import UserContext

from seebeck.instrument.setting import DECLARED
from seebeck.instrument.store import sealed
from seebeck.instrument.syntax import shortest_header
from seebeck_tools.simulator import on_cpython
from support.harness import DATA, Thermometer

FILE = "seebeck_settings.txt"
SAMPLE = DATA / "formats" / "settings-1.txt"
EVERY_SETTING = (
    'UNIT:TEMP F;:STR:FORM CSV;:SYST:LFR 60;:ROUT:CHAN:LAB "Öl; ""a""",(@2)',
    "TEMP:TRAN:TC:TYPE N;RJUN 32.9;RJUN:TYPE FIX;:SAMP:TIM 2.5;:FILT:MED 5;SMO 30",
    "CALC:RATE:WIND 12;:CALC:LIM:UPP 1000;LOW -40;HYST 9;LATC ON",
    "CAL:VOLT:GAIN 1.000123;OFFS -1.5UV;:CAL:RJUN:OFFS 0.9;:CAL:PROB 33,32,213,212",
)
QUERIES = [
    setting.header.replace("[", "").replace("]", "") + "? (@1:2)"
    for setting in DECLARED
    if shortest_header(setting.header) + " " in SAMPLE.read_text("utf-8")
] + ["CAL:PROB? (@1)"]


def everything(meter):
    return [meter.ask(query) for query in QUERIES]


def test_every_setting_comes_back_and_format_1_is_as_released(tmp_path):
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        defaults = everything(meter)
        for line in EVERY_SETTING:
            meter.tell(line)
        chosen = everything(meter)
        assert all(new != old for new, old in zip(chosen, defaults, strict=True))
        assert not (tmp_path / FILE).exists()
        assert meter.ask("SYST:SAVE;ERR?") == '+0,"No error"'
        assert meter.ask("*RST;CAL:CLE;*RCL 0;*OPC?") == "1"
        assert everything(meter) == chosen
    assert (tmp_path / FILE).read_bytes() == SAMPLE.read_bytes()
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        assert meter.run(500)[1].startswith("0,1,T1,N,")
        assert everything(meter) == chosen


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: data.replace(b"1.000123", b"1.000128"), "is damaged"),
        (lambda data: data[:-20], "is damaged"),
        (lambda data: b"", "is damaged"),
        (lambda data: b"\xff" * 20_000, "is damaged"),
        (lambda data: data.replace(b"settings 1", b"settings 2"), "is from a newer release"),
    ],
)
def test_a_bad_file_is_reported_and_kept(tmp_path, damage, words):
    bad = damage(SAMPLE.read_bytes())
    (tmp_path / FILE).write_bytes(bad)
    (tmp_path / f"{FILE}.1").write_bytes(b"an earlier one")
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        notice, reading = meter.run(500)[:2]
        assert notice.startswith(f"# {FILE} {words}")
        assert '"temperature":300.000' in reading and '["calibration_lost"]' in reading
        assert meter.ask("SYST:ERR?").startswith("-313,")
        assert meter.ask("*RST;READ?;FETC:WARN?").endswith(';"calibration_lost"')
        for save in ("SYST:SAVE", "*SAV 0"):
            meter.tell(save)
            assert meter.ask("SYST:ERR?").startswith("-221,")
        assert (tmp_path / FILE).read_bytes() == bad
        assert meter.ask("SYST:SAVE FORCE;:READ?;FETC:WARN?").endswith(';""')
        assert (tmp_path / f"{FILE}.2").read_bytes() == bad
        assert meter.ask("SYST:SAVE;*RCL;ERR?") == '+0,"No error"'


def test_a_saved_line_is_held_to_the_consoles_length_and_the_others_load(tmp_path):
    (tmp_path / FILE).write_bytes(sealed(["SAMP:TIM " + "1" * 6000, "UNIT:TEMP F"]))
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        assert "at most 256 bytes" in meter.run(500)[0]
        assert meter.ask("UNIT:TEMP?") == "F"


def test_calibration_of_one_chip_is_not_applied_to_another(tmp_path):
    shutil.copy(SAMPLE, tmp_path / FILE)
    with Thermometer("pico-ads1118", flash=tmp_path) as meter:
        assert any("no longer uses that chip" in line for line in meter.run(10))
        answer = meter.ask("CAL:VOLT:GAIN?;:CAL:PROB?;:FETC:WARN?")
        assert answer.startswith("+1.00000000E+00;N,") and answer.endswith('"calibration_lost"')


def test_a_full_flash_is_an_error_and_keeps_the_old_file(tmp_path, monkeypatch):
    shutil.copy(SAMPLE, tmp_path / FILE)
    (tmp_path / f"{FILE}.new").mkdir()
    with Thermometer("pico-ads1220", flash=tmp_path) as meter:
        meter.run(10)
        meter.tell("*SAV")
        assert meter.ask("SYST:ERR?").startswith("-250,")
    assert (tmp_path / FILE).read_bytes() == SAMPLE.read_bytes()


class RecordingFlash(UserContext):
    """Keeps what a power cut would leave just before, and half-way through, every write."""

    cuts = None

    def prog(self, cfg, block, off, data):
        self._record(block * cfg.block_size + off, bytes(data))
        return super().prog(cfg, block, off, data)

    def erase(self, cfg, block):
        self._record(block * cfg.block_size, b"\xff" * cfg.block_size)
        return super().erase(cfg, block)

    def _record(self, start, data):
        for length in (0, len(data) // 2) if self.cuts is not None else ():
            self.cuts.append(bytearray(self.buffer))
            self.cuts[-1][start : start + length] = data[:length]


def test_a_power_cut_at_every_write_of_a_real_littlefs_leaves_the_old_or_the_new(monkeypatch):
    @contextlib.contextmanager
    def booted(flash):
        sizes = {"block_size": 4096, "block_count": 16, "prog_size": 256, "read_size": 32}
        disk = LittleFS(flash, **sizes)
        monkeypatch.setattr(on_cpython, "Folder", lambda path: disk)
        with Thermometer("pico-ads1220") as meter:
            with disk.open("seebeck_board.json", "w") as file:
                file.write(meter.bench.profile.board_json())
            meter.run(10)
            yield meter

    flash = RecordingFlash(16 * 4096)
    with booted(flash) as meter:
        for line in (*EVERY_SETTING, "FILT:MED 3;*SAV"):
            meter.tell(line)
        flash.cuts = []
        meter.tell("FILT:MED 7;*SAV")
    outcomes = []
    for image in (*flash.cuts, flash.buffer):
        with booted(UserContext(buffer=bytearray(image))) as meter:
            outcomes.append(meter.ask("FILT:MED?;SMO?;:SYST:ERR:COUN?"))
    assert len(outcomes) > 8
    assert set(outcomes) == {"3;30;0", "7;30;0"}
    assert outcomes == sorted(outcomes)
