"""The die sensor of an ESP32-S3 or ESP32-C3. The first ESP32's is not fit for use."""

from dataclasses import replace

from seebeck_tools.models import rp2_die
from seebeck_tools.models.base import ChipModel


class Model(ChipModel):
    FACTS = replace(rp2_die.Model.FACTS, processors=("esp32s3", "esp32c3"))

    def _power_on(self) -> None:
        """It keeps no state."""
