"""The die sensor of an RP2040 or RP2350, at its typical constants."""

from seebeck_tools.models.base import ChipModel, Facts


class Model(ChipModel):
    FACTS = Facts(
        bus=None,
        processors=("rp2040", "rp2350"),
        other_wiring="None. It is a poor cold junction, and every reading says so.",
        cold_error_celsius=10.0,  # an estimate: none is specified
        unseen={"timeout": "a fault of its own, short of an implausible temperature"},
    )

    def _power_on(self) -> None:
        """It keeps no state."""

    def code(self) -> int:
        """Of the 12-bit ADC."""
        return round((0.706 - 0.001721 * (self.die_celsius - 27)) / 3.3 * 4095)
