"""Commands that set or ask a setting. The table gives each one's key, kind and limits."""

from seebeck.commands.answers import plain
from seebeck.commands.syntax import CommandError
from seebeck.commands.values import answer, parse
from seebeck.compat import const
from seebeck.configure import NAME_BYTES, is_name, shortest_period_ms, use_defaults
from seebeck.probe import thermocouple_for
from seebeck.sampling.statistics import Statistics
from seebeck.thermocouple import TYPES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.commands.interpreter import Request
    from seebeck.sampling.channel import Channel


def of_board(request: "Request") -> str | None:
    key, kind, settings = request.spec[0], request.spec[1:], request.instrument.settings
    if request.is_query:
        request.take(0, 0)
        return answer(settings[key], kind[0], request.unit)
    value = parse(request.take(1, 1)[0], kind, request.unit)
    if key == "mains" and value not in (0, 50, 60):
        raise CommandError(-224, "use 50 or 60; or 0 for both")
    settings[key] = value.lower() if key == "format" else value[0] if key == "unit" else value
    request.interpreter.apply()
    if key == "format":  # a stream that runs goes on, with a new header if it needs one
        request.interpreter.has_set_stream = request.instrument.stream.is_on
        request.instrument.stream.switch(request.instrument.stream.is_on)
    return None


def of_channel(request: "Request") -> str | None:
    key, kind = request.spec[0], request.spec[1:]
    if request.is_query:
        request.take(0, 0)
        return ",".join(answer(c.settings[key], kind[0], request.unit) for c in request.channels)
    _set(request, key, parse(request.take(1, 1)[0], kind, request.unit))
    return None


def configure(request: "Request") -> None:
    """Takes a meter's transducer, type, range and resolution, and heeds the type."""
    parameters = request.take(0, 4)
    if parameters:
        parse(parameters[0], ["choice", "TCouple", "DEFault"], "")
    if len(parameters) > 1:
        letter = parse(parameters[1], ["choice", "DEFault"] + list(TYPES), "")
        if letter != "DEF":
            _set(request, "type", letter)
    request.interpreter.selected = request.channels


def configuration(request: "Request") -> str:
    request.take(0, 0)
    return ",".join('"TEMP TC,%s"' % channel.settings["type"] for channel in request.channels)


def stream(request: "Request") -> str | None:
    if request.is_query:
        request.take(0, 0)
        return answer(request.instrument.stream.is_on, "switch", "")
    request.instrument.stream.switch(parse(request.take(1, 1)[0], ["switch"], ""))
    request.interpreter.has_set_stream = True
    return None


def clear(request: "Request") -> None:
    request.take(0, 0)
    for channel in request.channels:
        if request.spec[0] == "alarm":
            channel.alarm.clear(channel.reading.millicelsius)
        else:
            channel.statistics = Statistics()


def reset(request: "Request") -> None:
    request.take(0, 0)
    instrument = request.instrument
    use_defaults(instrument)
    request.interpreter.apply()
    request.interpreter.selected = instrument.channels[:1]
    for channel in instrument.channels:
        channel.alarm.clear(channel.reading.millicelsius)
        channel.statistics = Statistics()


def _set(request: "Request", key: str, value: "Any") -> None:
    for channel in request.channels:  # all are checked before any is changed
        _check(request, channel, key, value)
    for channel in request.channels:
        channel.settings[key] = value
    request.interpreter.apply()


def _check(request: "Request", channel: "Channel", key: str, value: "Any") -> None:
    probe, settings = channel.probe, channel.settings.copy()
    settings[key] = value
    conflict = ""
    if key == "name" and not is_name(value):
        raise CommandError(-224, "a name is 1 to %d bytes of printable text" % NAME_BYTES)
    if key == "median" and value % 2 == 0:
        raise CommandError(-224, "a median needs an odd number")
    if key == "type":
        try:
            thermocouple_for(probe.chip, value)
        except ValueError as error:
            conflict = str(error)
    elif key == "period":
        shortest_ms = shortest_period_ms(probe, [c.probe for c in request.instrument.channels])
        if value < shortest_ms:
            conflict = "its chips need %s s or more" % plain(shortest_ms, "seconds", "")
    elif key == "cold" and value == "FIX" and probe.chip.hides_cold:
        conflict = "its chip compensates the cold junction itself"
    elif key == "cold" and value == "INT" and not (probe.cold_chip or probe.chip.hides_cold):
        conflict = "it has no cold-junction sensor"
    elif None not in (settings["low"], settings["high"]) and settings["low"] >= settings["high"]:
        conflict = "the lower limit must be below the upper"
    if conflict:
        raise CommandError(-221, "channel %d: %s" % (channel.number, conflict))
