"""Starts each channel's readings on a fixed grid of times, and never waits for one."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from seebeck.chips.base import Chip
    from seebeck.instrument.sampling.channel import Channel


class Sampler:
    def __init__(self, channels: "list[Channel]", on_reading: "Callable[[Channel], None]") -> None:
        self._channels = channels
        self._on_reading = on_reading
        self.chips: list[Chip] = []
        for channel in channels:
            for chip in (channel.probe.chip, channel.probe.cold_chip):
                if chip and chip not in self.chips:
                    self.chips.append(chip)
        self.reschedule()

    def begin(self) -> None:
        """Time stamps count from now."""
        now = time.ticks_ms()
        for channel in self._channels:
            channel.due_ticks_ms = channel.taken_at.ticks_ms = now
        self.reschedule()

    def start_over(self) -> None:
        """Sets every chip up afresh, and begins again the readings that were under way."""
        for chip in self.chips:
            chip.start_over()
        for channel in self._channels:
            if channel.probe.measuring:
                channel.asked_ticks_ms = time.ticks_ms()
                channel.probe.start()

    def reschedule(self) -> None:
        """Call when a channel's period has changed or it wants a reading."""
        self._next_ticks_ms = time.ticks_ms()

    def poll(self) -> int:
        """Does what is due. Returns the milliseconds until more is."""
        now = time.ticks_ms()
        wait_ms = time.ticks_diff(self._next_ticks_ms, now)
        if wait_ms <= 0:
            wait_ms = self._start_due(now)
            self._next_ticks_ms = time.ticks_add(now, wait_ms)
        for chip in self.chips:
            chip_wait_ms = chip.poll()
            if chip.has_finished_a_job:
                chip.has_finished_a_job = False
                if self._collect(now):
                    self._next_ticks_ms = now
                    wait_ms = 0
            if chip_wait_ms < wait_ms:
                wait_ms = chip_wait_ms
        return wait_ms

    def spare_ms(self) -> int:
        """How long an output may work from now, without holding up a reading."""
        now = time.ticks_ms()
        spare_ms = time.ticks_diff(self._next_ticks_ms, now)
        for chip in self.chips:
            spare_ms = min(spare_ms, chip.due_in_ms(now))
        return spare_ms

    def _collect(self, now: int) -> bool:
        """Returns whether a channel that has finished is already due again."""
        is_due = False
        for channel in self._channels:
            if channel.probe.measuring and channel.probe.collect(channel.reading):
                channel.taken_at.move_to(channel.asked_ticks_ms)
                channel.count += 1
                channel.process()
                self._on_reading(channel)
                if channel.wants_reading or time.ticks_diff(now, channel.due_ticks_ms) >= 0:
                    is_due = True
        return is_due

    def _start_due(self, now: int) -> int:
        wait_ms = IDLE_MS
        for channel in self._channels:
            period_ms = channel.period_ms
            late_ms = time.ticks_diff(now, channel.due_ticks_ms)
            if late_ms < -period_ms:  # the period has been shortened
                channel.due_ticks_ms = now
                late_ms = 0
            if not channel.probe.measuring and (late_ms >= 0 or channel.wants_reading):
                channel.asked_ticks_ms = now
                if late_ms >= 0:
                    channel.missed_periods += late_ms // period_ms
                    late_ms %= period_ms
                    channel.asked_ticks_ms = time.ticks_add(now, -late_ms)
                    late_ms -= period_ms
                    channel.due_ticks_ms = time.ticks_add(now, -late_ms)
                channel.wants_reading = False
                channel.probe.start()
            if late_ms < 0:
                wait_ms = min(wait_ms, -late_ms)
        return wait_ms
