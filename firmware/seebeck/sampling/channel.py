"""One probe with its settings, and what becomes of each reading: filters, summaries, alarm."""

from seebeck.compat import const
from seebeck.sampling.statistics import Rate, Statistics
from seebeck.sampling.uptime import Uptime
from seebeck.status import STARTING

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.probe import Probe
    from seebeck.sampling.alarm import Alarm
    from seebeck.sampling.filters import Median, Smoothing

NAME_BYTES = const(16)


def is_name(text: str) -> bool:
    printable = all(sign >= " " and not "\x7f" <= sign < "\xa0" for sign in text)
    return printable and 0 < len(text.encode()) <= NAME_BYTES and text == text.strip()


class Channel:
    """Change `settings` or replace `calibration`, then call `apply`. Only that allocates."""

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
        self._initial = (name, probe.thermocouple.type, period_ms, probe.fixed_cold_millicelsius)
        self.settings = self.defaults()
        self.calibration: dict[str, Any] = {}
        self.warning_bits = 0
        self._measurement: object = None
        self._filtering: object = None
        self.apply()

    def defaults(self) -> "dict[str, Any]":
        name, letter, period_ms, fixed_cold = self._initial
        return {
            "name": name,
            "type": letter,
            "period": period_ms,
            "cold": "INT" if fixed_cold is None else "FIX",
            "fixed_cold": fixed_cold or 0,
            "median": 1,
            "smoothing": 0,
            "rate_window": 30_000,
            "high": None,
            "low": None,
            "hysteresis": 1000,
            "latch": False,
        }

    def apply(self) -> None:
        """Puts the settings to work. Readings and summaries that they outdate are dropped."""
        settings, probe, alarm = self.settings, self.probe, self.alarm
        self.period_ms: int = settings["period"]
        filtering = (settings["median"], settings["smoothing"], settings["rate_window"])
        if filtering != self._filtering:
            self._filtering = filtering
            median, smoothing, window_ms = filtering
            self._filters: list[Median | Smoothing] = []
            if median > 1 or smoothing:
                from seebeck.sampling.filters import chain

                self._filters = chain(median, smoothing)
            self.rate = Rate(window_ms)
        fixed_cold = settings["fixed_cold"] if settings["cold"] == "FIX" else None
        measurement = (settings["type"], fixed_cold, self.calibration)
        if measurement != self._measurement:
            self._measurement = measurement
            probe.fixed_cold_millicelsius = fixed_cold
            probe.use(probe.thermocouple_for(settings["type"]))
            probe.calibration = None
            if self.calibration:
                from seebeck.calibration import Calibration

                probe.calibration = Calibration(self.calibration, settings["type"])
            self.statistics = Statistics()
            self.start_over()
        alarm.high_millicelsius = settings["high"]
        alarm.low_millicelsius = settings["low"]
        alarm.hysteresis_millicelsius = settings["hysteresis"]
        alarm.latching = settings["latch"]
        alarm.update(self.reading.millicelsius)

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
            for stage in self._filters:
                stage.reset()
            self.rate.reset()
        else:
            for stage in self._filters:
                value = stage.add(value)
            reading.millicelsius = value
            self.statistics.add(value)
            self.rate.add(value, reading.ticks_ms)
        self.alarm.update(value)
