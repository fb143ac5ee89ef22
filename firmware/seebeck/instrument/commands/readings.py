"""New readings, and what there is to ask of the latest."""

import sys

from seebeck.compat import const
from seebeck.instrument.commands.configure import select
from seebeck.instrument.errors import CommandError
from seebeck.instrument.heap import has_room_for
from seebeck.instrument.quantities import DIFFERENCE, TEMPERATURE, VOLTS
from seebeck.instrument.syntax import quoted
from seebeck.reading import OPEN, OVER_RANGE, UNDER_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from seebeck.instrument.capture.plan import Plan
    from seebeck.instrument.commands.interpreter import Request, Steps, Waiting
    from seebeck.instrument.sampling.channel import Channel

    ValueOf = Callable[[Channel], str]

OVERLOAD = const("9.90000000E+37")
_CAPTURE = const("seebeck.instrument.capture.session")
_CAPTURE_BYTES = const(24_000)


class Latest:
    """A query that has one value a channel, and needs no new reading."""

    def __init__(self, value_of: "ValueOf") -> None:
        self.value_of = value_of

    def __call__(self, request: "Request") -> "Waiting":
        return _answers(request, self.value_of, False)


def measure(request: "Request") -> "Waiting":
    """Sets the type, selects the channels, and takes a new reading.

    Example: MEAS:TEMP? TC,K,(@1)
    """
    select(request)
    return _new(request, temperature)


def read(request: "Request") -> "Waiting":
    """Takes a new reading. Example: READ? (@1,2)"""
    return _new(request, temperature)


def initiate(request: "Request") -> "Waiting":
    """Takes a new reading, for FETCh? to give. Example: INIT"""
    request.connection.has_initiated = True
    return _new(request, temperature)


def measure_voltage(request: "Request") -> "Waiting":
    """The voltage of a new reading. Example: MEAS:VOLT? (@1)"""
    return _new(request, voltage)


def difference(request: "Request") -> str:
    """The first channel less the second. Example: CALC:DIFF? (@1,2)"""
    if len(request.channels) != 2:
        raise CommandError(-224, "name two channels")
    first, second = (channel.reading.millicelsius for channel in request.channels)
    value = None if first is None or second is None else first - second
    return DIFFERENCE.scientific(value, request.channels[0].unit)


def capture(request: "Request") -> "Steps":
    """Sends one channel to `seebeck capture`, and pauses the others. Example: CAPT 500,(@1)"""
    return _capture_plan(request).run()


def check_capture(request: "Request") -> None:
    """Fails unless the channel can be captured at that rate. Example: CAPT:CHEC 500,(@1)"""
    _capture_plan(request)


def temperature(channel: "Channel") -> str:
    """The latest reading, at once. Example: FETC? (@1:2)"""
    status = channel.reading.status
    if status is OPEN or status is OVER_RANGE or status is UNDER_RANGE:
        return ("-" if status is UNDER_RANGE else "+") + OVERLOAD
    return TEMPERATURE.scientific(channel.reading.millicelsius, channel.unit)


def status(channel: "Channel") -> str:
    """Its status, such as ok or open. Example: FETC:STAT?"""
    return quoted(channel.reading.status)


def warnings(channel: "Channel") -> str:
    """Its warnings. Example: FETC:WARN?"""
    return quoted(" ".join(channel.reading.warnings))


def time_stamp(channel: "Channel") -> str:
    """Its time stamp, in milliseconds. Example: FETC:TIME?"""
    return str(channel.taken_at.total_ms())


def voltage(channel: "Channel") -> str:
    """Its voltage at the terminals, in volts. Example: FETC:VOLT?"""
    return VOLTS.scientific(channel.reading.nanovolts)


def cold_junction(channel: "Channel") -> str:
    """The cold junction of the latest reading. Example: TEMP:RJUN?"""
    return TEMPERATURE.scientific(channel.reading.cold_millicelsius, channel.unit)


def missed_periods(channel: "Channel") -> str:
    """How many periods had no reading. Example: SAMP:MISS?"""
    return str(channel.missed_periods)


def minimum(channel: "Channel") -> str:
    """The lowest good reading. Example: CALC:AVER:MIN?"""
    return TEMPERATURE.scientific(channel.statistics.minimum, channel.unit)


def maximum(channel: "Channel") -> str:
    """The highest good reading. Example: CALC:AVER:MAX?"""
    return TEMPERATURE.scientific(channel.statistics.maximum, channel.unit)


def mean(channel: "Channel") -> str:
    """The mean of the good readings. Example: CALC:AVER:AVER?"""
    return TEMPERATURE.scientific(channel.statistics.mean(), channel.unit)


def count(channel: "Channel") -> str:
    """How many good readings the statistics cover. Example: CALC:AVER:COUN?"""
    return str(channel.statistics.count)


def rate(channel: "Channel") -> str:
    """The change in degrees a minute. Example: CALC:RATE?"""
    return DIFFERENCE.scientific(channel.rate.per_minute(), channel.unit)


def hourly_rate(channel: "Channel") -> str:
    """The change in degrees an hour, once its window is full. Example: CALC:RATE:HOUR?"""
    return DIFFERENCE.scientific(channel.trend.per_hour, channel.unit)


def alarm(channel: "Channel") -> str:
    """NONE, HIGH, LOW, FAST, STALLED or FAULT. Example: CALC:LIM:COND?"""
    return channel.alarm.state.upper()


def _new(request: "Request", value_of: "ValueOf") -> "Waiting":
    for channel in request.channels:
        channel.wants_reading = True
    request.instrument.sampler.reschedule()
    return _answers(request, value_of, True)


def _answers(request: "Request", value_of: "ValueOf", must_be_new: bool) -> "Waiting":
    """Each channel's value is taken as soon as it has one."""
    # Counted, so that another connection's requests cannot keep this one waiting.
    wanted = [channel.next_count() if must_be_new else 0 for channel in request.channels]
    values = [""] * len(wanted)
    while True:
        for at, channel in enumerate(request.channels):
            if channel.has_reading(wanted[at]) and not values[at]:
                values[at] = value_of(channel)
        if all(values):
            return ",".join(values) if request.is_query else None
        yield


def _capture_plan(request: "Request") -> "Plan":
    if not (has_room_for(_CAPTURE_BYTES) or _CAPTURE in sys.modules):
        raise CommandError(-225, "a capture has no room beside the network. Flash without it")
    from seebeck.instrument.capture.plan import Plan

    return Plan(request)
