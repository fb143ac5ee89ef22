"""The rules of the log's writer, one at a time, with no more of a board than each needs."""

import errno
import random
from unittest import mock

import pytest

from seebeck.instrument import heap
from seebeck.instrument.outputs.log import layout, reader, segments
from seebeck.instrument.outputs.log.interval import MOST_ENTRY_BYTES, Interval
from seebeck.instrument.outputs.log.journal import Journal
from seebeck.reading import Reading
from support.board_log import BLOCK_BYTES, Disk, FlashChip, logging_profile
from support.harness import Thermometer

A_THIRD = bytes(1300)  # of a segment


@pytest.fixture
def disk():
    disk = Disk(FlashChip(40))
    with disk.as_the_boards():
        yield disk


def journal_after(*frames):
    journal = Journal(lambda code, detail: None)
    journal.prepare()
    for frame in frames:
        journal.write({}, frame)
    return journal


def with_free_blocks(disk, count):
    disk.statvfs = lambda name: (BLOCK_BYTES, BLOCK_BYTES, 40, count, count)


def stored(meter):
    paths = sorted((meter.board.flash / segments.FOLDER).iterdir())
    return b"".join(path.read_bytes() for path in paths)


def test_an_entry_has_the_bytes_that_the_docs_describe():
    reading, interval, buffer = Reading(), Interval(), bytearray(MOST_ENTRY_BYTES)
    reading.status, reading.cold_millicelsius, reading.warning_bits = "ok", -100, 0b101
    for reading.millicelsius in (1000, 1270):
        interval.add(reading, "high")
    # +114, twice 14 and one, twice 13 and one, the state 0xBD0, and -1.
    assert buffer[: interval.close_into(buffer, 0)].hex(" ") == "e4 01 1d 1b d0 17 01"


def test_segments_are_numbered_in_turn_and_a_closed_one_has_no_tail(disk):
    journal = journal_after(*[A_THIRD, b"short"] * 7)
    *closed, last, tail = sorted(disk.listdir(segments.FOLDER))
    assert (closed, last, tail[:9]) == (["00000001", "00000002"], "00000003", "00000003+")
    assert journal.newest == 3


def test_no_tail_outgrows_the_folders_journal_and_no_segment_its_block(disk):
    journal = journal_after()
    for _ in range(50):
        journal.write({}, bytes(150))
        sizes = {
            name: disk.stat(f"{segments.FOLDER}/{name}")[6]
            for name in disk.listdir(segments.FOLDER)
        }
        assert all(size <= (512 if "+" in name else 4096) for name, size in sizes.items())
        assert max(len(segments.Segment(number)) for number in segments.numbers()) <= 4096


def test_other_files_in_the_folder_are_no_segments(disk):
    for name in ("notes.md", "7"):
        disk.put(f"{segments.FOLDER}/{name}", b"mine")
    journal_after(b"new")
    assert segments.numbers() == [1]


def test_a_frame_with_any_wrong_bit_is_damaged():
    frame = layout.framed(b"entries", False)
    for bit in range(8 * len(frame)):
        with pytest.raises(ValueError, match="damaged"):
            next(layout.frames_in((int.from_bytes(frame) ^ 1 << bit).to_bytes(len(frame))))


def test_the_next_run_knows_its_number_before_it_writes(disk):
    first = journal_after(A_THIRD)
    assert (journal_after().run, journal_after().newest) == (first.run + 1, 1)


@pytest.mark.parametrize("run", [b'"7"', b"7.5", b"null", b"-7", b"0", b"999999999"])
def test_after_a_senseless_run_number_the_next_is_drawn_afresh(disk, run):
    disk.put(f"{segments.FOLDER}/00000001", layout.framed(b'{"format":1,"run":%s}' % run, True))
    with mock.patch.dict(Journal.write.__globals__, urandom=lambda count: bytes(count - 1) + b"A"):
        assert journal_after().run == 66


def test_nothing_is_added_after_a_newer_header_where_no_reader_would_find_it(disk):
    headers = [layout.framed(b'{"format":%d,"run":7}' % number, True) for number in (2, 1)]
    disk.put(f"{segments.FOLDER}/00000001", b"".join(headers))
    assert journal_after(b"new").state == "newer"


def test_no_run_number_is_reused_that_damage_may_hide(disk):
    disk.put(f"{segments.FOLDER}/00000001", layout.framed(b'{"format":1,"run":7}', True) + b"\xff")
    assert journal_after().run != 8


def test_a_segment_that_grows_while_it_is_read_keeps_the_length_that_it_gave(disk):
    journal = journal_after(A_THIRD, b"short")
    segment = segments.Segment(1)
    before = b"".join(segment.pieces(500))
    journal.write({}, A_THIRD)
    assert b"".join(segment.pieces(500)) == before and len(before) == len(segment)


def test_after_damage_the_next_segment_is_begun(disk):
    disk.put(f"{segments.FOLDER}/00000007", b"\xff")
    journal_after(b"new")
    assert segments.numbers() == [7, 8]


def test_the_oldest_segment_makes_way_for_a_new_one(disk):
    journal = journal_after(*[A_THIRD] * 9)
    with_free_blocks(disk, 16)  # the 64 KB that are kept free, and no more
    journal.write({}, A_THIRD)
    assert segments.numbers() == [2, 3, 4]


@pytest.mark.parametrize(
    ("frames", "free_blocks", "state"), [(0, 17, "ok"), (0, 16, "full"), (1, 16, "full")]
)
def test_it_needs_one_block_beyond_the_reserve_and_never_drops_its_last(
    disk, frames, free_blocks, state
):
    journal_after(*[A_THIRD] * frames)
    with_free_blocks(disk, free_blocks)
    assert (journal_after().state, len(segments.numbers())) == (state, frames)


@pytest.mark.parametrize(("number", "state"), [(errno.ENOSPC, "full"), (errno.EIO, "failing")])
def test_a_full_flash_is_told_from_a_broken_one(disk, number, state):
    journal = journal_after()
    with mock.patch.object(segments, "open", side_effect=OSError(number, "")):
        journal.write({}, A_THIRD)
    assert journal.state == state


@pytest.mark.parametrize("failing", ["size_of", "read"])
def test_a_segment_that_cannot_be_read_does_not_pass_for_an_empty_one(disk, failing):
    journal_after(A_THIRD)
    broken = mock.patch.object(segments.files, failing, side_effect=OSError(errno.EIO, ""))
    with broken, pytest.raises(OSError):
        list(segments.Segment(1).pieces(100))


@pytest.mark.parametrize("every_s", [1, 60])
def test_the_first_minute_is_on_flash_as_it_ends(every_s):
    with Thermometer(logging_profile(every_s, "pico-max31855")) as meter:
        meter.run(59_900)
        assert stored(meter) == b""
        meter.run(200)
        assert len(list(reader.entries_in(stored(meter)))) == 60 // every_s


@pytest.mark.parametrize(("crowded_ms", "late_ms"), [(300, 300), (5000, 800)])
def test_a_write_waits_a_moment_for_a_gap_in_the_heap_and_loses_nothing(crowded_ms, late_ms):
    with Thermometer(logging_profile(1, "pico-max31855")) as meter:
        meter.run(59_900)
        world = meter.bench.world

        def allocate(size):
            if world.now_us < 1000 * (60_000 + crowded_ms):
                raise MemoryError

        with mock.patch.dict(vars(heap), bytearray=allocate):
            meter.run(late_ms)
            assert stored(meter) == b""
            meter.run(200)
            assert stored(meter)
            meter.run(61_000)
        found = [entry.board_ms for entry in reader.entries_in(stored(meter))]
        assert found == list(range(0, 120_000, 1000))


def test_a_reading_counts_in_the_interval_in_which_it_ends():
    """The second is asked for at 3950 ms, and takes 100."""
    with Thermometer(logging_profile(2, "pico-max31855", period_ms=3950)) as meter:
        meter.run(6020)
        meter.ask("LOG:SEGM?")
        assert [entry.board_ms for entry in reader.entries_in(stored(meter))] == [0, 4000]


def test_it_does_so_even_if_the_loop_has_been_held_up_across_the_intervals_end():
    with Thermometer(logging_profile(1, "pico-max31855", period_ms=1850)) as meter:
        meter.run(1900)
        meter.bench.world.advance(200_000)
        meter.run(1000)
        meter.ask("LOG:SEGM?")
        assert [entry.board_ms for entry in reader.entries_in(stored(meter))] == [0, 2000]


def test_time_with_no_readings_and_a_clock_that_is_right_write_nothing():
    with Thermometer(logging_profile(1, "pico-max31855", period_ms=3_600_000)) as meter:
        meter.tell("LOG:CLOC 1797768000")
        meter.run(69_970)
        before = stored(meter)
        meter.run(130_000)
        meter.tell("LOG:CLOC 1797768200.5")
        assert stored(meter) == before


def test_entries_too_large_for_a_minutes_buffer_are_written_sooner():
    chance = random.Random(0)
    profile = logging_profile(1, "pico-max31855", period_ms=250)
    with Thermometer(profile, hot=lambda s: chance.choice((30, 1300))) as meter:
        meter.run(59_900)
        early = list(reader.entries_in(stored(meter)))
        assert meter.ask("SYST:ERR?") == '+0,"No error"'
    assert [entry.board_ms for entry in early][:30] == [*range(0, 30_000, 1000)]


def test_the_garbage_of_a_write_is_collected_once(monkeypatch):
    calls = []
    module = "seebeck.instrument.outputs.log.recorder"
    monkeypatch.setattr(f"{module}.collect_garbage", lambda: calls.append(1))
    with Thermometer(logging_profile(10, "pico-max31855", period_ms=5000)) as meter:
        meter.run(130_000)
    assert len(calls) == 2
