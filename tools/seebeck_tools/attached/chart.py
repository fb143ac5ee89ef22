"""A line chart in a terminal's characters."""

from collections.abc import Sequence

from rich.text import Text

COLOURS = (
    "bright_red",
    "bright_cyan",
    "bright_green",
    "bright_yellow",
    "bright_magenta",
    "bright_blue",
)
_LABEL_COLUMNS = 9
# A Braille character is two dots wide and four high. These are their bits, top row first.
_DOTS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


def chart(series: Sequence[Sequence[float | None]], columns: int, rows: int) -> Text:
    """The newest values that fit, at the right. None leaves a gap."""
    dots_wide = 2 * max(1, columns - _LABEL_COLUMNS - 1)
    shown = [list(values)[-dots_wide:] for values in series]
    numbers = [value for values in shown for value in values if value is not None] or [0.0]
    middle, span = (max(numbers) + min(numbers)) / 2, max(max(numbers) - min(numbers), 1.0)
    top = middle + span / 2
    cells: dict[tuple[int, int], tuple[int, str]] = {}
    for index, values in enumerate(shown):
        for x, value in enumerate(values, dots_wide - len(values)):
            if value is not None:
                y = round((top - value) / span * (4 * rows - 1))
                bits = cells.get((y // 4, x // 2), (0, ""))[0] | _DOTS[y % 4][x % 2]
                cells[y // 4, x // 2] = bits, COLOURS[index % len(COLOURS)]
    text = Text(no_wrap=True)
    labels = {0: f"{top:.1f}", rows - 1: f"{top - span:.1f}"}
    for row in range(rows):
        text.append(f"\n{labels.get(row, ''):>{_LABEL_COLUMNS - 1}} │", "dim")
        for column in range(dots_wide // 2):
            bits, colour = cells.get((row, column), (0, ""))
            text.append(chr(0x2800 + bits) if bits else " ", colour)
    return text
