"""Readings for the plotters of Thonny and Arduino IDE 2."""

from seebeck.compat import const
from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.outputs.digits import put_number, put_text
from seebeck.instrument.outputs.lines import Lines

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel

_MOST_FIELD_BYTES = const(32)


class PlotLines(Lines):
    """Readings that were asked for together share a line."""

    def __init__(self, channels: "list[Channel]", unit: str) -> None:
        self._channels = channels
        self._unit = unit
        self._labels = [_label(channel.settings.name).encode() for channel in channels]
        self._gathered = self._complete = 0  # a bit for each channel
        self.most_bytes = _MOST_FIELD_BYTES * len(channels) + 2

    def ends_with(self, channel: "Channel") -> bool:
        self._gathered |= 1 << channel.number
        for other in self._channels:
            if other.probe.measuring and other.asked_ticks_ms == channel.asked_ticks_ms:
                return False
        self._complete, self._gathered = self._gathered, 0
        return True

    def put(self, buffer: bytearray, at: int, _: "Channel") -> int:
        for channel in self._channels:
            if self._complete >> channel.number & 1:
                at = put_text(buffer, at, self._labels[channel.number - 1])
                value = channel.reading.millicelsius
                if value is None:
                    at = put_text(buffer, at, channel.reading.status)
                else:
                    at = put_number(
                        buffer, at, (from_millicelsius(value, self._unit) + 5) // 10, 2, 3, 0
                    )
                at = put_text(buffer, at, b",")
        return at - 1


def _label(name: str) -> str:
    for sign in " ,:#":
        name = name.replace(sign, "_")
    return name + ":"
