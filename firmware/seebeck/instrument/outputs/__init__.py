"""Where readings go. A profile's outputs are loaded by name, each by its module's `create`."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel


class Output:
    """An exception from any of these is reported, and costs no reading and no other output."""

    has_failed = False  # and has been reported; it is tried again all the same

    def take(self, channel: "Channel") -> None:
        """A new reading, whose alarm has been judged. It must neither wait nor allocate."""

    def poll(self) -> int:
        """A piece of slow work, between readings. Returns the milliseconds until the next."""
        return IDLE_MS

    def reconfigure(self) -> None:
        """Settings have changed, or sampling has restarted."""

    def notice(self, text: str) -> None:
        """News of the board itself."""

    def suspend(self) -> None:
        """There will be no poll for a while, or ever again."""
