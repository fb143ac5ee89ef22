"""Dates from 2000 to 2099. Ports disagree on the epoch of their own `time`."""

from seebeck.compat import const
from seebeck.fixed_point import small

DAY_MS = const(86_400_000)
FIRST_YEAR = const(2000)
UNIX_MS_AT_2000 = 946_684_800_000
EARLIEST_UNIX_MS = 1_577_836_800_000  # 2020. A computer that says less has not been told the time
LATEST_UNIX_MS = 4_102_444_800_000  # 2100


def month_lengths(year: int) -> "tuple[int, ...]":
    return (31, 28 if year % 4 else 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def date_and_time(since_2000_ms: int) -> "tuple[int, ...]":
    """Year, month, day, hours, minutes, seconds and milliseconds."""
    long_days, long_ms = divmod(since_2000_ms, DAY_MS)
    leap_cycles, days = divmod(small(long_days), 4 * 365 + 1)
    year, month, ms = FIRST_YEAR + 4 * leap_cycles, 1, small(long_ms)
    while days >= (length := month_lengths(year)[month - 1]):
        days -= length
        year, month = (year + 1, 1) if month == 12 else (year, month + 1)
    return year, month, days + 1, ms // 3_600_000, ms // 60_000 % 60, ms // 1000 % 60, ms % 1000
