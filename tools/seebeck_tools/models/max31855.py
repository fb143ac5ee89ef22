"""Maxim MAX31855 (data sheet revision 5)."""

from seebeck_tools.facts.max31855 import FACTS
from seebeck_tools.models.base import ReadOnlyModel, big_endian, clipped_code

_OPEN, _SHORT_TO_GROUND = 0x01, 0x02


class Model(ReadOnlyModel):
    FACTS = FACTS

    def _power_on(self) -> None:
        self.frame = bytes(4)
        self.select()
        self._convert(200, 200, self._finish)

    def _finish(self, began_us: float) -> None:
        junction = self.inputs.get(0)
        faults, hot = _OPEN, 0x1FFF
        if junction and not junction.is_open:
            faults = _SHORT_TO_GROUND if junction.is_grounded else 0
            millivolts = self._sensed_millivolts(junction, self._last_third_us(began_us))
            rise_quarters = 1000 * millivolts / self.step_microvolts()
            hot = clipped_code(rise_quarters + 4 * self.die_celsius, 14)
        cold = clipped_code(self.die_celsius * 16, 12)
        self.frame = big_endian(hot << 2 | (faults > 0), 2) + big_endian(cold << 4 | faults, 2)
        self._convert(70, 100, self._finish)
