"""The date and time. Until a script or a time server sets them, power-on is the start of 2000."""

from seebeck.compat import const
from seebeck.instrument.calendar import DAY_MS, FIRST_YEAR, date_and_time, month_lengths
from seebeck.instrument.quantities import COUNT, SECONDS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request
    from seebeck.instrument.core import Instrument

_LAST_YEAR = const(2099)
_DATE = const("%d,%02d,%02d")
_TIME = const("%02d,%02d,%02d.%03d")


def date(request: "Request") -> str | None:
    """The date, which a reset loses. Example: SYST:DATE 2026,12,20"""
    days = _now_ms(request) // DAY_MS
    if request.is_query:
        return _DATE % date_and_time(days * DAY_MS)[:3]
    year_text, month_text, day_text = request.take(3, 3)
    year, month = COUNT.parse(year_text, FIRST_YEAR, _LAST_YEAR), COUNT.parse(month_text, 1, 12)
    lengths = month_lengths(year)
    years = year - FIRST_YEAR
    wanted = 365 * years + (years + 3) // 4 + sum(lengths[: month - 1])
    wanted += COUNT.parse(day_text, 1, lengths[month - 1]) - 1
    request.instrument.settings.clock_offset_ms += (wanted - days) * DAY_MS
    return None


def time_of_day(request: "Request") -> str | None:
    """The time of day, which a reset loses. Example: SYST:TIME 18,30,00.000"""
    ms = _now_ms(request) % DAY_MS
    if request.is_query:
        return _TIME % date_and_time(ms)[3:]
    hours, minutes, seconds = request.take(3, 3)
    wanted_ms = 60_000 * (60 * COUNT.parse(hours, 0, 23) + COUNT.parse(minutes, 0, 59))
    request.instrument.settings.clock_offset_ms += (
        wanted_ms + SECONDS.parse(seconds, 0, 59_999) - ms
    )
    return None


def stamp(instrument: "Instrument", at_uptime_ms: int) -> str:
    moment_ms = max(0, at_uptime_ms + instrument.settings.clock_offset_ms)
    return (_DATE + "," + _TIME) % date_and_time(moment_ms)


def _now_ms(request: "Request") -> int:
    return request.instrument.uptime_ms() + request.instrument.settings.clock_offset_ms
