"""Answers for people."""

from seebeck import __version__
from seebeck.commands.answers import plain
from seebeck.commands.system import in_words
from seebeck.commands.table import TOPICS
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.commands.interpreter import Request
    from seebeck.sampling.channel import Channel


def show_help(request: "Request") -> str:
    """An example of every command, or all about those that mention a word."""
    request.interpreter.wants_words = True
    wanted, lines = " ".join(request.parameters).lower(), []
    for topic, rows in TOPICS:
        if not wanted:
            lines.append(topic)
        for header, _, parameters, purpose, example in rows:
            if not wanted:
                lines.append("  %-30s %s" % (example, purpose))
            elif wanted in " ".join((topic, header, purpose, example)).lower():
                lines += [
                    (header + " " + parameters).rstrip(),
                    "  " + purpose,
                    "  Example: " + example,
                ]
    lines.append("`help WORD` says more. End a command with (@1,2) to choose its channels.")
    return "\r\n".join(lines)


def show_status(request: "Request") -> str:
    request.take(0, 0)
    request.interpreter.wants_words = True
    instrument = request.instrument
    lines = [
        "Seebeck %s on %s, %d s since its start (%s). Lines dropped: %d."
        % (
            __version__,
            instrument.board_name,
            max(channel.taken_at.seconds for channel in instrument.channels),
            instrument.reset_cause,
            instrument.port.dropped_lines,
        )
    ]
    lines += [_summary(channel, request.unit) for channel in instrument.channels]
    lines += [in_words(code, detail) for code, detail in instrument.errors]
    return "\r\n".join(lines)


def _summary(channel: "Channel", unit: str) -> str:
    reading, statistics, settings = channel.reading, channel.statistics, channel.settings
    hot = reading.millicelsius
    now = reading.status if hot is None else "%s %s" % (plain(hot, "temperature", unit), unit)
    parts = ["%d %s, type %s: %s" % (channel.number, settings["name"], settings["type"], now)]
    for label, value, kind in (
        ("cold %s", reading.cold_millicelsius, "temperature"),
        ("min %s", statistics.minimum, "temperature"),
        ("max %s", statistics.maximum, "temperature"),
        ("%s a minute", channel.rate.per_minute(), "difference"),
        ("every %s s", channel.period_ms, "seconds"),
    ):
        if value is not None:
            parts.append(label % plain(value, kind, unit))
    parts.append("alarm " + channel.alarm.state)
    if channel.calibration:
        letter = channel.calibration.get("probe", (settings["type"],))[0]
        is_unused = letter != settings["type"]
        parts.append("type %s's correction not applied" % letter if is_unused else "calibrated")
    return ", ".join(parts + reading.warnings)
