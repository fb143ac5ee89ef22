"""TI ADS1115 (data sheet SBAS444D)."""

from seebeck_tools.facts.base import BIASED_INPUT, BRIEF_OPEN, GROUNDED_TIP, Facts

FACTS = Facts(
    bus="i2c",
    highest_clock_hz=400_000,
    addresses=(0x48, 0x49, 0x4A, 0x4B),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    input_pins=(("AIN0", "AIN1"), ("AIN2", "AIN3")),
    input_network=BIASED_INPUT,
    other_wiring="VDD to 3.3 V. ADDR to ground, VDD, SDA or SCL gives 0x48 to 0x4B.",
    offset_microvolts=3 * 7.8125,
    gain_error=0.0015 + 0.2 / 710,  # the series resistors load the 710 kΩ input
    input_ohms=710e3,
    coarse_twin="ADS1015",
    unseen=GROUNDED_TIP | BRIEF_OPEN,
    step_microvolts=lambda options: 7.8125,
)
