"""A reading as CSV or JSON."""

from seebeck.compat import const
from seebeck.console.digits import put_number, put_text
from seebeck.console.stream import put_warnings
from seebeck.fixed_point import from_millicelsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.console.stream import Stream
    from seebeck.sampling.channel import Channel


def put_line(stream: "Stream", buffer: bytearray, at: int, channel: "Channel") -> int:
    reading, taken_at, as_json = channel.reading, channel.taken_at, stream.format == "jsonl"
    if as_json:
        at = put_text(buffer, at, b'{"time_ms":')
    if taken_at.seconds:
        at = put_number(buffer, at, taken_at.seconds, 0, 1, 0)
    at = put_number(buffer, at, taken_at.ms, 0, 3 if taken_at.seconds else 1, 0)
    at = put_text(buffer, at, stream.labels[channel.number - 1])
    at = _put_temperature(stream, buffer, at, reading.millicelsius)
    at = put_text(buffer, at, stream.after_temperature)
    at = _put_temperature(stream, buffer, at, reading.cold_millicelsius)
    at = put_text(buffer, at, b',"status":"' if as_json else b",")
    at = put_text(buffer, at, reading.status)
    at = put_text(buffer, at, b'","alarm":"' if as_json else b",")
    at = put_text(buffer, at, channel.alarm.state)
    bits = reading.warning_bits
    if not as_json:
        return put_warnings(buffer, put_text(buffer, at, b","), bits, b" ")
    at = put_text(buffer, at, b'","warnings":["' if bits else b'","warnings":[')
    return put_text(buffer, put_warnings(buffer, at, bits, b'","'), b'"]}' if bits else b"]}")


def _put_temperature(stream: "Stream", buffer: bytearray, at: int, millicelsius: int | None) -> int:
    if millicelsius is None:
        return put_text(buffer, at, b"null") if stream.format == "jsonl" else at
    return put_number(buffer, at, from_millicelsius(millicelsius, stream.unit), 3, 4, 0)
