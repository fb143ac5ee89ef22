"""Inputs that fuzzing found the firmware to mishandle, each put to the target that found it."""

import json

import pytest

from campaigns.fuzzing import board_alert_reply, board_log, board_settings, board_sntp
from seebeck.instrument.outputs.log.layout import framed
from seebeck.instrument.outputs.log.reader import entries_in
from support.emulated import needs_unix_port
from support.harness import Thermometer

HEADER = {"format": 1, "run": 7, "every_s": 10, "period_ms": 1000, "clock_ms": None}
HEADER |= {"channels": [["Kiln", "K"]], "base": [[0, 0, 0]]}
ONE_ENTRY = b"\x00\x02\x01\x00\x80\x01"  # of 0.01 °C, by docs/log.md


def header_with(**changes):
    return json.dumps(HEADER | changes).encode()


@pytest.mark.parametrize(
    ("target", "data"),
    [
        (board_sntp, b"\x24\x02" + bytes(22) + b"<ticket>" + bytes(16)),
        (board_alert_reply, b"SSH 2.0\r\n"),
        (board_settings, b"*RCL 0\nSYST:SAVE\nCAPT 500,(@1)\nREAD?\n"),
        (board_log, b'{"format":1,"run'),
        (board_log, header_with(run=1.5)),
    ],
    ids=["no time", "no HTTP", "no settings", "no JSON", "no run"],
)
def test_it_is_refused_and_the_board_goes_on(target, data):
    with target.checker("cpython") as check:
        check(data)


@pytest.mark.parametrize(
    ("header", "entries"),
    [
        (b"[]", ONE_ENTRY),
        (b'{"format":1}', ONE_ENTRY),
        (header_with(base=[], channels=[]), ONE_ENTRY),  # which once never ended
        (header_with(base=[[0, 0, 0]] * 2), ONE_ENTRY * 2),
        (header_with(base=[[0.5, 0, 0]]), ONE_ENTRY),
        (header_with(every_s=0), ONE_ENTRY),
        (header_with(clock_ms=10**20), ONE_ENTRY),
        (header_with(channels=[["a\nb", "K"]]), ONE_ENTRY),
        (header_with(channels=[["Kiln", "=K,"]]), ONE_ENTRY),
        (header_with(), ONE_ENTRY[:-1]),
        (header_with(), b"\x00\x02\x01\x00\x8f\x01"),  # a status that there is not
        (header_with(), b"\xff\xff\xff\xff\x0f" + ONE_ENTRY[1:]),  # a thousand years on
    ],
)
def test_the_logs_reader_passes_over_nonsense_with_the_right_check_and_says_so(header, entries):
    frames = [(header, True), (entries, False), (header_with(run=8), True), (ONE_ENTRY, False)]
    found = entries_in(b"".join(framed(*frame) for frame in frames))
    entry = next(found)
    assert (entry.header.run, entry.mean) == (8, 10)
    with pytest.raises(ValueError, match="damaged"):
        next(found)


@needs_unix_port
def test_a_name_is_refused_if_only_micropython_takes_it_for_utf_8():
    with Thermometer("pico-ads1220", runtime="micropython") as meter:
        meter.tell('*CLS;:ROUT:CHAN:LAB "é€🔥",(@1)')
        for name in (b"\xed\xa0\x80", b"\xc0\xa2", b"\xf4\x90\x80\x80"):
            meter.board.write(b'ROUT:CHAN:LAB "%s",(@1)\n' % name)
        assert meter.ask("SYST:ERR:COUN?;:ROUT:CHAN:LAB? (@1)") == '3;"é€🔥"'
