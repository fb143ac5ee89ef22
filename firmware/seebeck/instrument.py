"""The running thermometer: its channels, its sampler, its stream, and the settings they share."""

from seebeck.compat import const
from seebeck.console.stream import Stream
from seebeck.sampling.sampler import Sampler

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.console.port import Port
    from seebeck.sampling.channel import Channel

SETTINGS_PATH = "seebeck_settings.txt"
_MOST_ERRORS = const(16)
_POWER_ON_EVENT = const(128)


class Instrument:
    settings: "dict[str, Any]"  # `configure` puts them to work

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
        self.channels = channels
        self.port = port
        self.reset_cause = ""
        self.errors: list[tuple[int, str]] = []
        self.event_bits = _POWER_ON_EVENT
        self.stream = Stream(port, channels)
        self.sampler = Sampler(channels, self.stream.write)

    def report(self, code: int, detail: str, is_news: bool = True) -> None:
        """Queues an error under SCPI's number for it. News also goes into the stream."""
        self.event_bits |= 64 >> -code // 100  # a command, an execution or a device error
        if len(self.errors) < _MOST_ERRORS:
            self.errors.append((code, detail))
        else:
            self.errors[-1] = (-350, "later errors were dropped")
        if is_news:
            self.stream.notice(detail)
