"""Microchip MCP9600 (data sheet DS20005426H, errata DS80000741D)."""

from functools import partial

from seebeck_tools.facts.mcp9600 import FACTS, RANGES_CELSIUS
from seebeck_tools.models.base import I2cModel, clipped_code, linearised_celsius

_TYPES = "KJTNSEBR"
_SIZES = {0: 2, 1: 2, 2: 2, 3: 3, 4: 1, 5: 1, 6: 1, 0x20: 2}
_SIZES |= dict.fromkeys(range(0x08, 0x10), 1) | dict.fromkeys(range(0x10, 0x14), 2)
_TYPICAL_MS = (340, 100, 40, 25)
_UPDATED, _OUT_OF_RANGE = 0x40, 0x10


class Model(I2cModel):
    FACTS = FACTS
    QUIRKS = ("repeats_bytes", "freezes_cold_junction", "raw_step_is_smaller")
    _IDENTITY = 0x4014

    def _power_on(self) -> None:
        self.registers = dict.fromkeys(_SIZES, 0) | {0x20: self._IDENTITY}
        self._start()

    def _size(self, register: int) -> int:
        return _SIZES.get(register, 0)

    def _read_register(self, register: int) -> int:
        value = self.registers[register]
        may_repeat = "repeats_bytes" in self.quirks and self._size(register) == 2
        if may_repeat and self.world.random.random() < 0.03:
            return (value >> 8 & 0xFF) * 0x0101
        return value

    def _write_register(self, register: int, value: int) -> None:
        self._forbid(register < 4 or register == 0x20, "that register is read-only")
        if register == 4:
            value = self.registers[4] & (value | 0x3F)
        self.registers[register] = value & 0xFFFC if register >= 0x10 else value
        if register == 6 and not self.is_converting:
            self._start()

    def _start(self) -> None:
        typical_ms, type_code = _TYPICAL_MS[self.registers[6] >> 5 & 3], self.registers[5] >> 4 & 7
        # The data sheet gives no maximum. The MCP342x, whose converter it resembles, has 36 %.
        self._convert(typical_ms, typical_ms * 1.36, partial(self._finish, type_code))

    def _finish(self, type_code: int, began_us: float) -> None:
        registers, junction = self.registers, self.inputs.get(0)
        millivolts = 0.0
        if junction and not junction.is_open:
            millivolts = self._sensed_millivolts(junction, began_us)
        step_microvolts = 1.953125 if "raw_step_is_smaller" in self.quirks else 2.0
        registers[3] = clipped_code(1000 * millivolts / step_microvolts, 18)
        celsius = linearised_celsius(_TYPES[type_code], millivolts, self.die_celsius)
        low, high = RANGES_CELSIUS[_TYPES[type_code]]
        faults = self._wiring_faults() | (0 if low <= celsius <= high else _OUT_OF_RANGE)
        registers[4] = _UPDATED | faults
        if not (faults & _OUT_OF_RANGE and "freezes_cold_junction" in self.quirks):
            registers[2] = round(16 * self.die_celsius)
        if not faults & _OUT_OF_RANGE:
            registers[0] = round(16 * celsius)
            registers[1] = registers[0] - registers[2]
        if not registers[6] & 3:
            self._start()

    def _wiring_faults(self) -> int:
        return 0
