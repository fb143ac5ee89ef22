"""Maxim DS18B20 (data sheet revision 4), a time slot at a time.

The copies are the families of Chris Petrich's survey, github.com/cpetrich/counterfeit_DS18B20.
Their errors of temperature are left out.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass

from seebeck_tools.facts.ds18b20 import FACTS
from seebeck_tools.models.base import ChipModel, clipped_code

Slots = Generator[int, int, None]  # yields the level that the chip leaves, and is sent the line's


@dataclass(frozen=True)
class _Family:
    power_on: str  # the scratchpad
    slowest_ms: float  # at 12 bits
    speed_up: float = 2.0  # for each bit fewer
    always_12_bits: bool = False
    busy_after_us: float = 0.0
    counts_in_byte_6: bool = True


_FAMILIES = {
    "genuine": _Family("50 05 4B 46 7F FF 0C 10", 750),
    "A2": _Family("50 05 C3 19 7F FF 0C 10", 502),
    "A3": _Family("50 05 7F 80 7F FF 0C 10", 621, busy_after_us=1000),
    "B": _Family("50 05 4B 46 7F FF 0C 10", 728, counts_in_byte_6=False),
    "C": _Family("50 05 55 00 7F FF 0C 10", 30, always_12_bits=True, counts_in_byte_6=False),
    "D1": _Family("90 01 55 05 7F 7E 81 66", 11, speed_up=1, counts_in_byte_6=False),
    "D2": _Family("90 01 55 05 7F A5 A5 66", 523, speed_up=1, counts_in_byte_6=False),
    "E": _Family("50 05 4B 46 7F FF 10 10", 50, speed_up=1),
    "F": _Family(
        "50 05 55 00 7F FF 0C 10",
        34,
        always_12_bits=True,
        busy_after_us=math.inf,
        counts_in_byte_6=False,
    ),
    "G": _Family("50 05 55 AA 7F FF 0C 10", 293),
    "H": _Family("50 05 55 AA 7F FF 0C 10", 279, speed_up=1.4),
}


def crc8(data: bytes) -> int:
    remainder = 0
    for byte in data:
        remainder ^= byte
        for _ in range(8):
            remainder = remainder >> 1 ^ 0x8C * (remainder & 1)
    return remainder


def _with_crc(data: bytes) -> bytes:
    return data + bytes([crc8(data)])


class Model(ChipModel):
    FACTS = FACTS
    VARIANTS = tuple(_FAMILIES)
    ROM = _with_crc(bytes.fromhex("28 01 02 03 04 05 06"))

    def _power_on(self) -> None:
        self._family = _FAMILIES[self.variant]
        self.scratchpad = bytearray.fromhex(self._family.power_on)
        self._busy_from_us = 0.0
        self._listen(self._idle())

    def reset_pulse(self) -> None:
        self._listen(self._transaction())

    def slot(self, level: int) -> int:
        """The master leaves the line at `level`. Returns where it then lies."""
        level &= self.next_level
        self.next_level = self._slots.send(level)
        return level

    @property
    def next_level(self) -> int:
        if self._is_polled:
            return int(not self.is_converting or self.world.now_us < self._busy_from_us)
        return self._next_level

    @next_level.setter
    def next_level(self, level: int) -> None:
        self._next_level = level

    def _listen(self, slots: Slots) -> None:
        self._is_polled = False
        self._slots = slots
        self.next_level = next(slots)

    def _transaction(self) -> Slots:
        (rom_command,) = yield from self._receive(1)
        if rom_command == 0x33:
            yield from self._send(self.ROM)
        is_matched = rom_command == 0x55 and (yield from self._receive(8)) == self.ROM
        if is_matched or rom_command in (0xCC, 0x33):
            (command,) = yield from self._receive(1)
            if command == 0x44:
                family = self._family
                slowest_ms = family.slowest_ms / family.speed_up ** (~self.scratchpad[4] >> 5 & 3)
                self._busy_from_us = self.world.now_us + family.busy_after_us
                self._convert(0.8 * slowest_ms, slowest_ms, self._finish)
                self._is_polled = True
            elif command == 0xBE:
                yield from self._send(_with_crc(bytes(self.scratchpad)))
            elif command == 0x4E:
                self.scratchpad[2:5] = yield from self._receive(3)
                fixed_bits = 0x7F if self._family.always_12_bits else 0x1F
                self.scratchpad[4] = self.scratchpad[4] & 0x60 | fixed_bits
        yield from self._idle()

    def _finish(self, began_us: float) -> None:
        undefined_bits = 3 - (self.scratchpad[4] >> 5 & 3)
        code = clipped_code(self.die_celsius * (16 >> undefined_bits), 12 - undefined_bits)
        code = code << undefined_bits | self.world.random.getrandbits(undefined_bits)
        self.scratchpad[0:2] = code.to_bytes(2, "little", signed=True)
        if self._family.counts_in_byte_6:
            self.scratchpad[6] = 0x10 - (code & 15)

    def _receive(self, count: int) -> Generator[int, int, bytes]:
        value = 0
        for bit in range(8 * count):
            value |= (yield 1) << bit
        return value.to_bytes(count, "little")

    def _send(self, data: bytes) -> Slots:
        for bit in range(8 * len(data)):
            _ = yield data[bit // 8] >> bit % 8 & 1

    def _idle(self) -> Slots:
        while True:
            _ = yield 1
