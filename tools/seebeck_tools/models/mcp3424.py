"""Microchip MCP3424 (data sheet DS22088C)."""

from seebeck_tools.facts.mcp3424 import FACTS
from seebeck_tools.models.base import I2cModel, big_endian, clipped_code

_TYPICAL_SAMPLES_A_SECOND = (240, 60, 15, 3.75)
_FEWEST_SAMPLES_A_SECOND = (176, 44, 11, 2.75)
_NOT_READY, _CONTINUOUS = 0x80, 0x10


class Model(I2cModel):
    FACTS = FACTS
    QUIRKS = (
        "ready_until_next_write",  # as the data sheet's table has it, against its text
        "first_ready_bit_is_live",  # so it can be newer than the data before it
    )
    FASTEST = 240 / 328

    def _power_on(self) -> None:
        self.config, self.code = 0x90, 0
        self._start()

    def start(self) -> None:
        super().start()
        self._has_latched = False

    def write(self, byte: int) -> None:
        if self._written is not None:
            return
        self._written = [byte]
        is_changed = (byte ^ self.config) & 0x7F
        self.config = self.config & _NOT_READY | byte & 0x7F
        if is_changed or (byte & _NOT_READY and not byte & _CONTINUOUS):
            self.config |= _NOT_READY
            self._start()

    def read(self) -> int:
        """The data, then the configuration over and over. Its repeats show RDY as it is by then."""
        if not self._has_latched:
            self._has_latched = True
            self._unread = list(big_endian(self.code, 3 if self.config >> 2 & 3 == 3 else 2))
            if "first_ready_bit_is_live" not in self.quirks:
                self._unread.append(self._take_config())
            self._is_ready_bit_due = "first_ready_bit_is_live" in self.quirks
        if self._unread:
            return self._unread.pop(0)
        if self._is_ready_bit_due:
            self._is_ready_bit_due = False
            return self._take_config()
        return self.config

    def _take_config(self) -> int:
        config = self.config
        if config & _CONTINUOUS or "ready_until_next_write" not in self.quirks:
            self.config |= _NOT_READY
        return config

    def _start(self) -> None:
        resolution = self.config >> 2 & 3
        self._convert(
            1000 / _TYPICAL_SAMPLES_A_SECOND[resolution],
            1000 / _FEWEST_SAMPLES_A_SECOND[resolution],
            self._finish,
        )

    def _finish(self, began_us: float) -> None:
        number = (self.config >> 5 & 3) % len(self.FACTS.input_pins)
        bits, gain = 12 + 2 * (self.config >> 2 & 3), 1 << (self.config & 3)
        counts = self._input_millivolts(number, began_us) * gain / 2048 * 2 ** (bits - 1)
        self.code = clipped_code(counts, bits)
        self.config &= ~_NOT_READY
        if self.config & _CONTINUOUS:
            self._start()
