"""The die sensor of an ESP32-S3 or ESP32-C3. A last resort: the die runs warmer than the board."""

from seebeck.chips.base import Chip, Job
from seebeck.reading import OK, POOR_COLD_JUNCTION


class ESP32_DIE(Chip):
    cold_ms = 2

    def _set_up(self) -> int:
        self._whole_celsius = __import__("esp32").mcu_temperature
        return 0

    def _resume(self, job: Job) -> str:
        job.cold_millicelsius = 1000 * self._whole_celsius()
        job.warning_bits = POOR_COLD_JUNCTION
        return OK
