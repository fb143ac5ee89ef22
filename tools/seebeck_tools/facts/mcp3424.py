"""Microchip MCP3424 (data sheet DS22088C)."""

from seebeck_tools.facts.base import BIASED_INPUT, BRIEF_OPEN, GROUNDED_TIP, Facts, Options


def _step_microvolts(options: Options) -> float:
    return float(256_000 / 2 ** (options["bits"] - 1))


FACTS = Facts(
    bus="i2c",
    highest_clock_hz=400_000,
    addresses=tuple(range(0x68, 0x70)),
    options={"bits": (18, 16)},
    bus_pins={"sda": "SDA", "scl": "SCL"},
    input_pins=tuple((f"CH{number}+", f"CH{number}-") for number in range(1, 5)),
    input_network=BIASED_INPUT,
    other_wiring="VDD to 3.3 V. Adr0 and Adr1 both to ground give 0x68. A TC4 shield lacks the "
    "1 MΩ pairs, so add them. Feed its 5 V pin 3.3 V: its I2C pull-ups go there.",
    offset_microvolts=55.0,
    gain_error=0.0035 + 0.2 / 281,  # the series resistors load the 281 kΩ input
    input_ohms=281e3,
    unseen=GROUNDED_TIP | BRIEF_OPEN,
    step_microvolts=_step_microvolts,
)
