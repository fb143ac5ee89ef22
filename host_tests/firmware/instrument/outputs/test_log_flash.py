"""The log on real littlefs: power cuts, a full or failing flash, stalls, room and wear."""

import contextlib

import pytest

from campaigns.log_wear import RATED_ERASES, wear
from seebeck.instrument.outputs.log import segments
from seebeck.instrument.store import MOST_FILE_BYTES
from seebeck_tools.simulator import on_cpython
from support.board_log import BLOCK_BYTES, Disk, FlashChip, download, entries_on, logging_profile
from support.harness import Thermometer

SMALL = 24  # blocks, which leave the log room for four segments
IO_ERROR, CORRUPT = -5, -84  # littlefs's numbers


@pytest.fixture
def booted(monkeypatch):
    @contextlib.contextmanager
    def boot(disk, profile=None, **options):
        monkeypatch.setattr(on_cpython, "Folder", lambda path: disk)
        with Thermometer(profile or logging_profile(), **options) as meter:
            disk.put("seebeck_board.json", meter.bench.profile.board_json().encode())
            yield meter

    return boot


def facts(entries):
    return [(e.header.run, e.board_ms, e.channel, e.mean, e.lowest, e.highest) for e in entries]


def test_a_power_cut_at_every_write_loses_at_most_the_last_minute(booted, monkeypatch):
    # Small segments, so that tails join and the oldest is dropped, time and again.
    monkeypatch.setattr(segments, "SEGMENT_BYTES", 600)
    monkeypatch.setattr(segments, "_MOST_TAIL_BYTES", 200)
    monkeypatch.setattr(segments, "_MOST_SEGMENTS", 2)
    chip, cuts, written = FlashChip(SMALL), [], {0: []}
    disk = Disk(chip)

    def cut_before_and_half_way(start, data):
        for length in (0, len(data) // 2):
            image = bytearray(chip.buffer)
            image[start : start + length] = data[:length]
            cuts.append((int(meter.bench.world.now_us // 1000), image))

    with booted(disk, logging_profile(5), hot=lambda s: 20 + s / 10) as meter:
        chip.before_change = cut_before_and_half_way
        meter.run(1000)
        for minute in range(1, 23):
            meter.run(60_000)
            written[minute] = facts(entries_on(disk))
    assert written[22][0][1] > written[16][0][1] > 0 and len(cuts) > 120
    for now_ms, image in cuts:
        disk, minute = Disk(FlashChip(image=image)), now_ms // 60_000
        left = facts(entries_on(disk))
        before, after = written.get(minute - 1, []), written[minute]
        assert left in (before, after, [each for each in before if each in after])
        assert (left[-1][1] + 5000 if left else 0) >= now_ms - 60_010
        with booted(disk, logging_profile(5, period_ms=2500)) as meter:
            meter.run(5500)
            assert meter.ask("LOG:SEGM?;STAT?").endswith(";ok")
        *old, new_1, new_2 = facts(entries_on(disk))
        assert new_1[1:3] == (0, 1) and new_2[0] not in {each[0] for each in left}
        assert old == left[len(left) - len(old) :] and bool(old) == bool(left)


def test_a_full_log_drops_its_oldest_and_leaves_room_for_the_largest_save(booted, tmp_path):
    disk = Disk(FlashChip(SMALL))
    with booted(disk, logging_profile(1, "pico-mixed8"), hot=lambda s: 20 + s) as meter:
        meter.run(61_000)
        download(meter, tmp_path / "log.csv")
        for _ in range(10):
            meter.run(60_000)
            assert disk.statvfs(".")[4] * BLOCK_BYTES >= segments.RESERVED_BYTES
        rows = download(meter, tmp_path / "log.csv")
        assert meter.ask("SYST:SAVE;ERR?") == '+0,"No error"'
    assert [row["status"] for row in rows if not row["channel"]] == ["missing"]
    assert rows[-1]["board_ms"] == "660000"
    for name in ("seebeck_settings.txt", "seebeck_settings.txt.1", "seebeck_settings.txt.new"):
        disk.put(name, bytes(MOST_FILE_BYTES))


def test_other_files_that_fill_the_flash_are_reported_and_cost_no_old_entries(booted):
    disk = Disk(FlashChip(SMALL))
    with booted(disk, logging_profile(1)) as meter:
        meter.run(800_000)
    old = facts(entries_on(disk))
    disk.put("photo.jpg", bytes(12 * BLOCK_BYTES))
    with booted(disk) as meter:
        meter.run(190_000)
        assert meter.ask("LOG:STAT?;:SYST:ERR:COUN?") == "full;1"
        assert meter.ask("SYST:ERR?").startswith('-250,"Mass storage error;the log has stopped')
        assert facts(entries_on(disk)) == old
        disk.remove("photo.jpg")
        meter.run(60_000)
        assert meter.ask("LOG:STAT?") == "ok"
    assert [each[1] for each in facts(entries_on(disk))[len(old) :: 2]] == [
        10_000 * n for n in range(18, 25)
    ]


@pytest.mark.parametrize("error", [IO_ERROR, CORRUPT])
def test_a_failing_flash_is_reported_once_and_costs_no_reading_or_alarm(booted, error, tmp_path):
    disk = Disk(FlashChip(SMALL))
    with booted(disk, hot=lambda s: 100 + s) as meter:
        meter.board.write(b"CALC:LIM:UPP 300;:STR ON\n")
        meter.run(61_000)
        disk.chip.before_change = lambda start, data: error
        lines = meter.run(180_000)
        assert meter.bench.pin_levels[15] == 1
        disk.chip.before_change = lambda start, data: None
        meter.run(60_000)
        meter.tell("STR OFF")
        rows = download(meter, tmp_path / "log.csv")
    (notice,) = [line for line in lines if line.startswith("#")]
    assert "the log has stopped" in notice
    assert sum('"status":"ok"' in line for line in lines) == 360
    assert [row["status"] for row in rows] == ["ok"] * 12 + ["missing"] + ["ok"] * 12
    assert float(rows[-2]["mean"]) == pytest.approx(100 + 294.5, abs=0.2)


@pytest.mark.parametrize("board", ["pico-ads1220", "pico-mixed8", "pico-mcp3424", "pico-max6675"])
@pytest.mark.parametrize("erase_ms", [45, 400])
def test_the_stall_of_an_erase_makes_no_false_fault(booted, board, erase_ms):
    disk = Disk(FlashChip(SMALL))
    with booted(disk, logging_profile(1, board)) as meter:
        meter.run(1000)
        world = meter.bench.world

        def stall(start, data):
            is_erase = len(data) == BLOCK_BYTES
            world.advance(1000 * (erase_ms if is_erase else 3 * len(data) / 256))

        disk.chip.erases.clear()
        disk.chip.before_change = stall
        meter.run(480_000 // min(3, len(meter.bench.junctions)))
        missed = meter.ask("SAMP:MISS?")
    assert disk.chip.erases.total() >= 2
    assert {(e.status, e.alarm) for e in entries_on(disk)} == {("ok", "none")}
    assert missed == "0" or erase_ms == 400


@pytest.mark.slow
def test_a_pico_w_holds_three_days_and_lasts_ten_years():
    outcome = wear(days=60)
    assert outcome.days_held >= 3
    assert outcome.free_bytes >= segments.RESERVED_BYTES
    assert outcome.most_erases_in_ten_years < RATED_ERASES
