"""Sweeps a list of channels, once for each trigger. Ordinary sampling and alarms go on."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const, time
from seebeck.instrument.meter.memory import ABOVE, BELOW, Memory, record_of
from seebeck.instrument.sampling.statistics import Statistics

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.meter.memory import Record
    from seebeck.instrument.sampling.channel import Channel


class Trigger:
    def __init__(self) -> None:
        self.source = "IMM"  # or TIM, or BUS
        self.interval_ms = 0
        self.count: int | None = 1  # None is for ever


class Scan:
    """It keeps to the list, the functions and the trigger that it began with."""

    def __init__(
        self,
        instrument: "Instrument",
        channels: "list[Channel]",
        in_volts: "list[Channel]",
        trigger: Trigger,
    ) -> None:
        self._instrument = instrument
        self._channels = channels
        self._in_volts = in_volts[:]
        self._is_on_the_bus = trigger.source == "BUS"
        self._interval_ms = trigger.interval_ms if trigger.source == "TIM" else 0
        self._sweeps_left = trigger.count
        self._bus_triggers = 0  # that have not yet had their sweep
        self._due_ticks_ms = time.ticks_ms()
        self._wanted_counts: list[int] = []  # of the sweep under way
        self._taken: dict[int, Record] = {}
        self.began_ms = instrument.uptime_ms()
        self.is_running = True
        self.overflow_is_reported = False
        self.memory = Memory(len(channels))
        self.statistics = {channel.number: Statistics() for channel in channels}
        self.last: dict[int, Record] = {}

    def ends_unaided(self) -> bool:
        """Whether it runs, and will end with no further command."""
        left = self._sweeps_left
        if not self.is_running or left is None:
            return False
        return not self._is_on_the_bus or self._bus_triggers >= left

    def trigger(self) -> bool:
        """Returns whether it was waiting for one."""
        is_wanted = self.is_running and self._is_on_the_bus and not self.ends_unaided()
        self._bus_triggers += is_wanted
        return is_wanted

    def keep_latest(self) -> None:
        """Ends it, with the latest readings as its one sweep."""
        self._keep([record_of(channel, False, 0) for channel in self._channels])

    def poll(self) -> int:
        if self._wanted_counts:
            return 0 if self._collect() else IDLE_MS  # the sampler wakes the loop for a reading
        if self._is_on_the_bus and not self._bus_triggers:
            return IDLE_MS
        now = time.ticks_ms()
        wait_ms = time.ticks_diff(self._due_ticks_ms, now) if self._interval_ms else 0
        if wait_ms > 0:
            return min(wait_ms, IDLE_MS)
        is_behind = -wait_ms >= self._interval_ms  # lost time is not made up in a burst
        self._due_ticks_ms = time.ticks_add(now, self._interval_ms + (0 if is_behind else wait_ms))
        self._wanted_counts = [channel.next_count() for channel in self._channels]
        for channel in self._channels:
            channel.wants_reading = True
        self._instrument.sampler.reschedule()
        return 0

    def _collect(self) -> bool:
        """Returns whether the sweep has ended."""
        taken = self._taken
        for channel, wanted in zip(self._channels, self._wanted_counts):
            if channel.has_reading(wanted) and channel.number not in taken:
                age_ms = time.ticks_diff(time.ticks_ms(), channel.reading.ticks_ms)
                elapsed_ms = max(0, self._instrument.uptime_ms() - age_ms - self.began_ms)
                taken[channel.number] = record_of(channel, channel in self._in_volts, elapsed_ms)
        if len(taken) < len(self._channels):
            return False
        self._keep([taken[channel.number] for channel in self._channels])
        self._taken, self._wanted_counts = {}, []
        return True

    def _keep(self, records: "list[Record]") -> None:
        self.memory.add_sweep(records)
        for record in records:
            value, _, number, _, _ = record
            self.last[number] = record
            if BELOW < value < ABOVE:
                self.statistics[number].add(value)
        self._bus_triggers -= self._is_on_the_bus
        if self._sweeps_left is not None:
            self._sweeps_left -= 1
            self.is_running = self._sweeps_left > 0
