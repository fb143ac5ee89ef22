"""Maxim MAX6675 (data sheet revision 3)."""

from seebeck_tools.facts.max6675 import FACTS, MILLIVOLTS_A_DEGREE
from seebeck_tools.models.base import ReadOnlyModel


class Model(ReadOnlyModel):
    FACTS = FACTS
    QUIRKS = ("converts_once",)  # only a rising CS is promised to start a conversion

    def _power_on(self) -> None:
        self.frame = bytes(2)
        super().select()
        self.deselect()

    def select(self) -> None:
        self._abort()
        super().select()

    def deselect(self) -> None:
        self._convert(170, 220, self._finish)

    def _finish(self, began_us: float) -> None:
        junction = self.inputs.get(0)
        word = 0x7FFC
        if junction and not junction.is_open:
            millivolts = self._sensed_millivolts(junction, self._last_third_us(began_us))
            celsius = self.die_celsius + millivolts / MILLIVOLTS_A_DEGREE
            word = min(max(round(4 * celsius), 0), 0xFFF) << 3
        self.frame = (word | self.world.random.getrandbits(1)).to_bytes(2)  # the last bit floats
        if "converts_once" not in self.quirks:
            self.deselect()
