"""The readings as one Artisan wants them. Its choices shape its own answers, and nothing else."""

from seebeck.compat import const
from seebeck.instrument.outputs import Output
from seebeck.instrument.sampling.filters import Smoothing

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel


class Artisan(Output):
    def __init__(self, channels: "list[Channel]") -> None:
        self._channels = channels
        self.digits = "1234"[: max(2, len(channels))]  # the channel in each field; 0 for none
        self.unit = ""  # the board's, until Artisan names one
        self._smoothings: dict[int, Smoothing] = {}  # by channel number

    def smooth(self, percents: "list[int]") -> None:
        for channel, percent in zip(self._channels, percents):
            self._smoothings[channel.number] = Smoothing(percent)
            self.take(channel)

    def take(self, channel: "Channel") -> None:
        if smoothing := self._smoothings.get(channel.number):
            if channel.reading.millicelsius is None:
                smoothing.reset()
            else:
                smoothing.add(channel.reading.millicelsius)

    def reconfigure(self) -> None:
        for channel in self._channels:
            if channel.reading.millicelsius is None:  # the change has withdrawn it
                self.take(channel)

    def millicelsius(self, channel: "Channel") -> int | None:
        smoothing = self._smoothings.get(channel.number)
        return smoothing.value() if smoothing else channel.reading.millicelsius
