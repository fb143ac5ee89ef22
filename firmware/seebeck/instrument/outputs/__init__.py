"""Where readings go. A profile's outputs are loaded by name, each by its module's `create`."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel
    from seebeck.instrument.sampling.sampler import Sampler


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
        """There will be no poll for a while, or ever again. It may come many times in a row."""


def suspend_outputs(instrument: "Instrument") -> None:
    for output in instrument._polled_outputs:
        try:
            output.suspend()
        except Exception as error:  # noqa: BLE001  the others must hear of it too
            instrument._blame(output, error)


def spare_ms(sampler: "Sampler") -> int:
    """How long an output may work from now, without holding up a reading."""
    now = time.ticks_ms()
    spare = time.ticks_diff(sampler._next_ticks_ms, now)
    for chip in sampler.chips:
        if chip._job:
            spare = min(spare, chip._wait_ms - time.ticks_diff(now, chip._since_ms))
    return spare
