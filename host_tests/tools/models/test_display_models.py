"""Other people's drivers, from PyPI, must put the right picture on our display models."""

import random
import sys
from types import SimpleNamespace

import pytest
from PIL import Image

from seebeck_tools.models.base import DataSheetViolation
from seebeck_tools.simulator import Bench
from support.screens import is_dark, with_display


def send(bench, *sent):
    with bench:
        from machine import I2C

        I2C(0, freq=400_000).writeto(0x3C, bytes(sent))


def speckles(height):
    chance = random.Random(height)
    return ["".join(chance.choices("#.", k=128)) for _ in range(height)]


@pytest.mark.parametrize(("model", "height"), [("ssd1306", 64), ("ssd1306", 32), ("sh1106", 64)])
def test_luma(model, height):
    from luma.oled import device

    bench = Bench(with_display(model=model, height=height))
    if model == "sh1106":  # it sends the SSD1306's 20 and 8D to this one too
        bench.display.quirks.add("ignores_unknown_commands")
    serial = SimpleNamespace(
        command=lambda *codes: send(bench, 0x00, *codes),
        data=lambda values: send(bench, 0x40, *values),
    )
    oled = getattr(device, model)(serial, height=height)
    oled.cleanup = lambda: None  # which it would run at exit
    image = Image.new("1", (128, height))
    image.putdata([255 * (pixel == "#") for pixel in "".join(speckles(height))])
    oled.display(image)
    assert bench.display.picture() == speckles(height)
    oled.hide()
    assert is_dark(bench.display.picture())


def test_adafruit_ssd1306(monkeypatch):
    monkeypatch.setitem(sys.modules, "busio", SimpleNamespace(I2C=object, SPI=object))
    monkeypatch.setitem(sys.modules, "digitalio", SimpleNamespace(DigitalInOut=object))
    from adafruit_ssd1306 import SSD1306_I2C

    bench = Bench(with_display())
    bus = SimpleNamespace(
        try_lock=lambda: True,
        unlock=lambda: None,
        writeto=lambda address, data, start=0, end=None: send(bench, *data[start:end]),
    )
    oled = SSD1306_I2C(128, 64, bus)
    for y, row in enumerate(speckles(64)):
        for x, pixel in enumerate(row):
            oled.pixel(x, y, pixel == "#")
    oled.show()
    assert bench.display.picture() == speckles(64)
    oled.rotate(False)
    oled.show()
    assert bench.display.picture() == [row[::-1] for row in reversed(speckles(64))]


def test_an_ssd1306_stays_dark_without_its_charge_pump_and_then_shows_what_its_memory_held():
    bench = Bench(with_display())
    send(bench, 0x00, 0xAF)
    assert is_dark(bench.display.picture())
    send(bench, 0x00, 0x8D, 0x14)
    assert not is_dark(bench.display.picture())


@pytest.mark.parametrize(
    ("model", "sent"),
    [
        ("sh1106", (0x00, 0x8D, 0x14)),
        ("sh1106", (0x00, 0xAF, 0xAD, 0x8B)),
        ("sh1106", (0x40, *bytes(133))),
        ("ssd1306", (0x00, 0x20, 0x00, 0xB1)),
        ("ssd1306", (0xAE,)),
    ],
)
def test_what_the_data_sheets_forbid(model, sent):
    with pytest.raises(DataSheetViolation):
        send(Bench(with_display(model=model)), *sent)
