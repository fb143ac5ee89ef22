"""New readings, and what else there is to ask of the latest."""

from seebeck.commands.latest import answers, temperature
from seebeck.commands.syntax import CommandError
from seebeck.commands.values import answer
from seebeck.compat import const
from seebeck.transient import load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.commands.interpreter import Request
    from seebeck.commands.latest import Answer
    from seebeck.sampling.channel import Channel


def measure(request: "Request") -> "Answer":
    load("commands.settings").configure(request)
    request.parameters = []
    return read(request)


def read(request: "Request") -> "Answer":
    request.take(0, 0)
    for channel in request.channels:
        channel.wants_reading = True
    request.instrument.sampler.reschedule()
    return answers(request, _value, True)


def fetch(request: "Request") -> "Answer":
    request.take(0, 0)
    return answers(request, _value, False)


def difference(request: "Request") -> str:
    request.take(0, 0)
    if len(request.channels) != 2:
        raise CommandError(-224, "name two channels")
    first, second = (channel.reading.millicelsius for channel in request.channels)
    both = first is not None and second is not None
    return answer(first - second if both else None, "difference", request.unit)  # type: ignore[operator]


def _value(channel: "Channel", request: "Request") -> str:
    reading, statistics, what = channel.reading, channel.statistics, request.spec[0]
    if what == "temperature":
        return temperature(channel, request)
    value, kind = {
        "voltage": (reading.nanovolts, "volts"),
        "cold": (reading.cold_millicelsius, "temperature"),
        "status": (reading.status, "text"),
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
    return answer(value, kind, request.unit)
