"""The wires between a processor and the chip models, byte by byte. Every runtime uses them."""

import copy
import itertools
from collections.abc import Generator

from seebeck_tools.models import ds18b20
from seebeck_tools.models.base import DataSheetViolation, I2cModel, SpiModel
from seebeck_tools.models.world import World


class SpiWires:
    def __init__(self, pins: dict[str, int]) -> None:
        self.pins = pins
        self.stuck_byte: int | None = None
        self.floating_byte = 0xFF
        self._selected: list[SpiModel] = []

    def chip_select(self, model: SpiModel, level: int) -> None:
        if not level and model not in self._selected:
            self._selected.append(model)
            model.select()
        elif level and model in self._selected:
            self._selected.remove(model)
            model.deselect()

    def exchange(self, byte: int, mode: int, hertz: float) -> int:
        if len(self._selected) > 1:
            raise DataSheetViolation("two chips are selected on one SPI bus")
        answer = self.floating_byte
        for model in self._selected:
            model.check_mode(mode)
            model.check_clock(hertz)
            if not model.is_absent:
                answer = model.exchange(byte)
        return answer if self.stuck_byte is None else self.stuck_byte

    @property
    def selected_mode(self) -> int:
        """One that the selected chip takes."""
        return self._selected[0].MODES[0] if self._selected else 0

    def next_answer(self) -> int:
        """What `exchange` will return, which cannot depend on a byte that has not yet arrived."""
        answer = self.floating_byte
        for model in self._selected:
            if not model.is_absent:
                answer = _understudy(model).exchange(0)
        return answer if self.stuck_byte is None else self.stuck_byte


def _understudy(model: SpiModel) -> SpiModel:
    """A copy that can take one byte, and leave the model and its world as they are."""
    twin = copy.copy(model)
    for name, value in vars(model).items():
        if isinstance(value, list | bytearray):
            setattr(twin, name, value.copy())
        elif isinstance(value, Generator):  # which cannot be copied, and prepares later answers
            setattr(twin, name, idle := (0 for _ in itertools.count()))
            next(idle)
    twin.world = World(model.world.cold_celsius)
    twin.world.advance_to(model.world.now_us)
    twin.world.random.setstate(model.world.random.getstate())
    return twin


class I2cWires:
    def __init__(self, pins: dict[str, int]) -> None:
        self.pins = pins
        self.models: dict[int, I2cModel] = {}
        # Stuck at 0x00 is the worst case: everything seems acknowledged and reads as zeros.
        self.stuck_byte: int | None = None
        self.clocks_until_free = 0  # above 0, a chip holds SDA low
        self.error_number: int | None = None
        self._addressed: I2cModel | None = None

    @property
    def sda_is_low(self) -> bool:
        return self.clocks_until_free > 0 or self.stuck_byte == 0

    def clock_by_hand(self, level: int) -> None:
        if not level and self.clocks_until_free:
            self.clocks_until_free -= 1

    def start(self, address: int, hertz: float) -> bool:
        """This and `write` return whether they were acknowledged."""
        for model in self.models.values():
            model.check_clock(hertz)
        self._addressed = self.models.get(address)
        if listening := self._listening():
            listening.start()
        return bool(listening) or self.stuck_byte == 0

    def write(self, byte: int) -> bool:
        if listening := self._listening():
            listening.write(byte)
        return bool(listening) or self.stuck_byte == 0

    def read(self) -> int:
        if listening := self._listening():
            return listening.read()
        return 0 if self.sda_is_low else 0xFF

    def _listening(self) -> I2cModel | None:
        """A chip that has missed any of a transfer stays out of the rest."""
        model = self._addressed
        if self.stuck_byte is not None or self.clocks_until_free or (model and model.is_absent):
            self._addressed = None
        return self._addressed


class OneWireWire:
    def __init__(self, pins: dict[str, int]) -> None:
        self.pins = pins
        self.model: ds18b20.Model | None = None
        self.stuck_byte: int | None = None

    def reset(self) -> bool:
        """Whether the line is low when a presence pulse is due."""
        if model := self._listening():
            model.reset_pulse()
        return bool(model) or self.stuck_byte == 0

    def level_in_next_slot(self) -> int:
        model = self._listening()
        return model.next_level if model else int(self.stuck_byte != 0)

    def slot(self, level: int) -> int:
        model = self._listening()
        return model.slot(level) if model else level & self.level_in_next_slot()

    def _listening(self) -> ds18b20.Model | None:
        is_there = self.model and not self.model.is_absent and self.stuck_byte is None
        return self.model if is_there else None
