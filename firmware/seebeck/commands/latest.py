"""The latest temperatures, for FETC? and Artisan's READ. These stay loaded, to answer at once."""

from seebeck.commands.answers import plain, scientific
from seebeck.compat import const
from seebeck.reading import OPEN, OVER_RANGE, STARTING, UNDER_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Generator

    from seebeck.commands.interpreter import Request
    from seebeck.sampling.channel import Channel

    Answer = Generator[None, None, str | None]
    ValueOf = Callable[[Channel, Request], str]

_OVERLOAD = const("9.90000000E+37")
_NO_READING = const("-1")  # which Artisan knows; it would plot a NaN


def fetch(request: "Request") -> "Answer":
    request.take(0, 0)
    return answers(request, temperature, False)


def answers(request: "Request", value_of: "ValueOf", must_be_new: bool) -> "Answer":
    """Each channel's value is taken as soon as it has one."""
    values: dict[int, str] = {}
    while True:
        is_waiting = False
        for channel in request.channels:
            if channel.number not in values:
                is_coming = must_be_new and (channel.wants_reading or channel.probe.measuring)
                if is_coming or channel.reading.status is STARTING:
                    is_waiting = True
                else:
                    values[channel.number] = value_of(channel, request)
        if not is_waiting:
            return (
                ",".join([values[c.number] for c in request.channels]) if request.is_query else None
            )
        yield


def temperature(channel: "Channel", request: "Request") -> str:
    status = channel.reading.status
    if status is OPEN or status is OVER_RANGE or status is UNDER_RANGE:
        return ("-" if status is UNDER_RANGE else "+") + _OVERLOAD
    return scientific(channel.reading.millicelsius, "temperature", request.unit)


def for_artisan(request: "Request") -> str:
    """It takes fields by position, so a channel that is off still holds its place."""
    digits, channels = request.interpreter.tc4_channels, request.instrument.channels
    values: list[int | None] = [None]
    for digit in digits[:2] if digits.endswith("00") else digits:
        reading = channels[int(digit) - 1].reading if 0 < int(digit) <= len(channels) else None
        values.append(reading.millicelsius if reading else None)
        if reading and values[0] is None:
            values[0] = reading.cold_millicelsius
    unit = request.interpreter.tc4_unit
    return ",".join([_NO_READING if v is None else plain(v, "temperature", unit) for v in values])


def ignore(request: "Request") -> None:
    """There is no heater or fan here, and Artisan expects no answer."""
