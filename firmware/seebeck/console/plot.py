"""Readings for the plotters of Thonny and Arduino IDE 2."""

from seebeck.compat import const
from seebeck.console.digits import put_number, put_text
from seebeck.fixed_point import from_millicelsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.console.stream import Stream
    from seebeck.sampling.channel import Channel


def put_line(stream: "Stream", buffer: bytearray, at: int, last: "Channel") -> int:
    """The `last` to finish, and all that were asked for with it."""
    for channel in stream.channels:
        if stream.unsent >> channel.number & 1:
            at = put_text(buffer, at, stream.labels[channel.number - 1])
            value = channel.reading.millicelsius
            if value is None:
                at = put_text(buffer, at, channel.reading.status)
            else:
                at = put_number(
                    buffer, at, (from_millicelsius(value, stream.unit) + 5) // 10, 2, 3, 0
                )
            at = put_text(buffer, at, b",")
    return at - 1
