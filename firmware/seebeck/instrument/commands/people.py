"""Answers for people."""

from seebeck import __version__
from seebeck.compat import const
from seebeck.instrument.errors import in_words
from seebeck.instrument.quantities import DIFFERENCE, TEMPERATURE
from seebeck.instrument.settings import ChannelSettings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Waiting
    from seebeck.instrument.sampling.channel import Channel

HELP_PATH = __file__[: __file__.rfind("people")] + "help.txt"
_IN_STATUS = [setting for setting in ChannelSettings.declared if setting.in_status]


def show_help(request: "Request") -> "Waiting":
    """Lists commands. Example: help alarms"""
    request.connection.wants_words = True
    wanted, last_topic = " ".join(request.parameters).lower(), ""
    with open(HELP_PATH) as file:
        for row in file:
            topic, form, purpose, example = row.rstrip().split("\t")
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
        "Seebeck %s on %s, %d s since its start (%s). Lines dropped: %d."
        % (
            __version__,
            instrument.board_name,
            max(channel.taken_at.seconds for channel in instrument.channels),
            instrument.reset_cause,
            connection.transport.dropped_lines,
        )
    ]
    lines += [_summary(channel) for channel in instrument.channels]
    lines += [in_words(code, detail) for code, detail in connection.errors.waiting]
    return "\r\n".join(lines)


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
    ):
        if value is not None:
            parts.append(phrase % quantity.plain(value, unit))
    for setting in _IN_STATUS:
        if (chosen := setting.value_in(settings)) is not None:
            parts.append(setting.in_status % setting.kind.plain(chosen, unit))
    parts.append("alarm " + channel.alarm.state)
    corrections = channel.corrections
    if corrections.points and corrections.probe_type != settings.type:
        parts.append("type %s's correction not applied" % corrections.probe_type)
    elif corrections.are_set():
        parts.append("calibrated")
    return ", ".join(parts + reading.warnings)
