"""TI TMP117 (data sheet SNOSD82B)."""

from seebeck_tools.facts.tmp117 import FACTS
from seebeck_tools.models.base import I2cModel, clipped_code

_AVERAGING_MS = (15.5, 125.0, 500.0, 1000.0)
_CYCLE_MS = (15.5, 125, 250, 500, 1000, 4000, 8000, 16000)
_READY = 0x2000
_SHUTDOWN, _ONE_SHOT = 1, 3
_UNLOCKED = 0x8000
# What an earlier owner may have stored, by register.
_EEPROMS = {
    "genuine": {},
    "used, with an offset": {7: 3 * 128, 1: 0x03FC, 2: 0x0100, 3: 0x0080},
    "used, shut down": {1: 0x0420},
}


class Model(I2cModel):
    FACTS = FACTS
    VARIANTS = tuple(_EEPROMS)
    FASTEST = 13 / 15.5
    eeprom_writes = 0

    def _power_on(self) -> None:
        self.registers = dict.fromkeys(range(9), 0)
        self.registers |= {0: 0x8000, 1: 0x0220, 2: 0x6000, 3: 0x8000, 0x0F: 0x0117}
        self.registers |= _EEPROMS[self.variant]
        self._start(is_first=True)

    def _size(self, register: int) -> int:
        return 2 if register in self.registers else 0

    def _read_register(self, register: int) -> int:
        value = self.registers[register]
        if register in (0, 1):
            self.registers[1] &= ~_READY
        return value

    def _write_register(self, register: int, value: int) -> None:
        self._forbid(register in (0, 0x0F), "that register is read-only")
        self.eeprom_writes += register != 4 and bool(self.registers[4] & _UNLOCKED)
        if register != 1:
            self.registers[register] = value
        elif value & 2:
            self.reset()
        else:
            self.registers[1] = self.registers[1] & _READY | value & 0x0FFC
            self._start(is_first=True)

    def _start(self, is_first: bool) -> None:
        config = self.registers[1]
        if config >> 10 & 3 == _SHUTDOWN:
            self._abort()
            return
        typical_ms = max(
            _AVERAGING_MS[config >> 5 & 3], 0 if is_first else _CYCLE_MS[config >> 7 & 7]
        )
        self._convert(typical_ms, typical_ms * 17.5 / 15.5, self._finish)

    def _finish(self, began_us: float) -> None:
        self.registers[0] = clipped_code(self.die_celsius * 128, 16) + self.registers[7]
        self.registers[1] |= _READY
        if self.registers[1] >> 10 & 3 == _ONE_SHOT:
            self.registers[1] &= ~0x0800
        self._start(is_first=False)
