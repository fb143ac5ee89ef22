"""Microchip MCP3424 (data sheet DS22088C)."""

from seebeck_tools.facts.mcp3424 import FACTS
from seebeck_tools.models.base import (
    I2cModel,
    big_endian,
    clipped_code,
)

_TYPICAL_SAMPLES_A_SECOND = (240, 60, 15, 3.75)
_FEWEST_SAMPLES_A_SECOND = (176, 44, 11, 2.75)
_NOT_READY, _CONTINUOUS = 0x80, 0x10


class Model(I2cModel):
    FACTS = FACTS
    QUIRKS = ("ready_until_next_write",)  # as the data sheet's table has it, against its text

    def _power_on(self) -> None:
        self.config, self.code = 0x90, 0
        self._start()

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
        if not self._unread:
            data = big_endian(self.code, 3 if self.config >> 2 & 3 == 3 else 2)
            self._unread = [*data, self.config]
            if self.config & _CONTINUOUS or "ready_until_next_write" not in self.quirks:
                self.config |= _NOT_READY
        return self._unread.pop(0) if len(self._unread) > 1 else self._unread[0]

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
