"""Maxim MAX31856 (data sheet revision 0)."""

from seebeck_tools.facts.max31856 import FACTS, RANGES_CELSIUS
from seebeck_tools.models.base import SpiModel, big_endian, clipped_code, linearised_celsius
from seebeck_tools.models.world import Junction

_RESET_VALUES = bytes.fromhex("00 03 FF 7F C0 7F FF 80 00 00 00 00 00 00 00 00")
_LOWEST_COLD_CELSIUS = {"B": 0, "R": -50, "S": -50}
_AUTOMATIC, _ONE_SHOT, _SENSOR_OFF = 0x80, 0x40, 0x08
_OPEN_TEST_MS = (0, 15, 37, 125)
_STATUS = 0x0F
_REJECTION_DB = 91


class Model(SpiModel):
    FACTS = FACTS
    MODES = (1, 3)
    QUIRKS = ("one_shot_bit_clears_at_once", "clips_at_rated_full_scale")

    def _power_on(self) -> None:
        self.registers = bytearray(_RESET_VALUES)
        self._address: int | None = 0x10  # the rest of any frame under way reads as nothing
        self._wants_start = False

    def select(self) -> None:
        self._address = None

    def exchange(self, byte: int) -> int:
        if self._address is None:
            self._address = byte
            self._latched = bytearray(self.registers)  # a transfer sees one conversion's values
            junction = self.inputs.get(0)
            self._latched[_STATUS] |= 2 if junction and junction.is_grounded else 0
            return 0xFF
        is_write, address = self._address & 0x80, self._address & 0x7F
        self._address = is_write | min(address + 1, 0x7F)
        if is_write:
            self._write(address, byte)
        return self._latched[address] if address <= _STATUS and not is_write else 0xFF

    def deselect(self) -> None:
        if self._wants_start:
            self._wants_start = False
            if "one_shot_bit_clears_at_once" in self.quirks:
                self.registers[0] &= ~_ONE_SHOT
            self._start()

    def _write(self, address: int, byte: int) -> None:
        self._forbid(address > 0x0B, "that register is read-only")
        if address == 0:
            is_running = self.registers[0] & byte & _AUTOMATIC
            self._forbid(
                is_running and (self.registers[0] ^ byte) & 1, "the filter changes in a run"
            )
            self._wants_start = bool(byte & (_ONE_SHOT | _AUTOMATIC))
            if not self._wants_start:
                self._abort()
        if address < 0x0A or self.registers[0] & _SENSOR_OFF:
            self.registers[address] = byte

    def _start(self) -> None:
        is_50_hz = self.registers[0] & 1
        extra_samples = (1 << min(self.registers[1] >> 4 & 7, 4)) - 1
        more_ms = _OPEN_TEST_MS[self.registers[0] >> 4 & 3] + extra_samples * (33.33, 40)[is_50_hz]
        self._convert((143, 169)[is_50_hz] + more_ms, (155, 185)[is_50_hz] + more_ms, self._finish)

    def _finish(self, began_us: float) -> None:
        registers, junction = self.registers, self.inputs.get(0)
        if junction and junction.is_grounded:  # an overvoltage suspends conversions
            self._start()
            return
        if not registers[0] & _SENSOR_OFF:
            offset_celsius = int.from_bytes(registers[9:10], signed=True) / 16
            sensed = max(self.die_celsius + offset_celsius, -64)
            registers[0x0A:0x0C] = big_endian(clipped_code(sensed * 64, 14) << 2, 2)
        is_open = bool(junction and junction.is_open)
        registers[_STATUS] = is_open and registers[0] & 0x30 != 0
        # What an open input reads is not stated. The worst case is something believable.
        code = self._result(
            self._sensed_millivolts(junction, began_us) if junction and not is_open else 0.0
        )
        registers[0x0C:0x0F] = big_endian(code << 5 | self.world.random.getrandbits(5), 3)
        registers[0] &= ~_ONE_SHOT
        if registers[0] & _AUTOMATIC:
            self._start()

    def _hum_millivolts(self, junction: Junction, since_us: float) -> float:
        if (junction.hum_hz < 55) == bool(self.registers[0] & 1):
            return self._notched_millivolts(junction, _REJECTION_DB)
        return super()._hum_millivolts(junction, self._last_third_us(since_us))

    def _result(self, millivolts: float) -> int:
        mode = self.registers[1] & 15
        if mode >= 8:
            counts = millivolts / 1000 * (8 if mode < 12 else 32) * 1.6 * 2**17
            return clipped_code(counts, 18 if "clips_at_rated_full_scale" in self.quirks else 19)
        letter = "BEJKNRST"[mode]
        cold = int.from_bytes(self.registers[0x0A:0x0C], signed=True) / 256
        celsius = linearised_celsius(letter, millivolts, cold)
        low, high = RANGES_CELSIUS[letter]
        self.registers[_STATUS] |= 0 if low <= celsius <= high else 0x40
        self.registers[_STATUS] |= (
            0 if _LOWEST_COLD_CELSIUS.get(letter, -55) <= cold <= 125 else 0x80
        )
        return round(min(max(celsius, low), high) * 128)
