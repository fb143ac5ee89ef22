"""Wi-Fi, names and the clock."""

import struct

import pytest

from seebeck_tools.simulator import Bench
from support.networked import Networked

HOME = {"wifi_name": "Studio", "wifi_password": "porcelain"}


def at_home(**secrets):
    board = Networked(secrets=secrets)
    board.lan.credentials = ("Studio", "porcelain")
    return board


@pytest.mark.parametrize(
    ("secrets", "state"),
    [
        (HOME, "joined"),
        ({}, "unset"),
        (HOME | {"wifi_password": "stoneware"}, "wrong_password"),
        (HOME | {"wifi_name": "Garage"}, "not_found"),
    ],
)
def test_it_joins_or_says_why_not(secrets, state):
    with at_home(**secrets) as board:
        board.start().pass_time(100_000, 1000)
        answer = board.network_state()
    assert (answer["wifi"], answer["address"]) == (state, "127.0.0.1" if state == "joined" else "")


def test_it_joins_again_when_the_access_point_is_back(runtime):
    with Networked(secrets=HOME, runtime=runtime) as board:
        board.lan.credentials = ("Studio", "porcelain")
        board.start().lan.is_in_range = False
        board.pass_time(20_000, 1000)
        assert board.network_state()["wifi"] == "not_found"
        board.lan.is_in_range = True
        board.pass_time(40_000, 1000)
        assert (board.network_state()["wifi"], board.missed_periods()) == ("joined", "0,0")


def test_only_a_link_that_has_fallen_silent_is_restarted():
    with at_home(**HOME) as board:
        board.start().pass_time(1_000_000, 10_000)
        board.lan.tells_time, board.lan.addresses = False, {}  # as with no internet
        board.pass_time(5_000_000, 10_000)
        assert (board.lan.radio_restarts, board.lan.joins) == (0, 1)
        script = board.connect(5025)
        script.ask("*IDN?")
        board.lan.is_silent = True
        board.pass_time(320_000, 10_000)
        assert (board.lan.radio_restarts, board.network_state()["wifi"]) == (1, "joined")
        assert script.read(patience_ms=5) == b""


def test_the_time_server_dates_the_log_and_the_meters_clock(runtime):
    with Networked(runtime=runtime) as board:
        board.bench.hardware.calendar_offset_s = 2_214_172_700  # past SNTP's wrap in 2036
        board.start()
        assert float(board.ask("LOG:CLOC?")) == pytest.approx(2_214_172_702.53, abs=0.05)
        assert board.ask("SYST:DATE?;TIME?")[:19] == "2040,02,29;23,58,22"


@pytest.mark.parametrize(
    ("at", "byte"),
    [(0, 0xE4), (0, 0x23), (1, 0), (1, 16), (24, None), (40, 0xC0)],
    ids=["unsynchronised", "a client", "a refusal", "stratum 16", "another's answer", "year 2002"],
)
def test_a_doubtful_time_is_not_taken(at, byte):
    with Networked() as board:
        answer_to = board.lan.answer_to

        def spoilt(datagram, port):
            answer = bytearray(answer_to(datagram, port))
            if port == 123:
                answer[at] = answer[at] ^ 1 if byte is None else byte
            return bytes(answer)

        board.lan.answer_to = spoilt
        board.start().pass_time(5000)
        assert board.ask("LOG:CLOC?") == "+9.91000000E+37"
        assert board.network_state()["clock"] in ("refused", "no_answer")


def test_an_address_is_found_behind_an_alias_and_no_cut_answer_gives_one():
    with Bench("picow-kiln"):  # for its `machine`
        from seebeck.instrument.network.names import UnknownName, _first_address

    # Laid out by RFC 1035, 4.1: www.a.test is an alias of b.a.test, which is 192.0.2.7.
    answer = struct.pack("!6H", 1, 0x8180, 1, 2, 0, 0) + b"\3www\1a\4test\0\0\1\0\1"
    answer += b"\xc0\x0c" + struct.pack("!HHIH", 5, 1, 60, 4) + b"\1b\xc0\x10"
    answer += b"\1b\xc0\x10" + struct.pack("!HHIH4B", 1, 1, 60, 4, 192, 0, 2, 7)
    assert _first_address(answer) == "192.0.2.7"
    for end in range(len(answer)):
        with pytest.raises((IndexError, UnknownName)):
            _first_address(answer[:end])
