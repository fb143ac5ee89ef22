"""What every chip model shares. A model works in bus bytes and simulated time."""

import math
from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from seebeck_tools.facts.base import Facts
from seebeck_tools.models.world import Junction, World
from seebeck_tools.reference import OutOfRange, thermocouple


class DataSheetViolation(BaseException):
    """A driver did what the data sheet forbids. No `except Exception` can swallow it."""


class ChipModel:
    FACTS: ClassVar[Facts]
    # Behaviours on which data sheets and drivers disagree. `quirks` holds those switched on.
    QUIRKS: ClassVar[tuple[str, ...]] = ()
    # Different dies that are sold under the chip's name, the genuine one first. See `become`.
    VARIANTS: ClassVar[tuple[str, ...]] = ("genuine",)
    # The shortest conversion, over the typical. This is a guess, for data sheets that give none.
    FASTEST: ClassVar[float] = 0.7

    def __init__(self, world: World, options: Mapping[str, Any]) -> None:
        self.world = world
        self.options = options
        self.inputs: dict[int, Junction] = {}
        self.quirks: set[str] = set()
        self.variant = self.VARIANTS[0]
        self.slowness = 0.0  # from -1, the fastest clock that the data sheet allows, to 1
        self.own_celsius: float | None = None  # set, the die is not at the cold junction
        self._is_absent = self._is_stalled = False
        self._conversion: object = None
        self._held_back: Callable[[], None] | None = None
        self.reset()

    def step_microvolts(self) -> float:
        return self.FACTS.step_microvolts(self.options)

    def become(self, variant: str) -> None:
        """As if that die had been fitted, and powered on."""
        if variant not in self.VARIANTS:
            raise ValueError(f"the variant must be one of {', '.join(self.VARIANTS)}")
        self.variant = variant
        self.reset()

    @property
    def is_slowest(self) -> bool:
        return self.slowness == 1

    @is_slowest.setter
    def is_slowest(self, slowest: bool) -> None:
        self.slowness = float(slowest)

    @property
    def die_celsius(self) -> float:
        return self.world.cold_celsius if self.own_celsius is None else self.own_celsius

    @property
    def is_absent(self) -> bool:
        return self._is_absent

    @is_absent.setter
    def is_absent(self, absent: bool) -> None:
        if self._is_absent and not absent:
            self.reset()
        self._is_absent = absent

    @property
    def is_stalled(self) -> bool:
        """While it is, conversions do not end."""
        return self._is_stalled

    @is_stalled.setter
    def is_stalled(self, stalled: bool) -> None:
        self._is_stalled = stalled
        if not stalled and self._held_back:
            self._held_back()

    @property
    def is_converting(self) -> bool:
        return self._conversion is not None

    def reset(self) -> None:
        """As after a brown-out."""
        self._abort()
        self._power_on()

    def _power_on(self) -> None:
        raise NotImplementedError

    def _abort(self) -> None:
        self._conversion = self._held_back = None

    def _convert(self, typical_ms: float, slowest_ms: float, done: Callable[[float], None]) -> None:
        """Starts a conversion in place of any other. `done` is told when it began."""
        self._abort()
        self._conversion = this = object()
        began_us = self.world.now_us

        def end() -> None:
            if self._conversion is not this:
                return
            if self._is_stalled:
                self._held_back = end
                return
            self._abort()
            done(began_us)

        extreme_ms = slowest_ms if self.slowness > 0 else self.FASTEST * typical_ms
        share = abs(self.slowness)
        self.world.after(1000 * (share * extreme_ms + (1 - share) * typical_ms), end)

    def _input_millivolts(self, number: int | None, since_us: float) -> float:
        junction = None if number is None else self.inputs.get(number)
        if not junction:
            return 0.0
        return junction.mean_millivolts(since_us) + self._hum_millivolts(junction, since_us)

    def _sensed_millivolts(self, junction: Junction, since_us: float) -> float:
        """On a chip that needs no bias resistors, while the wire is whole."""
        return junction.closed_millivolts() + self._hum_millivolts(junction, since_us)

    def _hum_millivolts(self, junction: Junction, since_us: float) -> float:
        """What the chip's filter leaves. Unless it has one for the mains, it only averages."""
        return junction.mean_hum_millivolts(since_us)

    def _notched_millivolts(self, junction: Junction, decibels: float) -> float:
        """The hum behind a mains filter, at the rejection that the data sheet promises."""
        return junction.mean_hum_millivolts(self.world.now_us - 1) * 10 ** (-decibels / 20)

    def _last_third_us(self, began_us: float) -> float:
        """Where a chip also measures its die and tests the wire, a guess at the probe's share."""
        return (began_us + 2 * self.world.now_us) / 3

    def _forbid(self, condition: object, what: str) -> None:
        if condition:
            raise DataSheetViolation(f"{type(self).__module__}: {what}")

    def check_clock(self, hertz: float) -> None:
        self._forbid(hertz > self.FACTS.highest_clock_hz, "the clock is too fast")


def clipped_code(counts: float, bits: int) -> int:
    """The nearest signed code."""
    return max(-(1 << bits - 1), min((1 << bits - 1) - 1, round(counts)))


def linearised_celsius(letter: str, millivolts: float, cold_celsius: float) -> float:
    """What a chip with a perfect look-up table would work out; infinite beyond the table."""
    curve = thermocouple(letter)
    total = millivolts + curve.continued_millivolts(cold_celsius)
    try:
        return curve.celsius(total)
    except OutOfRange:
        return math.inf if total > 1 else -math.inf


def big_endian(value: int, size: int) -> bytes:
    return (value % (1 << 8 * size)).to_bytes(size, "big")


class SpiModel(ChipModel):
    MODES: ClassVar[tuple[int, ...]]

    def check_mode(self, mode: int) -> None:
        self._forbid(mode not in self.MODES, "the SPI mode is wrong")

    def select(self) -> None:
        raise NotImplementedError

    def exchange(self, byte: int) -> int:
        raise NotImplementedError

    def deselect(self) -> None:
        """Most chips do nothing."""


class ReadOnlyModel(SpiModel):
    """Shifts out the frame that it held when it was selected."""

    MODES = (0,)
    frame: bytes

    def select(self) -> None:
        self._unread = list(self.frame)

    def exchange(self, byte: int) -> int:
        return self._unread.pop(0) if self._unread else 0


class I2cModel(ChipModel):
    """A chip with a register pointer. One that has none overrides `write` and `read`."""

    def __init__(self, world: World, options: Mapping[str, Any]) -> None:
        self._pointer = 0
        self._written: list[int] | None = None
        self._unread: list[int] = []
        super().__init__(world, options)

    def start(self) -> None:
        self._written = None
        self._unread = []

    def write(self, byte: int) -> None:
        if self._written is None:
            self._forbid(not self._size(byte), f"there is no register {byte:02X}")
            self._pointer, self._written = byte, []
            return
        self._written.append(byte)
        size = self._size(self._pointer)
        self._forbid(len(self._written) > size, "a write runs past its register")
        if len(self._written) == size:
            self._write_register(self._pointer, int.from_bytes(bytes(self._written), "big"))

    def read(self) -> int:
        if not self._unread:
            value = self._read_register(self._pointer)
            self._unread = list(big_endian(value, self._size(self._pointer)))
        return self._unread.pop(0)

    def _size(self, register: int) -> int:
        """Its bytes, or 0 if there is no such register."""
        raise NotImplementedError

    def _read_register(self, register: int) -> int:
        raise NotImplementedError

    def _write_register(self, register: int, value: int) -> None:
        raise NotImplementedError
