"""The running thermometer: its channels, its sampler, its stream, and the settings they share."""

from seebeck.compat import const
from seebeck.console.stream import Stream
from seebeck.sampling.sampler import Sampler

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.console.port import Port
    from seebeck.sampling.channel import Channel


class Instrument:
    """Change `settings`, its own or a channel's, then call `apply`."""

    def __init__(
        self,
        board_name: str,
        processor: str,
        defaults: "dict[str, Any]",
        channels: "list[Channel]",
        port: "Port",
    ) -> None:
        self.board_name = board_name
        self.processor = processor
        self.defaults = defaults
        self.settings = defaults.copy()
        self.channels = channels
        self.port = port
        self.stream = Stream(port, channels)
        self.sampler = Sampler(channels, self.stream.write)
        self.apply()

    def apply(self) -> None:
        settings = self.settings
        for chip in self.sampler.chips:
            if chip.mains_hz != settings["mains"]:
                chip.set_mains(settings["mains"])
        for channel in self.channels:
            channel.apply()
        self.stream.configure(settings["format"], settings["unit"])
        self.sampler.reschedule()
