"""Sets ordinary sampling aside for a capture, and takes it up again."""

from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel


def begin(instrument: "Instrument", captured: "Channel") -> None:
    """Nobody watches the other probes meanwhile, so their alarms go to FAULT."""
    for channel in instrument.channels:
        if channel is not captured:
            channel.start_over()
    instrument.suspend_outputs()


def keep_time(channel: "Channel") -> None:
    """Counts the periods that have gone by. It must come within six days, as ticks wrap."""
    late_ms = time.ticks_diff(time.ticks_ms(), channel.due_ticks_ms)
    if late_ms >= channel.period_ms:
        periods = late_ms // channel.period_ms
        channel.missed_periods += periods
        channel.due_ticks_ms = time.ticks_add(channel.due_ticks_ms, periods * channel.period_ms)
        channel.taken_at.move_to(channel.due_ticks_ms)


def end(instrument: "Instrument", captured: "Channel") -> None:
    # Its reading is old, but its alarm is not, and a moment of FAULT could trip a relay.
    captured.withdraw_reading()
    instrument.sampler.start_over()
    instrument.apply([])  # the outputs forget the old readings too
