"""What the board's log keeps, as a download gives it back."""

import random
import shutil
from datetime import datetime

import pytest

from seebeck import reading
from seebeck.instrument.outputs.log import layout, reader
from seebeck.instrument.outputs.log.interval import MOST_ENTRY_BYTES, Interval
from seebeck.instrument.sampling import alarm
from seebeck_tools.deploy.bundle import sources_for
from seebeck_tools.errors import UserError
from seebeck_tools.measure.capture import Recorder
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator.hardware import TICKS_PERIOD
from support.board_log import download, logging_profile, until_a_power_cut
from support.emulated import needs_unix_port
from support.harness import DATA, Thermometer

NOON_S = 1_797_768_000  # 2026-12-20T12:00Z
SAMPLE = DATA / "formats" / "board-log-1"


@pytest.fixture
def flash(tmp_path):
    (tmp_path / "flash").mkdir()
    return tmp_path / "flash"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "firing.csv"


def cells(rows, *columns, channel="1"):
    return [tuple(row[c] for c in columns) for row in rows if row["channel"] == channel]


def gaps(rows):
    return [row["status"] for row in rows if not row["channel"]]


def seconds_past_noon(row):
    return datetime.fromisoformat(row["time"]).timestamp() - NOON_S


@pytest.mark.parametrize("runtime", ["cpython", pytest.param("micropython", marks=needs_unix_port)])
def test_an_interval_keeps_a_peak_a_fault_and_an_alarm_that_lasted_a_second(runtime, path):
    def kiln(seconds):
        return {13: 400.0, 16: -100.0}.get(int(seconds), 300.0)

    with Thermometer(logging_profile(), hot=kiln, runtime=runtime) as meter:
        meter.tell("CALC:LIM:UPP 350")
        meter.run(23_800)
        mend = meter.bench.inject("open")
        meter.run(1000)
        mend()
        meter.run(14_900)
        meter.bench.inject("open")
        meter.run(10_500)
        rows = download(meter, path)
    assert cells(
        rows, "board_ms", "status", "alarm", "temperature", "mean", "lowest", "highest"
    ) == [
        ("0", "ok", "none", "300.000", "300.000", "300.000", "300.000"),
        ("10000", "ok", "high", "270.000", "270.000", "-100.000", "400.000"),
        ("20000", "open", "fault", "", "300.000", "300.000", "300.000"),
        ("30000", "ok", "none", "300.000", "300.000", "300.000", "300.000"),
        ("40000", "open", "fault", "", "", "", ""),
    ]
    assert set(cells(rows, "name", "type", "unit", "cold", channel="2")) == {
        ("T2", "K", "C", "25.000")
    }


def test_the_log_has_a_place_for_every_status_and_alarm():
    def names(module):
        return {
            value for key, value in vars(module).items() if key.isupper() and type(value) is str
        }

    assert names(reading) - {reading.STARTING} == set(layout.STATUSES)
    assert names(alarm) == set(layout.ALARMS)


def test_any_readings_come_back_to_a_hundredth_of_a_degree():
    chance, interval, one = random.Random(1), Interval(), reading.Reading()
    header = layout.framed(
        b'{"format":1,"run":1,"every_s":1,"period_ms":1,"clock_ms":null,'
        b'"channels":[["T","C"]],"base":[[0,0,0]]}',
        True,
    )
    body, buffer, expected = b"\0", bytearray(MOST_ENTRY_BYTES), []
    one.status, one.warning_bits = "ok", 7
    for count in [1, 2, 3, 10] * 100 + [36_000]:
        centre, spread = chance.randint(-270_000, 2_315_000), 10 ** chance.randint(0, 7)
        drawn = (centre + chance.randint(-spread, spread) for _ in range(count))
        values = [min(max(value, -270_000), 2_315_000) for value in drawn]
        one.cold_millicelsius = chance.randint(-55_000, 150_000)
        for one.millicelsius in values:
            interval.add(one, "none")
        body += buffer[: interval.close_into(buffer, 0)]
        expected.append((sum(values) / count, min(values), max(values), one.cold_millicelsius))
    entries = reader.entries_in(header + layout.framed(body, False))
    for entry, (*hot, cold) in zip(entries, expected, strict=True):
        assert [entry.mean, entry.lowest, entry.highest] == pytest.approx(hot, abs=5)
        assert (entry.cold, entry.warning_bits) == (pytest.approx(cold, abs=50), 7)


def test_a_run_is_dated_afterwards_if_its_clock_is_ever_set_and_never_otherwise(flash, path):
    with until_a_power_cut(logging_profile(), flash) as meter:
        meter.run(135_000)
        meter.tell("SYST:DATE 2026,12,20;TIME 13,00,00")  # in a zone that nobody has named
        assert meter.ask("LOG:CLOC?") == "+9.91000000E+37"
    with until_a_power_cut(logging_profile(), flash) as meter:
        meter.run(125_000)
        meter.tell(f"LOG:CLOC {NOON_S}")  # and the plug is pulled at once
    with Thermometer(logging_profile(), flash=flash) as meter:
        meter.run(15_000)
        rows = download(meter, path)
    assert gaps(rows) == ["restarted"] * 2
    runs = sorted({int(row["run"]) for row in rows})
    first, second, third = ([r for r in rows if r["run"] == str(run)] for run in runs)
    assert cells(first, "time", "board_ms") == [("", str(10_000 * n)) for n in range(12)]
    dated = [seconds_past_noon(row) for row in second if row["channel"] == "1"]
    assert dated == pytest.approx(list(range(-125, -5, 10)), abs=0.05)
    assert cells(third, "time", "board_ms") == [("", "0")]


def test_a_clock_that_has_drifted_is_put_right_from_then_on(path):
    with Thermometer(logging_profile(60)) as meter:
        meter.tell(f"LOG:CLOC {NOON_S}")
        meter.run(130_000)
        meter.tell(f"LOG:CLOC {NOON_S + 135}")
        assert float(meter.ask("LOG:CLOC?")) == pytest.approx(NOON_S + 135, abs=0.1)
        meter.tell("LOG:CLOC 0")
        assert meter.ask("SYST:ERR?").startswith("-222,")
        meter.run(60_000)
        dated = [seconds_past_noon(row) for row in download(meter, path)[::2]]
    assert dated == pytest.approx([0, 60, 125], abs=0.1)


def test_downloads_in_pieces_add_up_to_one_and_fetch_no_more_than_they_need(flash, path, tmp_path):
    with Thermometer(logging_profile(1), hot=lambda s: 20 + s, flash=flash) as meter:
        meter.bench.hardware.first_ticks_ms = TICKS_PERIOD - 100_000
        for ms in (500, 3000, 0, 61_000, 700_000, 1500):
            meter.run(ms)
            download(meter, path)
        asked, ask = [], meter.ask
        meter.ask = lambda query: asked.append(query) or ask(query)
        pieces = download(meter, path)
        assert asked == ["LOG:SEGM?", "LOG:DATA? 2"]
        assert download(meter, tmp_path / "whole.csv") == pieces
        assert meter.ask("SAMP:MISS? (@1,2)") == "0,0"
    assert [row["board_ms"] for row in pieces] == [str(n // 2 * 1000) for n in range(2 * 766)]
    assert [float(t) for (t,) in cells(pieces, "temperature")] == pytest.approx(
        [20 + n for n in range(766)], abs=0.2
    )


def test_a_download_that_was_cut_off_at_any_byte_is_finished_by_the_next(path):
    with Thermometer(logging_profile()) as meter:
        meter.tell('ROUT:CHAN:LAB "=a,b",(@1:2)')
        meter.run(31_000)
        download(meter, path)
        whole = path.read_bytes()
        header, *lines = whole.splitlines()
        assert b'"\'=a,b"' in lines[0]
        for length in range(len(header), len(whole), 3):
            path.write_bytes(whole[:length])
            download(meter, path)
            after = path.read_bytes().splitlines()
            assert [line for line in after if line in lines] == lines


def test_ctrl_c_as_at_a_flash_loses_no_finished_interval(flash, path):
    with Thermometer(logging_profile(), flash=flash) as meter:
        meter.run(35_000)
        meter.board.write(b"\x03")
        meter.run(100)
    with Thermometer(logging_profile(), flash=flash) as meter:
        assert cells(download(meter, path), "board_ms") == [("0",), ("10000",), ("20000",)]


def test_a_capture_is_a_gap_and_what_came_before_it_is_written_first(flash, path):
    with Thermometer(logging_profile(1), flash=flash) as meter:
        meter.run(3500)
        Recorder(meter.board, "20,(@1)").run(4000)
        assert (flash / "seebeck_log" / "00000001").exists()
        meter.board.write(b"*CLS\n")
        meter.run(3000)
        rows = download(meter, path)
    assert gaps(rows) == ["missing"]
    assert [int(ms) // 1000 for (ms,) in cells(rows, "board_ms")] == [0, 1, 2, 3, 7, 8, 9]


def test_entries_keep_the_name_and_type_that_they_were_taken_under(path):
    with Thermometer(logging_profile()) as meter:
        meter.run(20_020)
        meter.tell('ROUT:CHAN:LAB "Öl";:TEMP:TRAN:TC:TYPE N')
        meter.run(20_000)
        rows = download(meter, path, unit="F")
    assert cells(rows, "name", "type") == [("T1", "K")] * 2 + [("Öl", "N")] * 2
    assert cells(rows, "temperature", "unit", "cold")[0] == ("572.000", "F", "77.000")


def test_a_period_longer_than_the_interval_leaves_no_empty_rows_and_no_gaps(path):
    with Thermometer(logging_profile(10, period_ms=25_000)) as meter:
        meter.run(240_000)
        rows = download(meter, path)
    assert gaps(rows) == []
    assert cells(rows, "board_ms") == [(str(25 * n // 10 * 10_000),) for n in range(10)]


def test_eight_wild_probes_every_second_lose_nothing(path):
    chance = random.Random(0)
    profile = logging_profile(1, "pico-mixed8")
    with Thermometer(profile, hot=lambda s: chance.uniform(30, 1000)) as meter:
        meter.run(130_500)
        rows = download(meter, path)
        assert meter.ask("SYST:ERR?") == '+0,"No error"'
    assert cells(rows, "board_ms") == [(str(1000 * n),) for n in range(130)]


def test_damage_costs_the_rest_of_its_segment_and_gives_no_wrong_entry(flash, path, tmp_path):
    with Thermometer(logging_profile(1), hot=lambda s: 20 + s, flash=flash) as meter:
        meter.run(800_500)
        whole = download(meter, tmp_path / "whole.csv")
        segment = flash / "seebeck_log" / "00000001"
        content = bytearray(segment.read_bytes())
        content[2000] ^= 1
        segment.write_bytes(content)
        rows = download(meter, path)
    assert gaps(rows) == ["missing"]
    kept = [row for row in rows if row["channel"]]
    assert kept == [row for row in whole if row in kept]
    assert kept[0] == whole[0] and kept[-1] == whole[-1]


@pytest.mark.parametrize("rubbish", [b"", b"\0" * 50, b"\xff" * 50, b"\x81"])
def test_recording_goes_on_after_rubbish(rubbish, flash, path):
    (flash / "seebeck_log").mkdir()
    for name in ("00000007", "notes.txt"):
        (flash / "seebeck_log" / name).write_bytes(rubbish)
    with Thermometer(logging_profile(), flash=flash) as meter:
        meter.run(61_000)
        assert len(download(meter, path)) == 12


def test_format_1_reads_as_released_and_is_added_to(flash, path):
    shutil.copytree(SAMPLE, flash / "seebeck_log")
    with Thermometer(logging_profile(), flash=flash) as meter:
        meter.run(11_000)
        rows = download(meter, path)
    assert cells(rows, "run", "name", "status", "alarm", "mean", "lowest", "highest") == [
        ("41", "Kiln", "ok", "none", "100.000", "100.000", "100.000"),
        ("41", "Kiln", "ok", "high", "110.000", "100.000", "200.000"),
        ("41", "Kiln", "open", "fault", "", "", ""),
        ("42", "T1", "ok", "none", "300.000", "300.000", "300.000"),
    ]
    assert seconds_past_noon(rows[0]) == pytest.approx(0, abs=0.05)


def test_a_newer_format_is_refused_and_left_alone(flash, path):
    (flash / "seebeck_log").mkdir()
    (flash / "seebeck_log" / "00000001").write_bytes(newer := layout.framed(b'{"format":2}', True))
    with Thermometer(logging_profile(), flash=flash) as meter:
        meter.run(130_000)
        assert "newer release" in meter.ask("SYST:ERR?")
        with pytest.raises(UserError, match="newer release"):
            download(meter, path)
    assert [each.read_bytes() for each in (flash / "seebeck_log").iterdir()] == [newer]
    assert not path.exists()


def test_a_board_with_no_log_carries_none_of_it(meter):
    assert not [name for name in sources_for(load_profile("pico-ads1220")) if "/log" in name]
    assert "instrument/outputs/log/reader.py" in sources_for(logging_profile())
    meter.tell("LOG:STAT?")
    assert meter.ask("SYST:ERR?").startswith("-113,")


@pytest.mark.parametrize("every_s", [0, 3601, 2.5, "10"])
def test_an_interval_that_will_not_do_is_refused(every_s):
    with pytest.raises(UserError, match=r"log.every_s: .* from 1 to 3600"):
        logging_profile(every_s)
