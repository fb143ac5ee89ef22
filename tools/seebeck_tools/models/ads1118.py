"""TI ADS1118 (data sheet SBAS457F)."""

from seebeck_tools.facts.ads1118 import FACTS
from seebeck_tools.models import ads1115
from seebeck_tools.models.base import SpiModel, big_endian, clipped_code

_NOP = 0x06


class Model(ads1115.Ads111x, SpiModel):
    FACTS = FACTS
    MODES = (1,)
    QUIRKS = ("echo_bit_0_varies", "echoes_the_nop_bits_sent")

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
            echo = (self.config | 1) ^ flipped
            if "echoes_the_nop_bits_sent" in self.quirks:
                echo = echo & ~_NOP | self._received[-1] & _NOP
            self._word = big_endian(echo, 2)
        self._received.append(byte)
        if count % 2 and byte & _NOP == 2:
            self._configure(self._received[-2] << 8 | byte)
        return self._word[count % 2]

    def _sample(self, config: int, began_us: float) -> int:
        if config & 0x10:
            return clipped_code(self.die_celsius * 32, 14) << 2
        return super()._sample(config, began_us)
