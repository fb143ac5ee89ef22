"""Queries on readings. These stay loaded, as they must be answered at once."""

from seebeck.commands.syntax import CommandError
from seebeck.commands.values import answer
from seebeck.compat import const
from seebeck.status import OPEN, OVER_RANGE, STARTING, UNDER_RANGE
from seebeck.transient import borrow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from seebeck.commands.interpreter import Request
    from seebeck.sampling.channel import Channel

    Answer = Generator[None, None, str | None]

_OVERLOAD = "9.90000000E+37"


def measure(request: "Request") -> "Answer":
    borrow("seebeck.commands.settings").configure(request)
    request.parameters = []
    return read(request)


def read(request: "Request") -> "Answer":
    request.take(0, 0)
    for channel in request.channels:
        channel.wants_reading = True
    request.instrument.sampler.reschedule()
    return _answers(request, True)


def fetch(request: "Request") -> "Answer":
    request.take(0, 0)
    return _answers(request, False)


def difference(request: "Request") -> str:
    request.take(0, 0)
    if len(request.channels) != 2:
        raise CommandError(-224, "name two channels")
    first, second = (channel.reading.millicelsius for channel in request.channels)
    both = first is not None and second is not None
    return answer(first - second if both else None, "difference", request.unit)  # type: ignore[operator]


def _answers(request: "Request", must_be_new: bool) -> "Answer":
    """Each channel's value is taken as soon as it has one."""
    values: dict[int, str] = {}
    while True:
        for channel in request.channels:
            is_coming = must_be_new and (channel.wants_reading or channel.probe.measuring)
            if not (is_coming or channel.reading.status is STARTING or channel.number in values):
                values[channel.number] = _value(channel, request.spec[0], request.unit)
        if all(channel.number in values for channel in request.channels):
            break
        yield
    return ",".join(values[row.number] for row in request.channels) if request.is_query else None


def _value(channel: "Channel", what: str, unit: str) -> str:
    reading, statistics = channel.reading, channel.statistics
    status = reading.status
    if what == "temperature":
        if status in (OPEN, OVER_RANGE, UNDER_RANGE):
            return ("-" if status is UNDER_RANGE else "+") + _OVERLOAD
        return answer(reading.millicelsius, what, unit)
    value, kind = {
        "voltage": (reading.nanovolts, "volts"),
        "cold": (reading.cold_millicelsius, "temperature"),
        "status": (status, "text"),
        "warnings": (" ".join(reading.warnings), "text"),
        "time": (channel.taken_at.total_ms(), "count"),
        "minimum": (statistics.minimum, "temperature"),
        "maximum": (statistics.maximum, "temperature"),
        "mean": (statistics.mean(), "temperature"),
        "count": (statistics.count, "count"),
        "rate": (channel.rate.per_minute(), "difference"),
        "alarm": (channel.alarm.state, "choice"),
        "missed": (channel.missed_periods, "count"),
    }[what]
    return answer(value, kind, unit)
