"""Gives a driver the answers that a report holds, and requires what the board's driver did."""

import json
from collections.abc import Callable
from typing import Any
from unittest.mock import patch

from seebeck.chips.base import COLD
from seebeck.compat import time
from seebeck_tools.errors import UserError
from seebeck_tools.facts import chip_names
from seebeck_tools.models.ds18b20 import crc8
from seebeck_tools.report.on_board import recorder
from seebeck_tools.report.stored import Json


class Departure(UserError):
    """A driver no longer does what the report shows. The message says where."""


class _Stop(BaseException):
    """Gets past the handlers that a driver and the recorder have for errors."""


def replay(report: Json) -> int:
    """Returns how many jobs came out the same."""
    for number, chip in enumerate(report["chips"], 1):
        replay_chip(chip, f"Chip {number}")
    return sum(len(chip["jobs"]) for chip in report["chips"])


def replay_chip(chip: Json, title: str) -> None:
    if chip["model"] not in chip_names():
        raise Departure(f"{title} is a {chip['model']!r}, which has no driver. Upgrade Seebeck.")
    title = f"{title} ({chip['model'].upper()})"
    player = _Player()
    with patch.multiple(time, ticks_ms=player.ticks_ms, sleep_ms=player.sleep_ms):
        try:
            driver = recorder.wired_driver(chip, player.part)
        except (TypeError, ValueError) as error:
            raise Departure(f"{title}: the driver refuses the report's options: {error}") from error
        modules = recorder.die_modules(chip["model"], player.part)
        for number, job in enumerate(chip["jobs"], 1):
            player.load(job)
            try:
                reading = recorder.serve(driver, job["source"], job["type"], modules, time.sleep_ms)
                player.conclude(reading)
            except _Stop as stop:
                source = "cold junction" if job["source"] == COLD else f"input {job['source']}"
                raise Departure(f"{title}, job {number} ({source}), {stop}.") from None


class _Player:
    """The buses and the clock. Time passes as the driver waits, and never lags the report's."""

    def __init__(self) -> None:
        self._job: Json = {}
        self._played = 0
        self._elapsed_us = 0
        self._stop: _Stop | None = None

    def load(self, job: Json) -> None:
        self._job, self._played, self._elapsed_us = job, 0, 0

    def ticks_ms(self) -> int:
        return time.ticks_add(self._job.get("ticks_ms", 0), self._elapsed_us // 1000)

    def sleep_ms(self, milliseconds: int) -> None:
        self._elapsed_us += 1000 * milliseconds

    def part(self, name: str) -> "_Part":
        return _Part(name, self._answer)

    def conclude(self, reading: Json) -> None:
        if self._played < len(self._job["exchanges"]):
            raise self._unlike(f"ends the job as {reading['status']}")
        for name, recorded in self._job["reading"].items():
            if reading.get(name) != recorded:
                raise _Stop(
                    f"after the same exchanges: {name} is {reading.get(name)}, "
                    f"and in the report it is {recorded}"
                )

    def _answer(self, part: str, method: str, arguments: tuple[Any, ...], keywords: Json) -> object:
        if not self._job:  # a constructor may set its pin, and that is not recorded
            return None
        if self._stop:  # a driver's `finally` must not hide where it first went astray
            raise self._stop
        call, sent = f"{part}.{method}", recorder.sent_by(method, arguments, keywords)
        exchanges = self._job["exchanges"]
        if self._played == len(exchanges) or exchanges[self._played][2:4] != [call, sent]:
            self._stop = self._unlike(f"does {_in_words(call, sent)}")
            raise self._stop
        at_us, took_us, _, _, answer = exchanges[self._played]
        self._played += 1
        self._elapsed_us = max(self._elapsed_us, at_us + took_us)
        if isinstance(answer, dict):
            raise OSError(answer["errno"])
        if method in recorder.RECEIVING:
            arguments[recorder.RECEIVING[method]][:] = bytes.fromhex(answer)
            return None
        return bytes.fromhex(answer) if isinstance(answer, str) else answer

    def _unlike(self, deed: str) -> _Stop:
        rest = self._job["exchanges"][self._played :]
        recorded = _in_words(*rest[0][2:4]) if rest else "no more"
        return _Stop(
            f"exchange {self._played + 1}: the driver {deed}, and the report has {recorded}"
        )


class _Part:
    crc8 = staticmethod(crc8)

    def __init__(self, name: str, answer: Callable[[str, str, Any, Json], object]) -> None:
        self._name = name
        self._answer = answer

    def __getattr__(self, method: str) -> Callable[..., object]:
        return lambda *arguments, **keywords: self._answer(self._name, method, arguments, keywords)


def _in_words(call: str, sent: list[object]) -> str:
    return f"{call}({json.dumps(sent)[1:-1]})"
