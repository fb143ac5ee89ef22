"""Logs that are wrong in ways that fuzzing found."""

import base64
from types import SimpleNamespace

import pytest

from seebeck.instrument.outputs.log.layout import framed, frames_in
from seebeck_tools.attached.download import Download
from seebeck_tools.attached.log_file import Latest
from seebeck_tools.attached.log_rows import read_rows
from support.harness import DATA

SEGMENT = (DATA / "formats" / "board-log-1" / "00000001+142").read_bytes()
HEADER, ENTRIES = (body for body, _ in frames_in(SEGMENT))


def downloaded(*segments):
    answers = {f"LOG:DATA? {at}": base64.b64encode(each) for at, each in enumerate(segments)}
    download = Download(Latest())
    download.fetch(SimpleNamespace(ask=(answers | {"LOG:SEGM?": f"0,{len(segments) - 1}"}).get))
    return list(download.rows("C")), download.damaged_segments


@pytest.mark.parametrize("header", [b"{", b"[]", HEADER.replace(b"1797768000000", b"9" * 20)])
def test_a_senseless_header_with_the_right_crc_counts_as_damage_and_the_rest_is_kept(header):
    rows, damaged = downloaded(SEGMENT)
    assert (rows[0]["mean"], damaged) == ("100.000", 0)
    assert downloaded(framed(header, True) + framed(ENTRIES, False), SEGMENT) == (rows, 1)


def test_so_do_senseless_entries():
    rows, _ = downloaded(SEGMENT)
    assert downloaded(framed(HEADER, True) + framed(b"\x00\x80", False), SEGMENT) == (rows, 1)


def test_a_temperature_that_would_overflow_is_unreadable(tmp_path):
    (tmp_path / "log.csv").write_text(
        "time_s,channel,name,temperature,unit,status\n0,1,T,1e305,F,ok"
    )
    assert read_rows(tmp_path / "log.csv").unreadable == 1


def test_a_garbled_time_of_the_usual_length_is_not_guessed_at(tmp_path):
    times = ("2026-12-20T10:00:00.120+01:00", "2026-12-20T10:00:01.12Z+01:00")
    lines = ["time,channel,name,temperature,unit,status", *(f"{t},1,T1,20,C,ok" for t in times)]
    (tmp_path / "log.csv").write_text("\n".join(lines))
    assert read_rows(tmp_path / "log.csv").unreadable == 1


def test_a_long_run_of_digits_does_not_stall_the_reader(tmp_path):
    lines = ["time_s,channel,name,temperature,unit,status", f"0,1,T1,{'1' * 60_000}x,C,ok"]
    (tmp_path / "log.csv").write_text("\n".join(lines))
    assert read_rows(tmp_path / "log.csv").unreadable == 1
