"""A profile's [display] table."""

import json

import pytest

from seebeck_tools import paths
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.profiles.description import sections
from support.harness import Thermometer
from support.screens import LARGE, screen, shows, with_display

KILN = (paths.BOARDS / "pico-kiln.toml").read_text("utf-8")
MCP9600 = '[chips.other]\nmodel = "mcp9600"\nbus = "i2c0"'


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('model = "ssd1306"', 'model = "ssd1360"', "display.model: .* ssd1306"),
        ('model = "ssd1306"', 'model = "sh1106"\nheight = 32', "display.height: '32' will not"),
        ('bus = "i2c0"', 'bus = "spi0"', "display.bus: .*i2c0"),
        ("[buses.i2c0]\nsda = 4\nscl = 5\nfrequency_hz = 400_000", "", r"Add a \[buses.i2cN\]"),
        ("400_000", "1_000_000", "Set buses.i2c0.frequency_hz to between 100000 and 400000"),
        ("400_000", "10_000", "cannot work at 10000 Hz"),
        ("scl = 5\nfrequency_hz = 400_000", "scl = 7\n" + MCP9600, "a bus of its own"),
        ("0x3C", "0x78", "has the address 0x3C: use that"),
        ("0x3C", "0x48", "Use 0x3C or 0x3D"),
        ("upside_down = false", "upsidedown = true", "unknown key.*upside_down"),
        ("upside_down = false", "upside_down = 180", "display.upside_down"),
        ("upside_down = false", "brightness_percent = 0", "from 1 to 100"),
    ],
)
def test_mistakes_are_refused_with_the_mend(tmp_path, old, new, complaint):
    assert old in KILN
    (path := tmp_path / "kiln.toml").write_text(KILN.replace(old, new), "utf-8")
    with pytest.raises(UserError, match=complaint):
        load_profile(path)


def test_it_works_on_pins_that_no_hardware_bus_reaches(tmp_path):
    (path := tmp_path / "kiln.toml").write_text(KILN.replace("scl = 5", "scl = 7"), "utf-8")
    with Thermometer(path) as meter:
        assert meter.bench.profile.buses["i2c0"].is_soft
        meter.run(1200)
        assert shows(screen(meter), "300.0", LARGE)


def test_the_wiring_is_described_from_a_profile_and_from_a_board():
    profile = load_profile("pico-kiln")
    for each in (profile, Profile.from_board(json.loads(profile.board_json()))):
        rows = dict(sections(each))["display: SSD1306"]
        assert rows[:2] == [("SDA", "GP4"), ("SCL", "GP5")] and "0x3C" in rows[2][1]


@pytest.mark.parametrize(("given", "contrast"), [({}, 127), ({"brightness_percent": 100}, 255)])
def test_brightness_reaches_the_controller(given, contrast):
    with Thermometer(with_display(model="sh1106", **given)) as meter:
        meter.run(200)
        assert meter.bench.display.registers[0x81] == (contrast,)
