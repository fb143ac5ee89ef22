"""The readings in Prometheus's text format. A probe with a fault has no temperature there."""

from seebeck.compat import const
from seebeck.instrument.quantities import SECONDS, TEMPERATURE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel

_FAMILIES = (
    ("temperature_celsius", "gauge", "The probe's temperature."),
    ("cold_junction_celsius", "gauge", "The temperature of its terminals."),
    ("status", "gauge", "1, with the reading's status as a label."),
    ("alarm", "gauge", "1 during an alarm or a fault."),
    ("missed_periods_total", "counter", "Periods that had no reading."),
)
_HEADING = "# HELP seebeck_%s %s\n# TYPE seebeck_%s %s\n"


def metric_lines(instrument: "Instrument") -> "Iterator[str]":
    taken = [(_labels(channel), _samples(channel)) for channel in instrument.channels]
    for index, (name, kind, meaning) in enumerate(_FAMILIES):
        yield _HEADING % (name, meaning, name, kind)
        for labels, samples in taken:
            if samples[index]:
                yield "seebeck_%s{%s%s\n" % (name, labels, samples[index])
    yield _HEADING % ("uptime_seconds", "Since power-on or a reset.", "uptime_seconds", "gauge")
    yield "seebeck_uptime_seconds %s\n" % SECONDS.plain(instrument.uptime_ms())


def _labels(channel: "Channel") -> str:
    name = channel.settings.name.replace("\\", "\\\\").replace('"', '\\"')
    return 'channel="%d",name="%s"' % (channel.number, name)


def _samples(channel: "Channel") -> "list[str]":
    """For each family, what follows those labels."""
    reading = channel.reading
    return [
        "" if value is None else "} " + TEMPERATURE.plain(value, "C")
        for value in (reading.millicelsius, reading.cold_millicelsius)
    ] + [
        ',status="%s"} 1' % reading.status,
        "} %d" % (channel.alarm.state != "none"),
        "} %d" % channel.missed_periods,
    ]
