"""The die sensor of an RP2040 or RP2350. A last resort: 1 % on the supply moves it by 4 °C."""

from seebeck.chips.base import Chip, Job
from seebeck.compat import const
from seebeck.fixed_point import factor, scale
from seebeck.reading import OK, POOR_COLD_JUNCTION

_SAMPLES = const(16)
# 0.706 V at 27 °C, falling by 1.721 mV a degree; 65535 is 3.3 V.
_MILLICELSIUS_AT_0_V = const(27_000 + 706_000_000 // 1721)
_MILLICELSIUS_A_COUNT = factor(3_300_000_000, 1721 * 65535 * _SAMPLES)


class RP2_DIE(Chip):
    cold_ms = 2

    def _set_up(self) -> int:
        from machine import ADC

        self._adc = ADC(ADC.CORE_TEMP)  # type: ignore[attr-defined, unused-ignore]
        return 1

    def _resume(self, job: Job) -> str:
        total = 0
        for _ in range(_SAMPLES):
            total += self._adc.read_u16()
        job.cold_millicelsius = _MILLICELSIUS_AT_0_V - scale(total, _MILLICELSIUS_A_COUNT)
        job.warning_bits = POOR_COLD_JUNCTION
        return OK
