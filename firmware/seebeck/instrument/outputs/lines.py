"""What the stream's formats share."""

from seebeck.compat import const
from seebeck.instrument.outputs.digits import put_text
from seebeck.reading import WARNING_NAMES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel


class Lines:
    """A format prepares all that does not change, so that building a line allocates nothing."""

    header = ""
    most_bytes = 288

    def ends_with(self, channel: "Channel") -> bool:
        """Whether this new reading completes a line."""
        return True

    def put(self, buffer: bytearray, at: int, channel: "Channel") -> int:
        """Returns the line's end."""
        raise NotImplementedError


def put_warnings(buffer: bytearray, at: int, bits: int, separator: bytes) -> int:
    for name in WARNING_NAMES:
        if bits & 1:
            at = put_text(buffer, at, name)
            if bits > 1:
                at = put_text(buffer, at, separator)
        bits >>= 1
    return at
