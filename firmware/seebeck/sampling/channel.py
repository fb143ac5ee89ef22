"""One probe with its settings, and what becomes of each reading: filters, summaries, alarm."""

from seebeck.compat import const
from seebeck.reading import STARTING
from seebeck.sampling.uptime import Uptime

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.probe import Probe
    from seebeck.sampling.alarm import Alarm
    from seebeck.sampling.filters import Median, Smoothing
    from seebeck.sampling.statistics import Rate, Statistics


class Channel:
    """`configure` makes the stages from `settings` and `calibration`. Nothing here allocates."""

    settings: "dict[str, Any]"
    period_ms: int
    filters: "list[Median | Smoothing]"
    statistics: "Statistics"
    rate: "Rate"

    def __init__(
        self, number: int, probe: "Probe", alarm: "Alarm", name: str, period_ms: int
    ) -> None:
        self.number = number
        self.probe = probe
        self.reading = probe.reading
        self.alarm = alarm
        self.due_ticks_ms = self.asked_ticks_ms = 0
        self.taken_at = Uptime(0)
        self.missed_periods = 0
        self.wants_reading = False  # asked for one now, apart from the schedule
        self.from_profile = (
            name,
            probe.thermocouple.type,
            period_ms,
            probe.fixed_cold_millicelsius,
        )
        self.calibration: dict[str, Any] = {}  # replaced, never changed in place
        self.warning_bits = 0
        self.applied: tuple[Any, ...] = ()

    def start_over(self) -> None:
        """Withdraws the latest reading, and asks for another."""
        reading = self.reading
        reading.status = STARTING
        reading.millicelsius = reading.nanovolts = reading.cold_millicelsius = None
        self.wants_reading = True
        self.process()

    def process(self) -> None:
        reading = self.reading
        reading.warning_bits |= self.warning_bits
        value = reading.millicelsius
        if value is None:  # nothing is carried across a fault
            for stage in self.filters:
                stage.reset()
            self.rate.reset()
        else:
            for stage in self.filters:
                value = stage.add(value)
            reading.millicelsius = value
            self.statistics.add(value)
            self.rate.add(value, reading.ticks_ms)
        self.alarm.update(value)
