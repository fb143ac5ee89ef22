"""TI ADS1220 (data sheet SBAS501C)."""

from seebeck_tools.facts.base import BIASED_INPUT, BRIEF_OPEN, GROUNDED_TIP, Facts, Options


def _step_microvolts(options: Options) -> float:
    return float(2.048e6 / options["gain"] / 2**23)


FACTS = Facts(
    bus="spi",
    highest_clock_hz=6_600_000,
    options={"gain": (16, 4, 8, 32, 64, 128)},
    bus_pins={"sck": "SCLK", "mosi": "DIN", "miso": "DOUT/DRDY", "cs": "CS"},
    input_pins=(("AIN0", "AIN1"), ("AIN2", "AIN3")),
    input_network=BIASED_INPUT + " Use probes with an insulated tip.",
    other_wiring="AVDD and DVDD to 3.3 V; AVSS, DGND and CLK to ground.",
    offset_microvolts=1.0,  # what is left once the driver has measured and removed it
    input_mismatch_microvolts=20.0,
    budget_assumes="the typical mismatch of its inputs' offsets, ±20 µV, as no limit is given. "
    "CAL:VOLT:OFFS removes it",
    gain_error=0.0025,  # 0.1 % of gain and 0.15 % of reference
    cold_error_celsius=0.5,
    unseen=GROUNDED_TIP | BRIEF_OPEN,
    step_microvolts=_step_microvolts,
)
