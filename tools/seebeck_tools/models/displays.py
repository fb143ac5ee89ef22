"""The SSD1306 and SH1106 OLED controllers on I2C, each with the glass of a common module."""

import random
from collections.abc import Mapping
from typing import Any, ClassVar

from seebeck_tools.models.base import I2cModel
from seebeck_tools.models.world import World
from seebeck_tools.profiles.outputs.display import FACTS

LIT, DARK = "#", "."
_GLASS_COLUMNS = 128
_ROWS = 64
_CONTINUES, _IS_DATA = 0x80, 0x40
_HORIZONTAL, _PAGED = 0, 2


class Controller(I2cModel):
    """What the two share. `options` are those of a profile's [display]."""

    FACTS = FACTS
    # A module that ignores the commands of other controllers, which the data sheets forbid.
    QUIRKS = ("ignores_unknown_commands",)
    RAM_COLUMNS: ClassVar[int]
    # Commands that take arguments, and their values after a reset.
    REGISTERS: ClassVar[dict[int, tuple[int, ...]]]
    # Commands that take none, and make no difference to the picture.
    WITHOUT_EFFECT: ClassVar[tuple[int, ...]]

    def _power_on(self) -> None:
        noise = random.Random(0)  # its own, so that a display changes no reading
        self.ram = [bytearray(noise.randbytes(self.RAM_COLUMNS)) for _ in range(_ROWS // 8)]
        self.registers = dict(self.REGISTERS)
        self.is_on = self.is_inverse = self._is_all_lit = False
        self._is_remapped = self._scans_backwards = False
        self._start_line = self._page = self._column = 0
        self._control: int | None = None
        self._command: list[int] = []

    def start(self) -> None:
        self._control = None

    def write(self, byte: int) -> None:
        control = self._control
        if control is None:
            self._forbid(byte & 0x3F, f"{byte:02X} is not a control byte")
            self._control = byte
            return
        if control & _CONTINUES:
            self._control = None
        if control & _IS_DATA:
            self._store(byte)
            return
        self._command.append(byte)  # its arguments may come in later transfers
        code, *arguments = self._command
        if len(arguments) == len(self.REGISTERS.get(code, ())):
            self._command = []
            self._obey(code, tuple(arguments))

    def read(self) -> int:
        return 0 if self.is_on else 0x40

    def picture(self) -> list[str]:
        """The glass from the top, with the module's pins above it: `#` where it is lit."""
        height = self.options["height"]
        if self.is_absent or not self.is_on or not self._has_high_voltage():
            return [DARK * _GLASS_COLUMNS] * height
        wiring = (self.registers[0xA8], self.registers[0xDA])
        self._forbid(wiring != ((height - 1,), (0x12 if height == 64 else 0x02,)), "wrong rows")
        # Modules have their glass turned, so an upright picture needs both directions reversed.
        rows = [self._row(self._start_line + self.registers[0xD3][0] + y) for y in range(height)]
        return rows if self._scans_backwards else rows[::-1]

    def _row(self, line: int) -> str:
        page, bit = divmod(line % _ROWS, 8)
        first = (self.RAM_COLUMNS - _GLASS_COLUMNS) // 2
        return "".join(
            LIT if self._is_all_lit or (byte >> bit & 1) != self.is_inverse else DARK
            for byte in reversed(self.ram[page][first : first + _GLASS_COLUMNS])
        )

    def _store(self, byte: int) -> None:
        """`ram` is in the order of the segments, as remapping acts only on what is written next."""
        self._forbid(self._column >= self.RAM_COLUMNS, "data runs past the last column")
        self.ram[self._page][~self._column if self._is_remapped else self._column] = byte
        self._column += 1

    def _obey(self, code: int, arguments: tuple[int, ...]) -> None:
        if arguments:
            self.registers[code] = arguments
        elif code < 0x10:
            self._column = self._column & 0xF0 | code
        elif code < 0x20:
            self._column = self._column & 0x0F | (code & 0x0F) << 4
        elif 0x40 <= code < 0x80:
            self._start_line = code - 0x40
        elif 0xB0 <= code < 0xB8:
            self._page = code - 0xB0
        elif code in (0xA0, 0xA1):
            self._is_remapped = code == 0xA1
        elif code in (0xA4, 0xA5):
            self._is_all_lit = code == 0xA5
        elif code in (0xA6, 0xA7):
            self.is_inverse = code == 0xA7
        elif code in (0xAE, 0xAF):
            self.is_on = code == 0xAF
        elif code in (0xC0, 0xC8):
            self._scans_backwards = code == 0xC8
        elif code not in self.WITHOUT_EFFECT:
            self._forbid(not self.quirks, f"there is no command {code:02X}")

    def _has_high_voltage(self) -> bool:
        raise NotImplementedError


class Ssd1306(Controller):
    """Scrolling and vertical addressing are not modelled."""

    RAM_COLUMNS = 128
    REGISTERS: ClassVar = {
        0x20: (_PAGED,),  # addressing
        0x21: (0, 127),  # columns
        0x22: (0, 7),  # pages
        0x81: (0x7F,),  # contrast
        0x8D: (0x10,),  # charge pump
        0xA8: (63,),  # multiplex ratio
        0xAD: (0,),  # reference current, in later revisions
        0xD3: (0,),  # offset
        0xD5: (0x80,),  # clock
        0xD9: (0x22,),  # precharge
        0xDA: (0x12,),  # COM pins
        0xDB: (0x20,),  # VCOMH
    }
    WITHOUT_EFFECT = (0x2E, 0xE3)

    def _obey(self, code: int, arguments: tuple[int, ...]) -> None:
        is_paged = self.registers[0x20] == (_PAGED,)
        self._forbid(not is_paged and 0xB0 <= code < 0xB8, "that is for page addressing only")
        self._forbid(code == 0x20 and arguments[0] not in (_HORIZONTAL, _PAGED), "no such mode")
        super()._obey(code, arguments)
        if code == 0x21:
            self._column = arguments[0]
        elif code == 0x22:
            self._page = arguments[0]

    def _store(self, byte: int) -> None:
        super()._store(byte)
        (first_column, last_column), (first, last) = self.registers[0x21], self.registers[0x22]
        if self._column > last_column:
            self._column = first_column
            if self.registers[0x20] == (_HORIZONTAL,):
                self._page = first if self._page == last else self._page + 1

    def _has_high_voltage(self) -> bool:
        return bool(self.registers[0x8D][0] & 0x04)


class Sh1106(Controller):
    RAM_COLUMNS = 132
    REGISTERS: ClassVar = {
        0x81: (0x80,),  # contrast
        0xA8: (63,),  # multiplex ratio
        0xAD: (0x8B,),  # DC-DC converter
        0xD3: (0,),  # offset
        0xD5: (0x50,),  # clock
        0xD9: (0x22,),  # precharge
        0xDA: (0x12,),  # COM pads
        0xDB: (0x35,),  # VCOM
    }
    WITHOUT_EFFECT = (0x30, 0x31, 0x32, 0x33, 0xE3)

    def _obey(self, code: int, arguments: tuple[int, ...]) -> None:
        self._forbid(code == 0xAD and self.is_on, "the DC-DC converter is set while it is on")
        super()._obey(code, arguments)

    def _has_high_voltage(self) -> bool:
        return bool(self.registers[0xAD][0] & 0x01)


def display_model(world: World, options: Mapping[str, Any]) -> Controller:
    return {"ssd1306": Ssd1306, "sh1106": Sh1106}[options["model"]](world, options)
