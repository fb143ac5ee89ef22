"""How much a Pico W's log holds, and how fast it wears the flash, on real littlefs.

Give the days to run, and the kilobytes that other files take beside the firmware.
"""

import math
import random
import sys
from dataclasses import dataclass
from types import SimpleNamespace
from unittest import mock

from seebeck.instrument.outputs.log import recorder
from seebeck.instrument.sampling.uptime import Uptime
from seebeck.reading import OK, Reading
from seebeck_tools.deploy.bundle import board_files
from support.board_log import Disk, FlashChip, entries_on, logging_profile

RATED_ERASES = 100_000
_DAY_S = 86_400
_NOISE_CELSIUS = 0.2  # 8 µV on type K


@dataclass
class Outcome:
    days_held: float
    free_bytes: int
    erases_a_write: float
    most_erases_in_ten_years: float


def a_days_writes():
    """What the recorder writes of two noisy probes in a kiln that is fired to 1200 °C daily."""
    chance, writes, now = random.Random(0), [], SimpleNamespace(ms=0)
    channels = [
        SimpleNamespace(
            number=number,
            reading=Reading(),
            alarm=SimpleNamespace(state="none"),
            taken_at=Uptime(0),
            settings=SimpleNamespace(name=f"Probe {number}", type="K", period_ms=1000),
        )
        for number in (1, 2)
    ]
    with mock.patch.object(recorder.time, "ticks_ms", lambda: now.ms):
        log = recorder.Recorder(SimpleNamespace(channels=channels, report=None), every_s=10)
        log.clock_ms = 1_800_000_000_000
        log.journal.write = lambda header, entries: writes.append((header, entries))
        for second in range(_DAY_S + 1):
            now.ms, heat = 1000 * second, math.sin(math.pi * second / _DAY_S) ** 2
            for channel in channels:
                reading = channel.reading
                reading.status = OK
                reading.millicelsius = round(1000 * chance.gauss(20 + 1180 * heat, _NOISE_CELSIUS))
                reading.cold_millicelsius = round(1000 * chance.gauss(20 + 15 * heat, 0.02))
                log.take(channel)
            log.poll()
    return writes


def wear(days, other_bytes=0):
    """The erases are those of `days` after the log has filled, scaled to ten years."""
    files = board_files(logging_profile(), "armv6m") | {"other": bytes(other_bytes)}
    disk, writes, troubles = Disk(FlashChip(), files), a_days_writes(), []
    journal = recorder.Journal(lambda code, words: troubles.append(words))

    def run_a_day():
        for header, entries in writes:
            journal.write(header, entries)
        assert not troubles

    with disk.as_the_boards():
        run_a_day()
        while "00000001" in disk.listdir("seebeck_log"):
            run_a_day()
        disk.chip.erases.clear()
        for _ in range(days):
            run_a_day()
    _, block_bytes, _, _, free_blocks = disk.statvfs(".")
    return Outcome(
        days_held=len(entries_on(disk)) / 2 * 10 / _DAY_S,
        free_bytes=free_blocks * block_bytes,
        erases_a_write=disk.chip.erases.total() / (days * len(writes)),
        most_erases_in_ten_years=max(disk.chip.erases.values()) * 3653 / days,
    )


if __name__ == "__main__":
    print(wear(int(sys.argv[1]), 1024 * int(sys.argv[2])))
