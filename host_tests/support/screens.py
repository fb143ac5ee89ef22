"""Reads the simulated display as a person would: from its pixels.

With host_tests on PYTHONPATH, `python -m support.screens` draws the docs' picture anew.
"""

import tomllib

from PIL import Image

from seebeck.instrument.outputs.display.font import FIRST_CODE, GLYPHS, NARROW_POINT
from seebeck_tools import paths
from seebeck_tools.models.displays import DARK, LIT
from seebeck_tools.profiles import parse_profile
from support.harness import Thermometer

DOCS_PICTURE = paths.CHECKOUT / "docs" / "images" / "display.png"
SMALL, MEDIUM, WORDS, LARGE = (1, 1), (2, 2), (2, 3), (4, 6)
_CODES = {"°": 0x7F, "…": 0x80, "µ": 0x81}


def with_display(names=("Kiln",), settings=None, **display):
    """A MAX31856 for each name, and a display on a bus of its own."""
    free_pins = [pin for pin in range(23) if pin not in (4, 5, 16, 18, 19)]
    table = tomllib.loads((paths.BOARDS / "pico-kiln.toml").read_text("utf-8"))
    chip = table["chips"]["converter"]
    return parse_profile(
        {
            "processor": "rp2040",
            "settings": settings or {},
            "buses": table["buses"],
            "chips": {f"c{at}": chip | {"cs": free_pins[at]} for at in range(len(names))},
            "channels": [{"name": n, "type": "K", "chip": f"c{at}"} for at, n in enumerate(names)],
            "display": {"model": "ssd1306", "bus": "i2c0"} | display,
        }
    )


def bitmap(text, size=SMALL):
    wide, tall = size
    columns = []
    for letter in text:
        is_narrow = letter == "." and wide > 1
        at = 5 * ((NARROW_POINT if is_narrow else _CODES.get(letter, ord(letter))) - FIRST_CODE)
        columns += [*GLYPHS[at : at + (1 if is_narrow else 5)], 0]
    rows = [
        "".join((LIT if dots >> row & 1 else DARK) * wide for dots in columns) for row in range(7)
    ]
    return [row[:-wide] for row in rows for _ in range(tall)]


def row_of(picture, text, size=SMALL):
    """The top row of that text, if it is there with no other letter close on either side."""
    gap = DARK * (3 if size == SMALL else 4 * size[0])
    after = DARK * (3 if size == SMALL else size[0])
    wanted = [gap + row + after for row in bitmap(text, size)]
    rows = [gap + row + after for row in picture]
    for y in range(len(rows) - len(wanted) + 1):
        x = -1
        while (x := rows[y].find(wanted[0], x + 1)) >= 0:
            if all(rows[y + down].startswith(row, x) for down, row in enumerate(wanted)):
                return y
    return None


def shows(picture, text, size=SMALL):
    return row_of(picture, text, size) is not None


def is_dark(picture):
    return LIT not in "".join(picture)


def screen(meter):
    """Once nothing is being drawn, and with any flashing undone."""
    display = meter.bench.display
    while True:
        before = display.picture()
        meter.run(20)
        if display.picture() == before:
            break
    flip = str.maketrans(LIT + DARK, DARK + LIT)
    return [row.translate(flip) for row in before] if display.is_inverse else before


def screens(meter, seconds):
    """Two a second."""
    found = []
    for _ in range(2 * seconds):
        meter.run(480)
        found.append(screen(meter))
    return found


def sheet(pictures, across=2, zoom=3):
    rows = -(-len(pictures) // across)
    image = Image.new("L", (across * 136 + 4, rows * 72 + 4), 255)
    for at, picture in enumerate(pictures):
        glass = Image.new("L", (128, len(picture)))
        glass.putdata([255 * (pixel == LIT) for pixel in "".join(picture)])
        x, y = 4 + at % across * 136, 4 + at // across * 72
        image.paste(0, (x, y, x + 132, y + len(picture) + 4))
        image.paste(glass, (x + 2, y + 2))
    return image.resize((zoom * image.width, zoom * image.height), Image.Resampling.NEAREST)


def docs_picture():
    def firing(names, seconds, broken=None):
        with Thermometer(with_display(names, {"period_ms": 5000})) as meter:
            for at, junction in enumerate(meter.bench.junctions):
                junction.hot_celsius = lambda s, at=at: 1180 - 46 * at + (60 - 7 * at) * s / 3600
            meter.run(330_000)
            if broken:
                meter.bench.inject("open", broken)
            meter.run(1000 * seconds)
            return screen(meter)

    zones = [f"Zone {number}" for number in range(1, 7)]
    return sheet(
        [
            firing(["Kiln"], 7),
            firing(["Kiln"], 7, broken=1),
            firing(["Top", "Middle", "Bottom"], 7),
            firing(zones, 7, broken=4),
        ]
    )


if __name__ == "__main__":
    docs_picture().save(DOCS_PICTURE, optimize=True)
