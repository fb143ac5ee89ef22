"""The SSD1306 and SH1106 on I2C, in the page addressing that they share.

Nothing is read back, as the SSD1306's data sheet promises no reads on a serial bus. A transfer
that is not acknowledged raises OSError, and nothing else allocates.
"""

from seebeck.chips.base import require
from seebeck.compat import const, micropython, ptr8
from seebeck.instrument.outputs.display.canvas import MARGIN, PAGE_BYTES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C

COLUMNS = const(128)
PIECE_COLUMNS = const(24)  # with its heading, 3 ms of a 100 kHz bus
_HEADING_BYTES = const(9)

# Control bytes
_COMMANDS = const(0x00)
_ONE_COMMAND = const(0x80)
_DATA = const(0x40)
# Commands
_LOW_COLUMN = const(0x00)
_HIGH_COLUMN = const(0x10)
_START_LINE = const(0x40)
_CONTRAST = const(0x81)
_SEGMENT_REMAP = const(0xA0)
_FOLLOW_RAM = const(0xA4)
_INVERSE = const(0xA6)
_MULTIPLEX = const(0xA8)
_PAGE = const(0xB0)
_COM_SCAN = const(0xC0)
_OFFSET = const(0xD3)
_COM_PINS = const(0xDA)
_ON = b"\x00\xaf"
_OFF = b"\x00\xae\xae"  # a command that was cut short would take the first as its argument

# Each one's first visible column; its commands for a dark screen only; and its other commands.
_MODELS = {
    # No scrolling. Page addressing, charge pump, clock, precharge, VCOMH.
    "ssd1306": (0, b"\x00\x2e", b"\x20\x02\x8d\x14\xd5\x80\xd9\xf1\xdb\x30"),
    # DC-DC converter, which a reset leaves on too. Clock, precharge, VCOM.
    "sh1106": (2, b"\x00\xad\x8b", b"\xd5\x50\xd9\x22\xdb\x35"),
}


class Panel:
    def __init__(self, i2c: "I2C", options: "dict[str, Any]") -> None:
        self._i2c = i2c
        self.address: int = options["address"]
        self._first_column, self._while_dark, own_settings = _MODELS[options["model"]]
        upright, height = not options["upside_down"], options["height"]
        self._settings = (
            bytes((_COMMANDS, _FOLLOW_RAM, _COM_SCAN | upright << 3, _OFFSET, 0))
            + bytes((_MULTIPLEX, height - 1, _COM_PINS, 0x12 if height == 64 else 0x02))
            + bytes((_CONTRAST, options["brightness_percent"] * 255 // 100))
            + own_settings
        )
        self._look = bytearray((_COMMANDS, _INVERSE, _START_LINE))
        # Every piece says which way round it goes, so that none is mirrored after a reset.
        self._piece = bytearray((_ONE_COMMAND, _SEGMENT_REMAP | upright) * 4 + (_DATA,))
        self._piece.extend(bytes(PIECE_COLUMNS))
        self.right_by = self.down_by = 0  # pixels; up to MARGIN, and up to 1

    def switch_off(self) -> None:
        self._send(_OFF)

    def prepare(self) -> None:
        """Once it is off, and before anything is drawn."""
        self._send(self._while_dark)
        self._send(self._settings)

    def switch_on(self) -> None:
        """Repeats the settings, which changes nothing unless the controller has lost them."""
        self._send(self._settings)
        self._send(_ON)

    def show(self, is_inverse: bool) -> None:
        self._look[1] = _INVERSE | is_inverse
        self._look[2] = _START_LINE | -self.down_by & 63
        self._send(self._look)

    def leftmost(self) -> int:
        """The place in a canvas's page that is at the screen's left edge."""
        return MARGIN - self.right_by

    def draw(self, pixels: bytearray, page: int, start: int, hatch_to: int = 0) -> None:
        """One piece of a canvas's page. From `start` up to `hatch_to`, hatching takes its place."""
        piece, leftmost = self._piece, self.leftmost()
        column = min(start - leftmost, COLUMNS - PIECE_COLUMNS)
        first = leftmost + column
        _fill(piece, pixels, page * PAGE_BYTES + first, start - first, hatch_to - first)
        column += self._first_column
        piece[3] = _PAGE | page
        piece[5] = _LOW_COLUMN | column & 15
        piece[7] = _HIGH_COLUMN | column >> 4
        self._send(piece)

    def _send(self, data: bytes | bytearray) -> None:
        require(self._i2c.writeto(self.address, data) == len(data))


@micropython.viper
def _fill(piece: object, pixels: object, start: int, hatch_from: int, hatch_to: int) -> object:
    target = ptr8(piece)
    source = ptr8(pixels)
    for column in range(PIECE_COLUMNS):
        byte = source[start + column]
        if column >= hatch_from and column < hatch_to:
            byte = 0x55 << ((start + column) & 1)
        target[_HEADING_BYTES + column] = byte
    return None
