import contextlib

import pytest

from support.counterparts import AlertReceiver
from support.networked import Networked


@contextlib.contextmanager
def alerting(**options):
    with AlertReceiver() as receiver:
        url = receiver.url.replace("127.0.0.1", "localhost") + "?auth=abc"
        with Networked(secrets={"alert_url": url}, **options) as board:
            board.companions.append(receiver)
            board.start().tell("CALC:LIM:UPP 350")
            board.wait_for(lambda: board.network_state()["alerts"] == "ok")
            yield board, receiver


def hold(board, celsius, seconds):
    board.bench.junctions[0].hot_celsius = celsius
    board.pass_time(1000 * seconds, 250)


def test_a_start_an_alarm_a_fault_and_their_ends_are_posted(runtime):
    with alerting(runtime=runtime) as (board, receiver):
        board.tell('ROUT:CHAN:LAB "Étuve",(@1);:UNIT:TEMP F')
        hold(board, 400.0, 4)
        hold(board, 300.0, 14)
        mend = board.bench.inject("open")
        hold(board, 300.0, 14)
        mend()
        hold(board, 300.0, 14)
    assert [(post.headers["Priority"], post.text) for post in receiver.posts] == [
        ("3", "Started after the power came on."),
        ("5", "Étuve: high alarm, at 752 °F."),
        ("3", "Étuve: the alarm is over, at 572 °F."),
        ("5", "Étuve has no temperature: open."),
        ("3", "Étuve: the fault is over, at 572 °F."),
    ]
    post = receiver.posts[0]
    assert post.request_line.startswith("POST /kiln-topic?auth=abc HTTP/1.")
    assert (post.headers["Host"], post.headers["Title"]) == (f"localhost:{receiver.port}", "kiln")


def test_a_loose_wire_and_a_wavering_alarm_send_no_flood():
    with alerting() as (board, receiver):
        for _ in range(10):
            mend = board.bench.inject("open")
            hold(board, 300.0, 3)
            mend()
            hold(board, 400.0, 3)
            hold(board, 300.0, 3)
    assert receiver.texts[1:] == ["Kiln: high alarm, at 400 °C."]


@pytest.mark.parametrize("trouble", ["refused", "silent", "out of range", "no names"])
def test_an_alert_is_tried_until_it_is_delivered_and_says_how_old_it_is(trouble):
    with alerting() as (board, receiver):
        receiver.status = {"refused": 429, "silent": None}.get(trouble, 200)
        board.lan.is_in_range = trouble != "out of range"
        board.lan.answers_names = trouble != "no names"
        hold(board, 400.0, 610)
        assert len(receiver.posts) == 1 and receiver.tries < 20
        receiver.status, board.lan.is_in_range, board.lan.answers_names = 200, True, True
        hold(board, 400.0, 80)
    assert receiver.texts[1:] in (
        [f"Kiln: high alarm, at 400 °C. That was {minutes} min ago."] for minutes in (10, 11)
    )


def test_of_too_many_the_first_and_the_latest_are_kept():
    with alerting() as (board, receiver):
        board.lan.is_in_range = False
        for step in range(10):
            hold(board, 400.0 + step, 2)
            hold(board, 300.0, 12)
        board.lan.is_in_range = True
        hold(board, 300.0, 90)
    texts = receiver.texts[1:]
    assert len(texts) == 16
    assert "at 400 °C" in texts[0] and texts[0].endswith("4 later alerts were dropped.")
    assert "at 409 °C" in texts[-2] and "is over" in texts[-1]


def test_a_watchdog_reset_is_posted():
    with alerting() as (board, receiver):
        board.bench.hardware.watchdog_timeout_ms = 0
        board.pass_time(8000)
    assert receiver.texts[1:] == ["Started after a watchdog reset."]


def test_a_new_address_hears_of_an_alarm_that_stands():
    with AlertReceiver() as receiver, Networked() as board:
        board.companions.append(receiver)
        board.start().tell("CALC:LIM:UPP 250")
        board.pass_time(3000)
        board.tell(f'NETW:SECR alert_url,"{receiver.url}";JOIN')
        board.pass_time(8000)
    assert receiver.texts == ["Alerts will come like this.", "Kiln: high alarm, at 300 °C."]
