"""Maxim MAX6675 (data sheet revision 3)."""

from seebeck_tools.models.base import FLAGGED_OPEN, NO_READY_FLAG, Facts, ReadOnlyModel
from seebeck_tools.reference import thermocouple

_MILLIVOLTS_A_DEGREE = 0.041


class Model(ReadOnlyModel):
    FACTS = Facts(
        bus="spi",
        highest_clock_hz=4_300_000,
        bus_pins={"sck": "SCK", "miso": "SO", "cs": "CS"},
        input_pins=(("T+", "T-"),),
        input_network="T- to ground, close to the chip. Without that, a broken probe goes unseen.",
        other_wiring="VCC to 3.3 V.",
        cold_error_celsius=3.0,
        unseen=NO_READY_FLAG
        | FLAGGED_OPEN
        | {
            "cut_frame": "a reset, or a data line that fails or mends, in mid-frame",
            "short": "a probe that touches ground or the supply",
            "cold_implausible": "a fault in its cold-junction sensor, which it hides",
            "under_range": "0 °C and below: a dead bus looks the same, so that is no_device",
        },
    )

    def step_microvolts(self) -> float:
        return 10.25

    def stated_error_celsius(self, letter: str, celsius: float) -> float:
        """The data sheet's 9 or 19 steps, and how far its straight line is from type K."""
        on_its_line = thermocouple("K").millivolts(celsius) / _MILLIVOLTS_A_DEGREE
        return abs(on_its_line - celsius) + (2.25 if celsius <= 700 else 4.75)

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
            celsius = self.die_celsius + junction.closed_millivolts() / _MILLIVOLTS_A_DEGREE
            word = min(max(round(4 * celsius), 0), 0xFFF) << 3
        self.frame = (word | self.world.random.getrandbits(1)).to_bytes(2)  # the last bit floats
        self.deselect()
