"""One probe with its settings, and what becomes of each reading: filters, summaries, alarm."""

from seebeck.calibration import Calibration
from seebeck.compat import const
from seebeck.instrument.sampling.filters import Median, Smoothing
from seebeck.instrument.sampling.statistics import Rate, Statistics, Trend
from seebeck.instrument.sampling.uptime import Uptime
from seebeck.instrument.settings import ChannelSettings, Corrections
from seebeck.probe import Probe, thermocouple_for
from seebeck.reading import STARTING

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.alarm import Alarm


class Channel:
    """Changes to `settings` and `corrections` take effect at `configure`, which alone allocates."""

    period_ms: int
    unit: str  # of its answers
    filters: "list[Median | Smoothing]"
    statistics: Statistics
    rate: Rate
    trend: Trend

    def __init__(
        self, number: int, probe: Probe, alarm: "Alarm", settings: ChannelSettings
    ) -> None:
        self.number = number
        self.probe = probe
        self.reading = probe.reading
        self.alarm = alarm
        self.settings = settings
        self.corrections = Corrections({})
        self.due_ticks_ms = self.asked_ticks_ms = 0
        self.taken_at = Uptime(0)
        self.count = 0  # of the readings that the sampler has finished
        self.missed_periods = 0
        self.wants_reading = False  # asked for one now, apart from the schedule
        self.warning_bits = 0
        self._trend_window_ms = 0
        self._filtering: tuple[int, ...] = ()
        self._conversion: tuple[object, ...] = ()

    def configure(self, board_unit: str) -> None:
        """Readings and summaries that the change outdates are dropped."""
        settings, alarm = self.settings, self.alarm
        self.period_ms = settings.period_ms
        self.unit = settings.unit or board_unit
        if settings.trend_window_ms != self._trend_window_ms:
            self._trend_window_ms = settings.trend_window_ms
            self.trend = Trend(settings.trend_window_ms)
        self._configure_filters()
        self._configure_conversion()
        alarm.high_millicelsius = settings.high_millicelsius
        alarm.low_millicelsius = settings.low_millicelsius
        alarm.hysteresis_millicelsius = settings.hysteresis_millicelsius
        alarm.fast_per_hour = settings.fast_per_hour
        alarm.stalled_per_hour = settings.stalled_per_hour
        alarm.delay_ms = settings.alarm_delay_ms
        alarm.per_hour = self.trend.per_hour
        alarm.latching = settings.latch
        alarm.update(self.reading.millicelsius)

    def next_count(self) -> int:
        """What `count` will be once a reading that has not yet begun is done."""
        return self.count + (2 if self.probe.measuring else 1)

    def has_reading(self, count: int) -> bool:
        """Whether it has taken that many, and has not withdrawn the latest."""
        return self.count >= count and self.reading.status is not STARTING

    def withdraw_reading(self) -> None:
        """And asks for another. The alarm stays as it is."""
        reading = self.reading
        reading.status = STARTING
        reading.millicelsius = reading.nanovolts = reading.cold_millicelsius = None
        self.wants_reading = True
        self._forget_readings()

    def start_over(self) -> None:
        self.withdraw_reading()
        self.process()

    def process(self) -> None:
        reading = self.reading
        reading.warning_bits |= self.warning_bits
        value = reading.millicelsius
        if value is None:  # nothing is carried across a fault
            self._forget_readings()
        else:
            for stage in self.filters:
                value = stage.add(value)
            reading.millicelsius = value
            self.statistics.add(value)
            self.rate.add(value, reading.ticks_ms)
            self.trend.add(value, reading.ticks_ms)
        self.alarm.per_hour = self.trend.per_hour
        self.alarm.update(value)

    def _forget_readings(self) -> None:
        for stage in self.filters:
            stage.reset()
        self.rate.reset()
        self.trend.reset()

    def _configure_filters(self) -> None:
        settings = self.settings
        filtering = (settings.median, settings.smoothing_percent, settings.rate_window_ms)
        if filtering == self._filtering:
            return
        self._filtering = filtering
        self.filters = []
        if settings.median > 1:
            self.filters.append(Median(settings.median))
        if settings.smoothing_percent:
            self.filters.append(Smoothing(settings.smoothing_percent))
        self.rate = Rate(settings.rate_window_ms)

    def _configure_conversion(self) -> None:
        settings, corrections, probe = self.settings, self.corrections, self.probe
        fixed_cold = settings.fixed_cold_millicelsius if settings.cold_source == "FIX" else None
        conversion = (settings.type, fixed_cold, corrections.values())
        if conversion == self._conversion:
            return
        probe.fixed_cold_millicelsius = fixed_cold
        probe.use(thermocouple_for(probe.chip, settings.type))
        probe.calibration = None
        if corrections.are_set():
            probe.calibration = Calibration(
                corrections.gain_ppm,
                corrections.offset_nanovolts,
                corrections.cold_offset_millicelsius,
                corrections.points if corrections.probe_type == settings.type else [],
            )
        self._conversion = conversion
        self.statistics = Statistics()
        self.start_over()
