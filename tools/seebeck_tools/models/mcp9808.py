"""Microchip MCP9808 (data sheet DS20005095B)."""

from seebeck_tools.facts.mcp9808 import FACTS
from seebeck_tools.models.base import I2cModel, clipped_code

_TYPICAL_MS = (30, 65, 130, 250)
_SHUTDOWN = 0x0100
_CRITICAL_LOCK, _WINDOW_LOCK = 0x80, 0x40  # only a reset clears them
_LOCK_OF_REGISTER = {2: _WINDOW_LOCK, 3: _WINDOW_LOCK, 4: _CRITICAL_LOCK}


class Model(I2cModel):
    FACTS = FACTS
    QUIRKS = ("starts_at_quarter_degrees",)  # one footnote of the data sheet

    def _power_on(self) -> None:
        resolution = 1 if "starts_at_quarter_degrees" in self.quirks else 3
        self.registers = {1: 0, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0x0054, 7: 0x0400, 8: resolution}
        self._start()

    def _size(self, register: int) -> int:
        return 0 if register not in self.registers else 1 if register == 8 else 2

    def _read_register(self, register: int) -> int:
        return self.registers[register]

    def _write_register(self, register: int, value: int) -> None:
        self._forbid(register in (5, 6, 7), "that register is read-only")
        config = self.registers[1]
        if config & _LOCK_OF_REGISTER.get(register, 0):
            return
        if register == 1 and config & (_CRITICAL_LOCK | _WINDOW_LOCK):
            value = config & (value | ~_SHUTDOWN)  # it can still be woken
        self.registers[register] = value & {1: 0x07FF, 8: 3}.get(register, 0x1FFC)
        if self.registers[1] & _SHUTDOWN:
            self._abort()
        elif not self.is_converting:
            self._start()

    def _start(self) -> None:
        typical_ms = _TYPICAL_MS[self.registers[8]]
        # The data sheet gives no maximum. Half as long again is this model's guess.
        self._convert(typical_ms, typical_ms * 1.5, self._finish)

    def _finish(self, began_us: float) -> None:
        unused_bits = 3 - self.registers[8]
        code = clipped_code(self.die_celsius * 16, 13) >> unused_bits << unused_bits
        upper, lower, critical = (_signed_limit(self.registers[n]) for n in (2, 3, 4))
        flags = (code >= critical) << 15 | (code > upper) << 14 | (code < lower) << 13
        self.registers[5] = flags | code & 0x1FFF
        self._start()


def _signed_limit(register: int) -> int:
    return register - 0x2000 if register & 0x1000 else register
