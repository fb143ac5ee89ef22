"""A stand-in for MicroPython's `time`, on the clock of the bench that is in use."""

import calendar
import time as host_time
from collections.abc import Sequence

from seebeck.cpython import time as arithmetic
from seebeck_tools.simulator.stand_ins import active

ticks_add, ticks_diff = arithmetic.ticks_add, arithmetic.ticks_diff


def ticks_ms() -> int:
    return active().ticks_ms()


def ticks_us() -> int:
    return active().ticks_us()


ticks_cpu = ticks_us


def sleep(seconds: float) -> None:
    active().sleep_ms(1000 * seconds)


def sleep_ms(milliseconds: float) -> None:
    active().sleep_ms(milliseconds)


def sleep_us(microseconds: float) -> None:
    active().sleep_us(microseconds)


def time() -> int:
    return int(active().calendar_s())


def time_ns() -> int:
    return int(active().calendar_s() * 1e9)


def gmtime(seconds: int | None = None) -> tuple[int, ...]:
    return tuple(host_time.gmtime(time() if seconds is None else seconds))[:8]


localtime = gmtime  # a board has no time zone


def mktime(moment: Sequence[int]) -> int:
    return calendar.timegm(tuple(moment))
