"""The die sensor of an RP2040 or RP2350, at its typical constants."""

from seebeck_tools.facts.rp2_die import FACTS
from seebeck_tools.models.base import ChipModel


class Model(ChipModel):
    FACTS = FACTS

    def _power_on(self) -> None:
        """It keeps no state."""

    def code(self) -> int:
        """Of the 12-bit ADC."""
        return round((0.706 - 0.001721 * (self.die_celsius - 27)) / 3.3 * 4095)
