"""A reading in aligned columns, for people."""

from seebeck.compat import const
from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.outputs.digits import put_number, put_text
from seebeck.instrument.outputs.lines import Lines, put_warnings
from seebeck.instrument.sampling.alarm import NONE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel


class TextLines(Lines):
    def __init__(self, channels: "list[Channel]", unit: str) -> None:
        self._unit = unit
        self._after_temperature = (" K " if unit == "K" else " °" + unit).encode()
        width = max(len(channel.settings.name) for channel in channels)
        self._labels = [_label(channel, width).encode() for channel in channels]

    def put(self, buffer: bytearray, at: int, channel: "Channel") -> int:
        reading = channel.reading
        at = put_number(buffer, at, channel.taken_at.seconds, 0, 1, 5)
        buffer[at] = 46
        at = put_number(buffer, at + 1, channel.taken_at.ms, 0, 3, 0)
        at = put_text(buffer, at, self._labels[channel.number - 1])
        if reading.millicelsius is None:
            return put_text(buffer, put_text(buffer, at, " "), reading.status)
        at = put_number(buffer, at, from_millicelsius(reading.millicelsius, self._unit), 3, 4, 9)
        at = put_text(buffer, at, self._after_temperature)
        if (cold := reading.cold_millicelsius) is not None:
            at = put_text(buffer, at, b"  cold")
            at = put_number(buffer, at, from_millicelsius(cold, self._unit), 3, 4, 8)
        state = channel.alarm.state
        if state is not NONE:
            at = put_text(buffer, put_text(buffer, at, b"  ALARM "), state)
        if reading.warning_bits:
            at = put_warnings(
                buffer, put_text(buffer, at, b"  warning: "), reading.warning_bits, b" "
            )
        return at


def _label(channel: "Channel", width: int) -> str:
    name = channel.settings.name
    return " s  %s%s  %s" % (name, " " * (width - len(name)), channel.probe.thermocouple.type)
