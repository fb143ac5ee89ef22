"""Reads a board's capture lines, whose form `seebeck.instrument.capture.batches` gives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from seebeck import reading
from seebeck_tools.errors import UserError

PROTOCOL = 1
END = "!end"
SKIPPED, LOST = "skipped", "lost"
_STATUS_OF_VALUE = {
    1: SKIPPED,
    2: reading.OPEN,
    3: reading.OVER_RANGE,
    4: reading.UNDER_RANGE,
    5: reading.COLD_JUNCTION,
    6: reading.NO_DEVICE,
    7: reading.TIMEOUT,
}
_HEADER = re.compile(r"!capture (\d{1,3}),(.*)", re.ASCII)
_SETTINGS = re.compile(r"([1-9]\d{0,4}),([1-9]\d{0,2}),(\d{1,6})", re.ASCII)
_MILLICELSIUS_BIAS, _COLD_BIAS = 1 << 19, 1 << 16
_LINE_NUMBERS = 1 << 24
_MOST_LOST_S = 60  # a board gives up on its host long before


class Sample(NamedTuple):
    time_s: float
    status: str
    celsius: float | None = None
    cold_celsius: float | None = None
    warnings: str = ""


@dataclass
class Decoder:
    """Gives one sample for every period, whatever became of the lines."""

    rate: int
    batch: int
    chip_rate: int  # the most that this chip's clock allows
    lines: int = 0

    @classmethod
    def from_header(cls, line: str) -> "Decoder | None":
        if not (match := _HEADER.fullmatch(line)):
            return None
        if int(match[1]) != PROTOCOL:
            raise UserError("The board was flashed by a newer release. Upgrade Seebeck.")
        settings = _SETTINGS.fullmatch(match[2])
        return cls(*map(int, settings.groups())) if settings else None

    @property
    def next_time_s(self) -> float:
        return self.lines * self.batch / self.rate

    def samples(self, line: str) -> Iterator[Sample]:
        """None for a damaged line: the next whole one shows it as lost."""
        if not re.fullmatch(f"![0-o]{{{10 + 6 * self.batch}}}", line):
            return
        if _checksum(line[1:-2]) != _number(line[-2:]):
            return
        missing = (_number(line[1:5]) - self.lines) % _LINE_NUMBERS
        if missing * self.batch > _MOST_LOST_S * self.rate:
            return
        slot = self.lines * self.batch
        self.lines += missing + 1
        for lost in range(slot, slot := slot + missing * self.batch):
            yield Sample(lost / self.rate, LOST)
        cold, bits = _number(line[5:8]), _number(line[8])
        cold_celsius = (cold - _COLD_BIAS) / 1000 if cold else None
        warnings = " ".join(name for at, name in enumerate(reading.WARNING_NAMES) if bits >> at & 1)
        for index, at in enumerate(range(9, len(line) - 2, 6)):
            value = _number(line[at : at + 4])
            time_s = (slot + index) / self.rate + _number(line[at + 4 : at + 6]) / 1e6
            if status := _STATUS_OF_VALUE.get(value):
                yield Sample(time_s, status, None, cold_celsius)
            else:
                celsius = (value - _MILLICELSIUS_BIAS) / 1000
                yield Sample(time_s, reading.OK, celsius, cold_celsius, warnings)


def _number(digits: str) -> int:
    value = 0
    for digit in digits:
        value = value << 6 | ord(digit) - ord("0")
    return value


def _checksum(digits: str) -> int:
    total = 0
    for digit in digits:
        total = (total * 67 + _number(digit)) % 4096
    return total
