"""Microchip MCP9800 (data sheet DS21909)."""

from seebeck_tools.facts.mcp9800 import FACTS
from seebeck_tools.models.base import I2cModel, clipped_code

_SHUTDOWN, _ONE_SHOT = 0x01, 0x80


class Model(I2cModel):
    FACTS = FACTS

    def _power_on(self) -> None:
        self.registers = [0, 0, 0x4B00, 0x5000]
        self._start()

    def _size(self, register: int) -> int:
        return 0 if register > 3 else 1 if register == 1 else 2

    def _read_register(self, register: int) -> int:
        return self.registers[register]

    def _write_register(self, register: int, value: int) -> None:
        self._forbid(register == 0, "the temperature is read-only")
        self.registers[register] = value if register == 1 else value & 0xFF80
        if not self.is_converting and self.registers[1] & (_SHUTDOWN | _ONE_SHOT) != _SHUTDOWN:
            self._start()

    def _start(self) -> None:
        extra_bits = self.registers[1] >> 5 & 3

        def finish(began_us: float) -> None:
            code = clipped_code(self.die_celsius * (2 << extra_bits), 9 + extra_bits)
            self.registers[0] = code << 7 - extra_bits
            self.registers[1] &= ~_ONE_SHOT
            if not self.registers[1] & _SHUTDOWN:
                self._start()

        self._convert(30 << extra_bits, 75 << extra_bits, finish)
