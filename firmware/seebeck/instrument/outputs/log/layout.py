"""The stored format, which docs/log.md describes. Frames keep their shape in every version."""

from binascii import crc32

from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.outputs.log.segments import Segment

FORMAT = const(1)
STEP_MILLICELSIUS = const(10)
COLD_STEP_MILLICELSIUS = const(100)

# An entry's state. Its lowest four bits are a place in STATUSES.
ALARM_SHIFT = const(4)
HAS_TEMPERATURE = const(0x80)
HAS_COLD = const(0x100)
WARNINGS_SHIFT = const(9)
# Places are stored, so new names go at the end. Of an interval's alarms, the last here is kept.
STATUSES = (
    "ok",
    "open",
    "short",
    "over_range",
    "under_range",
    "cold_junction",
    "no_device",
    "timeout",
)
ALARMS = ("none", "fault", "stalled", "fast", "low", "high")

_CHECK_BYTES = const(4)


def put_unsigned(buffer: bytearray, at: int, value: int) -> int:
    """Seven bits a byte, lowest first. Returns where the next number goes."""
    while value > 0x7F:
        buffer[at] = value & 0x7F | 0x80
        value >>= 7
        at += 1
    buffer[at] = value
    return at + 1


def put_signed(buffer: bytearray, at: int, value: int) -> int:
    return put_unsigned(buffer, at, 2 * value if value >= 0 else -2 * value - 1)


def unsigned_at(data: bytes, at: int) -> tuple[int, int]:
    """The number, and where the next begins. Raises IndexError unless it ends within five bytes."""
    value = 0
    for shift in range(0, 35, 7):
        byte = data[at]
        value |= (byte & 0x7F) << shift
        at += 1
        if byte < 0x80:
            return value, at
    raise IndexError


def signed_at(data: bytes, at: int) -> tuple[int, int]:
    value, at = unsigned_at(data, at)
    return (-(value + 1) // 2 if value & 1 else value // 2), at


def framed(body: bytes, is_header: bool) -> bytes:
    prefix = bytearray(3)
    end = put_unsigned(prefix, 0, 2 * len(body) + is_header)
    frame = bytes(prefix[:end]) + body
    return frame + _check(frame)


def frames_in(segment: "bytes | Segment") -> "Iterator[tuple[bytes, bool]]":
    """Each body, and whether it is a header. Raises ValueError on reaching damage."""
    at = 0
    while at < len(segment):
        try:
            prefix, prefix_bytes = unsigned_at(segment[at : at + 5], 0)
        except IndexError:
            raise ValueError("damaged")
        end = at + prefix_bytes + prefix // 2
        frame = segment[at:end] if end < len(segment) else b""
        if not frame or segment[end : end + _CHECK_BYTES] != _check(frame):
            raise ValueError("damaged")
        yield frame[prefix_bytes:], bool(prefix & 1)
        at = end + _CHECK_BYTES


def _check(frame: bytes) -> bytes:
    return int(crc32(frame)).to_bytes(_CHECK_BYTES, "little")
