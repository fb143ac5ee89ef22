"""TI ADS1220 (data sheet SBAS501C)."""

from collections.abc import Generator

from seebeck_tools.facts.ads1220 import FACTS
from seebeck_tools.models.base import SpiModel, big_endian, clipped_code
from seebeck_tools.models.world import Junction

_SINGLE_SHOT_MS = (50.01, 22.27, 11.29, 5.80, 3.07, 1.71, 1.04)
_INPUT_OF_MUX = {0: 0, 5: 1, 6: 0, 7: 1}
_SUPPLY_MONITOR = 0xD
_RESET_US = 58
# By filter code, then mains frequency. Each holds over ±3 %, which covers the oscillator's ±2 %.
_REJECTION_DB: tuple[dict[int, int], ...] = ({}, {50: 90, 60: 90}, {50: 105}, {60: 105})


class Model(SpiModel):
    FACTS = FACTS
    MODES = (1,)
    QUIRKS = ("filter_ignored_when_fast",)  # revision B of the data sheet
    FASTEST = 0.98
    own_offset_microvolts = 4.0
    input_offset_microvolts = 0.0  # of a pair of pins, beyond that of the inputs shorted inside

    def _power_on(self) -> None:
        self.registers = [0, 0, 0, 0]
        self.code = 0
        self._deaf_until_us = 0.0
        self.select()
        self._start()

    def select(self) -> None:
        self._interface = self._commands()
        self._next_out = next(self._interface)

    def exchange(self, byte: int) -> int:
        self._forbid(
            self.world.now_us < self._deaf_until_us, "a command comes too soon after RESET"
        )
        out, self._next_out = self._next_out, self._interface.send(byte)
        return out

    def _commands(self) -> Generator[int, int, None]:
        direct_read = list(big_endian(self.code, 3))
        while True:
            command = yield direct_read.pop(0) if direct_read else 0xFF
            first, count = command >> 2 & 3, (command & 3) + 1
            if command >> 4 in (2, 4):
                self._forbid(first + count > 4, "a command runs past register 3")
            if command >> 4 == 1:
                for byte in big_endian(self.code, 3):
                    _ = yield byte
            elif command >> 4 == 2:
                for byte in self.registers[first : first + count]:
                    _ = yield byte
            elif command >> 4 == 4:
                for register in range(first, first + count):
                    self.registers[register] = yield 0xFF
                self._start()
            elif command >> 1 == 4:
                self._start()
            elif command >> 1 == 3:
                self.reset()
                self._deaf_until_us = self.world.now_us + _RESET_US
            elif command >> 1 == 1:
                self._abort()
            if command >> 4:
                direct_read.clear()

    def _start(self) -> None:
        mux, rate, mode = self.registers[0] >> 4, self.registers[1] >> 5, self.registers[1] >> 3 & 3
        self._forbid(
            mux == 15 or rate == 7 or mode == 3 or self.registers[3] & 1, "a reserved code"
        )
        if "filter_ignored_when_fast" not in self.quirks:
            self._forbid(self.registers[2] & 0x30 and (rate or mode == 2), "a filter above 20 SPS")
        typical_ms = _SINGLE_SHOT_MS[rate] * (1, 4, 0.5)[mode]
        self._convert(typical_ms, typical_ms * 1.02 + 0.05, self._finish)

    def _finish(self, began_us: float) -> None:
        mux, gain = self.registers[0] >> 4, 1 << (self.registers[0] >> 1 & 7)
        if self.registers[1] & 2:
            self.code = clipped_code(self.die_celsius * 32, 14) << 10
        elif mux == _SUPPLY_MONITOR:
            self.code = clipped_code(3300 / 4 / 2048 * 2**23, 24)
        else:
            millivolts = self._input_millivolts(_INPUT_OF_MUX.get(mux), began_us)
            millivolts += self.input_offset_microvolts / 1000 if mux in _INPUT_OF_MUX else 0
            millivolts *= -1 if mux in (6, 7) else 1
            millivolts += self.own_offset_microvolts / 1000
            self.code = clipped_code(millivolts * gain / 2048 * 2**23, 24)
        if self.registers[1] & 4:
            self._start()

    def _hum_millivolts(self, junction: Junction, since_us: float) -> float:
        decibels = _REJECTION_DB[self.registers[2] >> 4 & 3].get(round(junction.hum_hz / 10) * 10)
        if decibels and self.registers[1] >> 5 == 0:
            return self._notched_millivolts(junction, decibels)
        return super()._hum_millivolts(junction, since_us)
