"""Answers for people."""

from seebeck import __version__
from seebeck.compat import const
from seebeck.instrument.commands import configure, saving
from seebeck.instrument.errors import CommandError, in_words
from seebeck.instrument.quantities import DIFFERENCE, TEMPERATURE
from seebeck.instrument.settings import ChannelSettings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Waiting
    from seebeck.instrument.sampling.channel import Channel

HELP_PATH = __file__[: __file__.rfind("people")] + "help.txt"
OF_OUTPUTS = const("Log and network")  # a topic whose commands not every board has
_ALARMS = {
    "HIGH": ChannelSettings.high_millicelsius,
    "LOW": ChannelSettings.low_millicelsius,
    "FAST": ChannelSettings.fast_per_hour,
    "STALLED": ChannelSettings.stalled_per_hour,
}
_IN_STATUS = [setting for setting in ChannelSettings.declared if setting.in_status]


def show_help(request: "Request") -> "Waiting":
    """Lists commands. Example: help alarms"""
    request.connection.wants_words = True
    wanted, last_topic = " ".join(request.parameters).lower(), ""
    of_outputs = [form for form, _ in request.instrument.output_commands]
    with open(HELP_PATH) as file:
        for row in file:
            topic, form, purpose, example = row.rstrip().split("\t")
            if topic == OF_OUTPUTS and form not in of_outputs:
                continue
            if not wanted:
                heading = "" if topic == last_topic else topic + "\r\n"
                yield from request.send("%s  %-30s %s\r\n" % (heading, example, purpose))
                last_topic = topic
            elif wanted in row.lower():
                yield from request.send(
                    "%s\r\n  %s\r\n  Example: %s\r\n" % (form, purpose, example)
                )
    return "`help WORD` says more. End a command with (@1,2) to choose its channels."


def show_status(request: "Request") -> str:
    """Sums up every probe, in words. Example: status"""
    instrument, connection = request.instrument, request.connection
    connection.wants_words = True
    lines = [
        "Seebeck %s on %s, %d s since its start (%s). Lines dropped: %d.%s"
        % (
            __version__,
            instrument.board_name,
            max(channel.taken_at.seconds for channel in instrument.channels),
            instrument.reset_cause,
            connection.transport.dropped_lines,
            " Changes are not yet saved." if instrument.store.has_changes else "",
        )
    ]
    lines += [_summary(channel) for channel in instrument.channels]
    lines += [in_words(code, detail) for code, detail in connection.errors.waiting]
    return "\r\n".join(lines)


def alarm(request: "Request") -> None:
    """Sets the high alarm, or another. Example: alarm 250"""
    _as_a_person(request)
    words = " ".join(request.parameters).split(None, 1)
    kind = words[0].upper() if words else ""
    setting = _ALARMS.get(kind, ChannelSettings.high_millicelsius)
    value = " ".join(words[1:] if kind in _ALARMS else words)
    if not value:
        raise CommandError(
            -109, "type `alarm 250` or `alarm off`; or `alarm low 5`, and likewise fast or stalled"
        )
    request.parameters = [value]
    configure.set_or_ask(request, setting)


def unit(request: "Request") -> None:
    """Sets the unit. Example: unit f"""
    _as_a_person(request)
    configure.unit(request)


def save(request: "Request") -> None:
    """Saves settings and calibration. Example: save"""
    _as_a_person(request)
    saving.save(request)


def _as_a_person(request: "Request") -> None:
    """Only a person sends these words, even from a terminal that sends whole lines."""
    connection = request.connection
    connection.wants_words = connection.wants_confirmation = True
    connection.has_set_stream = connection.stream.is_on  # so it runs on


def _summary(channel: "Channel") -> str:
    reading, settings, unit = channel.reading, channel.settings, channel.unit
    hot = reading.millicelsius
    now = reading.status if hot is None else "%s %s" % (TEMPERATURE.plain(hot, unit), unit)
    parts = ["%d %s, type %s: %s" % (channel.number, settings.name, settings.type, now)]
    for phrase, value, quantity in (
        ("cold %s", reading.cold_millicelsius, TEMPERATURE),
        ("min %s", channel.statistics.minimum, TEMPERATURE),
        ("max %s", channel.statistics.maximum, TEMPERATURE),
        ("%s a minute", channel.rate.per_minute(), DIFFERENCE),
        ("%s an hour", channel.trend.per_hour, DIFFERENCE),
    ):
        if value is not None:
            parts.append(phrase % quantity.plain(value, unit))
    for setting in _IN_STATUS:
        if (chosen := setting.value_in(settings)) is not None and (
            chosen or setting.default is None
        ):
            parts.append(setting.in_status % setting.kind.plain(chosen, unit))
    parts.append("alarm " + channel.alarm.state)
    corrections = channel.corrections
    if corrections.points and corrections.probe_type != settings.type:
        parts.append("type %s's correction not applied" % corrections.probe_type)
    elif corrections.are_set():
        parts.append("calibrated")
    return ", ".join(parts + reading.warnings)
