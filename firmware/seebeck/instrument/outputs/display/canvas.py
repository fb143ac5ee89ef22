"""The picture in memory, and the text that is painted on it. Only constructors allocate.

As in the controllers, a byte is a column of eight pixels, and a page is a row of such bytes.
"""

from seebeck.compat import const, micropython, ptr8
from seebeck.instrument.outputs.digits import put_number, put_text
from seebeck.instrument.outputs.display.font import FIRST_CODE, GLYPHS, NARROW_POINT

TYPE_CHECKING = const(False)

WIDTH = const(120)
MARGIN = const(8)  # blank on both sides, so that the picture can wander across a screen of 128
PAGES = const(8)
PAGE_BYTES = const(WIDTH + 2 * MARGIN)
LETTER_WIDTH = const(6)
_BLANK = b" " * 24  # longer than any text, as viper checks no bounds
_SPACE = const(32)
_POINT = const(46)
_POINT_WIDTH = const(2)


class Label:
    """Text that starts at `x`, or ends there, in dots of `wide` by `tall` pixels."""

    def __init__(
        self, x: int, page: int, wide: int = 1, tall: int = 1, ends_at_x: bool = False
    ) -> None:
        self._x = x
        self._page = page
        self._wide = wide
        self._ends_at_x = ends_at_x
        # For each row of pixels, the bit of a glyph's column that it shows.
        self._rows = bytes([0] * (tall // 2) + [1 << row // tall for row in range(7 * tall)])
        self._rows += bytes(8 * tall - len(self._rows))
        self.text = bytearray(_BLANK)
        self.painted = bytearray(_BLANK)
        self._length = 0

    def clear(self) -> None:
        put_text(self.text, 0, _BLANK)
        self._length = 0

    def add(self, text: bytes | str) -> None:
        self._length = put_text(self.text, self._length, text)

    def add_number(self, value: int, decimals: int = 0) -> None:
        self._length = put_number(self.text, self._length, value, decimals, decimals + 1, 0)

    def paint(self, pixels: bytearray, left: int, right: int) -> None:
        """A letter that would stray outside those columns is left out."""
        text, wide, x = self.text, self._wide, self._x
        if self._ends_at_x:
            for at in range(self._length):
                x -= self._advance(text[at])
        for at in range(self._length):
            code = text[at]
            if code != _SPACE and left <= x <= right - (LETTER_WIDTH - 1) * wide:
                glyph = NARROW_POINT if code == _POINT and wide > 1 else code
                start = self._page * PAGE_BYTES + MARGIN + x
                _stamp(pixels, start, glyph - FIRST_CODE, wide, self._rows)
            x += self._advance(code)
        put_text(self.painted, 0, text)

    def _advance(self, code: int) -> int:
        return self._wide * (_POINT_WIDTH if code == _POINT and self._wide > 1 else LETTER_WIDTH)


class Zone:
    """A rectangle whose labels belong together, such as a name and its temperature."""

    holds_numbers = True

    def __init__(self, left: int, right: int, page: int, pages: int, *labels: Label) -> None:
        self.left = left
        self.right = right
        self.page = page
        self.pages = pages
        self.labels = labels

    def write(self, frame: int) -> None:
        """Fills the labels, which have been cleared."""
        raise NotImplementedError


class Canvas:
    def __init__(self) -> None:
        self.pixels = bytearray(PAGES * PAGE_BYTES)
        self._before = bytearray(self.pixels)
        self.changed_from = self.changed_to = 0  # by the latest `update`, within a page

    def update(self, zone: Zone, frame: int) -> bool:
        """Brings a zone up to date. Returns whether that has changed a pixel."""
        for label in zone.labels:
            label.clear()
        zone.write(frame)
        for label in zone.labels:
            if label.text != label.painted:
                self._paint(zone)
                return self.changed_from < self.changed_to
        return False

    def _paint(self, zone: Zone) -> None:
        pixels, before = self.pixels, self._before
        start, width = zone.page * PAGE_BYTES + MARGIN + zone.left, zone.right - zone.left
        _set_aside(pixels, before, start, width, zone.pages)
        for label in zone.labels:
            label.paint(pixels, zone.left, zone.right)
        same_on_left = _same_columns(pixels, before, start, 1, width, zone.pages)
        same_on_right = _same_columns(pixels, before, start + width - 1, -1, width, zone.pages)
        self.changed_from = MARGIN + zone.left + same_on_left
        self.changed_to = MARGIN + zone.right - same_on_right


@micropython.viper
def _stamp(pixels: object, start: int, glyph: int, wide: int, rows: object) -> object:
    if TYPE_CHECKING:
        assert isinstance(rows, bytes)
    target = ptr8(pixels)
    glyphs = ptr8(GLYPHS)
    bits = ptr8(rows)
    pages = int(len(rows)) >> 3  # noqa: RUF046
    for column in range(LETTER_WIDTH - 1):
        dots = glyphs[glyph * (LETTER_WIDTH - 1) + column]
        for page in range(pages):
            byte = 0
            for row in range(8):
                if dots & bits[page * 8 + row]:
                    byte |= 1 << row
            at = start + page * PAGE_BYTES + column * wide
            for repeat in range(wide):
                target[at + repeat] = target[at + repeat] | byte
    return None  # viper has no `-> None`


@micropython.viper
def _set_aside(pixels: object, before: object, start: int, width: int, pages: int) -> object:
    """Moves a rectangle to `before`, and leaves it blank."""
    source = ptr8(pixels)
    target = ptr8(before)
    for page in range(pages):
        for column in range(width):
            at = start + page * PAGE_BYTES + column
            target[at] = source[at]
            source[at] = 0
    return None


@micropython.viper
def _same_columns(one: object, other: object, start: int, step: int, most: int, pages: int) -> int:
    first = ptr8(one)
    second = ptr8(other)
    for count in range(most):
        for page in range(pages):
            at = start + page * PAGE_BYTES + count * step
            if first[at] != second[at]:
                return count
    return most
