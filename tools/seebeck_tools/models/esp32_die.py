"""The die sensor of an ESP32-S3 or ESP32-C3. The first ESP32's is not fit for use."""

from seebeck_tools.facts.esp32_die import FACTS
from seebeck_tools.models.base import ChipModel


class Model(ChipModel):
    FACTS = FACTS

    def _power_on(self) -> None:
        """It keeps no state."""
