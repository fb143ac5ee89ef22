"""Simulated days in which each part of a board's network keeps failing and coming back.

python -m campaigns.outages [DAYS]
"""

import contextlib
import random
import re
import socket
import sys
from collections import Counter
from dataclasses import dataclass, field

from support.counterparts import AlertReceiver
from support.networked import Networked, everything_on, request_for

PERIOD_MS = 10_000
_STEP_MS = 2000
_RECOVERY_S = 180
TROUBLES = (
    "access point gone",
    "link silent",
    "name server silent",
    "time server silent",
    "broker silent",
    "broker sends rubbish",
    "alerts refused",
    "alerts unanswered",
    "clients stall",
)


class Broker:
    """Just enough of one to keep simulated time. The tests have a real one."""

    def __init__(self, chance):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.setblocking(False)
        self.trouble, self.readings, self._client, self._chance = None, 0, None, chance

    def pump(self):
        with contextlib.suppress(BlockingIOError):
            client, self._client = self._client, self.listener.accept()[0]
            self._client.setblocking(False)
            if client:
                client.close()
        with contextlib.suppress(OSError):
            data = self._client.recv(65_536) if self._client else b""
            if data and self.trouble == "broker sends rubbish":
                self._client.send(self._chance.randbytes(self._chance.choice((1, 4, 2000))))
            elif data and self.trouble != "broker silent":
                self._client.send(b"\x20\x02\0\0" if data[0] == 0x10 else b"\xd0\0")
                self.readings += data.count(b'"temperature":')


@dataclass
class Outcome:
    outages: Counter = field(default_factory=Counter)
    readings: int = 0
    alerts: int = 0
    failures: list = field(default_factory=list)


def _set(board, broker, receiver, trouble):
    lan = board.lan
    lan.is_in_range, lan.is_silent = trouble != "access point gone", trouble == "link silent"
    lan.answers_names = trouble != "name server silent"
    lan.tells_time = trouble != "time server silent"
    broker.trouble = trouble
    receiver.status = {"alerts refused": 503, "alerts unanswered": None}.get(trouble, 200)


def _outage(board, broker, receiver, trouble, seconds):
    """With an alarm in the middle of it. Returns what went wrong."""
    texts_before, junction = len(receiver.texts), board.bench.junctions[0]
    _set(board, broker, receiver, trouble)
    stalled = [board.connect(port) for port in (80, 80, 5025) if trouble == "clients stall"]
    for client in stalled[1:]:
        client.send(request_for("/log.csv") if client is stalled[1] else "help\n" * 100)
    board.pass_time(500 * seconds, _STEP_MS)
    junction.hot_celsius = 400.0
    board.pass_time(PERIOD_MS + _STEP_MS, _STEP_MS)
    was_in_time = board.bench.pin_levels[15] == 1
    junction.hot_celsius = 300.0
    board.pass_time(500 * seconds, _STEP_MS)
    for client in stalled:
        client.socket.close()
    _set(board, broker, receiver, None)
    board.pass_time(1000 * _RECOVERY_S, _STEP_MS)
    published = broker.readings
    board.pass_time(2 * PERIOD_MS, _STEP_MS)
    told = {re.search("high alarm|is over", text)[0] for text in receiver.texts[texts_before:]}
    checks = {
        "the alarm was late": was_in_time,
        "an alert was lost": told == {"high alarm", "is over"},
        "nothing is published": broker.readings > published,
        "the page does not answer": board.get("/readings").status == 200,
    }
    return [f"{trouble}, for {seconds} s: {words}" for words, ok in checks.items() if not ok]


def run(hours, longest_outage_s, seed):
    """Every trouble comes at least once."""
    chance, outcome = random.Random(seed), Outcome()
    broker = Broker(chance)
    mqtt = f"localhost:{broker.listener.getsockname()[1]}"
    with broker.listener, AlertReceiver() as receiver:
        secrets = {"wifi_name": "Studio", "wifi_password": "porcelain"}
        secrets["alert_url"] = receiver.url.replace("127.0.0.1", "localhost")
        with Networked(everything_on(PERIOD_MS, ("display",), mqtt=mqtt), secrets) as board:
            board.lan.credentials = ("Studio", "porcelain")
            board.bench.hardware.first_ticks_ms = (1 << 30) - 1_000_000  # so that ticks wrap
            board.companions += [broker, receiver]
            board.start().tell("CALC:LIM:UPP 350")
            board.pass_time(60_000, _STEP_MS)
            while board.bench.world.now_us < hours * 3.6e9:
                for trouble in chance.sample(TROUBLES, len(TROUBLES)):
                    seconds = round(2 * (longest_outage_s / 2) ** chance.random())
                    outcome.failures += _outage(board, broker, receiver, trouble, seconds)
                    outcome.outages[trouble] += 1
            outcome.readings, outcome.alerts = (
                int(board.ask("CALC:AVER:COUN?")),
                len(receiver.posts),
            )
            if outcome.readings < board.bench.world.now_us // (1000 * PERIOD_MS):
                outcome.failures.append("readings are lacking")
            end = board.ask("SAMP:MISS? (@1:2);:SYST:ERR?;RES:CAUS?")
            outcome.failures += [] if end == '0,0;+0,"No error";POWER' else [end]
    return outcome


if __name__ == "__main__":
    result = run(24 * float(sys.argv[1] if sys.argv[1:] else 7), longest_outage_s=4 * 3600, seed=14)
    print(f"{result.outages.total()} outages, {result.readings} readings, {result.alerts} alerts.")
    sys.exit("\n".join(result.failures) or None)
