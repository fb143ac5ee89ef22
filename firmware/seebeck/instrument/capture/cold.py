"""The cold junction during a capture: fixed, the ADC's own, or another chip's."""

from seebeck.chips.base import COLD, Job
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.probe import Probe


class ColdJunction:
    """`millicelsius` is None while it is not known."""

    def __init__(self, probe: "Probe") -> None:
        self._takes = probe.thermocouple.takes_cold
        fixed = probe.fixed_cold_millicelsius
        self.millicelsius = fixed if fixed is not None and self._takes(fixed) else None
        self.warning_bits = 0
        sensor = probe.cold_chip if fixed is None else None
        self.is_in_adc = sensor is probe.chip
        self._sensor = None if self.is_in_adc else sensor
        self._offset = probe.calibration.cold_offset_millicelsius if probe.calibration else 0
        self._job = Job(COLD)
        self.is_measuring = False

    def ask(self) -> None:
        """Has another chip measure it, if that is how it is known."""
        if self._sensor and not self.is_measuring:
            self._sensor.submit(self._job)
            self.is_measuring = True

    def poll(self) -> int:
        """While `is_measuring`. Returns the milliseconds until the next turn."""
        assert self._sensor
        wait_ms = self._sensor.poll()
        if not self._job.queued:
            self.is_measuring = False
            self.warning_bits = self._job.warning_bits
            self.take(self._job.cold_millicelsius)
        return wait_ms

    def take(self, measured_millicelsius: int | None) -> None:
        cold = None if measured_millicelsius is None else measured_millicelsius + self._offset
        self.millicelsius = cold if cold is not None and self._takes(cold) else None
