"""A reading in aligned columns, for people."""

from seebeck.compat import const
from seebeck.console.digits import put_number, put_text
from seebeck.console.stream import put_warnings
from seebeck.fixed_point import from_millicelsius
from seebeck.sampling.alarm import HIGH, LOW

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.console.stream import Stream
    from seebeck.sampling.channel import Channel


def put_line(stream: "Stream", buffer: bytearray, at: int, channel: "Channel") -> int:
    reading = channel.reading
    at = put_number(buffer, at, channel.taken_at.seconds, 0, 1, 5)
    buffer[at] = 46
    at = put_number(buffer, at + 1, channel.taken_at.ms, 0, 3, 0)
    at = put_text(buffer, at, stream.labels[channel.number - 1])
    if reading.millicelsius is None:
        return put_text(buffer, put_text(buffer, at, " "), reading.status)
    at = put_number(buffer, at, from_millicelsius(reading.millicelsius, stream.unit), 3, 4, 9)
    at = put_text(buffer, at, stream.after_temperature)
    if (cold := reading.cold_millicelsius) is not None:
        at = put_text(buffer, at, b"  cold")
        at = put_number(buffer, at, from_millicelsius(cold, stream.unit), 3, 4, 8)
    state = channel.alarm.state
    if state is HIGH or state is LOW:
        at = put_text(buffer, put_text(buffer, at, b"  ALARM "), state)
    if reading.warning_bits:
        at = put_warnings(buffer, put_text(buffer, at, b"  warning: "), reading.warning_bits, b" ")
    return at
