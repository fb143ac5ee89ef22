"""Maxim MAX31855 (data sheet revision 5)."""

from seebeck_tools.models.base import (
    FLAGGED_OPEN,
    NO_READY_FLAG,
    Facts,
    ReadOnlyModel,
    big_endian,
    clipped_code,
)
from seebeck_tools.reference import thermocouple

_MICROVOLTS_A_DEGREE = {
    "K": 41.276,
    "J": 57.953,
    "N": 36.256,
    "T": 52.18,
    "E": 76.373,
    "R": 10.506,
    "S": 9.587,
}


class Model(ReadOnlyModel):
    FACTS = Facts(
        bus="spi",
        highest_clock_hz=5_000_000,
        options={"variant": (None, *_MICROVOLTS_A_DEGREE), "tolerate_short": (False, True)},
        bus_pins={"sck": "SCK", "miso": "SO", "cs": "CS"},
        input_pins=(("T+", "T-"),),
        input_network="10 nF across T+ and T-. Use probes with an insulated tip.",
        other_wiring="VCC to 3.3 V.",
        cold_error_celsius=2.0,
        unseen=NO_READY_FLAG
        | FLAGGED_OPEN
        | {"zero": "0 °C at both junctions: a dead bus looks the same, so that is no_device"},
    )

    def step_microvolts(self) -> float:
        return _MICROVOLTS_A_DEGREE[self.options["variant"] or "K"] / 4

    def stated_error_celsius(self, letter: str, celsius: float) -> float:
        """The data sheet's is in the chip's own straight-line degrees, and for type K."""
        slope = thermocouple(letter).seebeck_microvolts_per_celsius(celsius)
        return (2.0 if celsius <= 700 else 4.0) * _MICROVOLTS_A_DEGREE["K"] / slope

    def _power_on(self) -> None:
        self.frame = bytes(4)
        self.select()
        self._convert(200, 200, self._finish)

    def _finish(self, began_us: float) -> None:
        junction = self.inputs.get(0)
        faults = 1 if not junction or junction.is_open else 2 if junction.is_grounded else 0
        hot = 0x1FFF
        if junction and not junction.is_open:
            rise_quarters = 1000 * junction.closed_millivolts() / self.step_microvolts()
            hot = clipped_code(rise_quarters + 4 * self.die_celsius, 14)
        cold = clipped_code(self.die_celsius * 16, 12)
        self.frame = big_endian(hot << 2 | (faults > 0), 2) + big_endian(cold << 4 | faults, 2)
        self._convert(70, 100, self._finish)
