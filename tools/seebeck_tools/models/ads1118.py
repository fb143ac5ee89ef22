"""TI ADS1118 (data sheet SBAS457F)."""

from dataclasses import replace

from seebeck_tools.models import ads1115
from seebeck_tools.models.base import SpiModel, big_endian, clipped_code

_AIN0_AGAINST_GROUND = 4


class Model(ads1115.Ads111x, SpiModel):
    FACTS = replace(
        ads1115.Model.FACTS,
        bus="spi",
        highest_clock_hz=4_000_000,
        addresses=(),
        bus_pins={"sck": "SCLK", "mosi": "DIN", "miso": "DOUT/DRDY", "cs": "CS"},
        other_wiring="VDD to 3.3 V, and AIN0 too if it has no probe. Without that, the chip can "
        "show a false fault while it is within 0.5 °C of 0 °C.",
        cold_error_celsius=0.5,
    )
    MODES = (1,)
    QUIRKS = ("echo_bit_0_varies",)

    def _power_on(self) -> None:
        self.config, self.code = 0x058B, 0
        self.select()

    def select(self) -> None:
        self._received: list[int] = []
        self._word = b""

    def exchange(self, byte: int) -> int:
        """Words alternate between the last result and the configuration."""
        count = len(self._received)
        if count % 4 == 0:
            self._word = big_endian(self.code, 2)
        elif count % 4 == 2:
            flipped = "echo_bit_0_varies" in self.quirks and self.world.random.getrandbits(1)
            self._word = big_endian((self.config | 1) ^ flipped, 2)
        self._received.append(byte)
        if count % 2 and byte & 6 == 2:
            self._configure(self._received[-2] << 8 | byte)
        return self._word[count % 2]

    def _sample(self, config: int, began_us: float) -> int:
        if config & 0x10:
            return clipped_code(self.die_celsius * 32, 14) << 2
        if config >> 12 == _AIN0_AGAINST_GROUND and not self.inputs.get(0):
            return clipped_code(3.3 / 4.096 * 32768, 16)  # tied to the supply, as the wiring says
        return super()._sample(config, began_us)
