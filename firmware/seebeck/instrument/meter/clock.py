"""The date and time. Until a script sets them, power-on counts as the start of the year 2000."""

from seebeck.compat import const
from seebeck.instrument.quantities import COUNT, SECONDS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request
    from seebeck.instrument.core import Instrument

_DAY_MS = const(86_400_000)
_FIRST_YEAR = const(2000)
_LAST_YEAR = const(2099)


def date(request: "Request") -> str | None:
    """The date, which a reset loses. Example: SYST:DATE 2026,12,20"""
    days = _now_ms(request) // _DAY_MS
    if request.is_query:
        return _date_text(days)
    year_text, month_text, day_text = request.take(3, 3)
    year, month = COUNT.parse(year_text, _FIRST_YEAR, _LAST_YEAR), COUNT.parse(month_text, 1, 12)
    lengths = _month_lengths(year)
    years = year - _FIRST_YEAR
    wanted = 365 * years + (years + 3) // 4 + sum(lengths[: month - 1])
    wanted += COUNT.parse(day_text, 1, lengths[month - 1]) - 1
    request.instrument.settings.clock_offset_ms += (wanted - days) * _DAY_MS
    return None


def time_of_day(request: "Request") -> str | None:
    """The time of day, which a reset loses. Example: SYST:TIME 18,30,00.000"""
    ms = _now_ms(request) % _DAY_MS
    if request.is_query:
        return _time_text(ms)
    hours, minutes, seconds = request.take(3, 3)
    wanted_ms = 60_000 * (60 * COUNT.parse(hours, 0, 23) + COUNT.parse(minutes, 0, 59))
    request.instrument.settings.clock_offset_ms += (
        wanted_ms + SECONDS.parse(seconds, 0, 59_999) - ms
    )
    return None


def uptime_ms(instrument: "Instrument") -> int:
    return instrument.channels[0].taken_at.now_ms()


def stamp(instrument: "Instrument", at_uptime_ms: int) -> str:
    days, ms = divmod(max(0, at_uptime_ms + instrument.settings.clock_offset_ms), _DAY_MS)
    return _date_text(days) + "," + _time_text(ms)


def _now_ms(request: "Request") -> int:
    return uptime_ms(request.instrument) + request.instrument.settings.clock_offset_ms


def _month_lengths(year: int) -> "tuple[int, ...]":
    return (31, 28 if year % 4 else 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def _date_text(days: int) -> str:
    leap_cycles, days = divmod(days, 4 * 365 + 1)
    year, month = _FIRST_YEAR + 4 * leap_cycles, 1
    while days >= (length := _month_lengths(year)[month - 1]):
        days -= length
        year, month = (year + 1, 1) if month == 12 else (year, month + 1)
    return "%d,%02d,%02d" % (year, month, days + 1)


def _time_text(ms: int) -> str:
    return "%02d,%02d,%02d.%03d" % (ms // 3_600_000, ms // 60_000 % 60, ms // 1000 % 60, ms % 1000)
