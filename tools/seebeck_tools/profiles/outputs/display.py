"""A profile's [display] table."""

from typing import Any

from seebeck_tools.facts.base import Facts
from seebeck_tools.profiles.routing import STRETCH_US
from seebeck_tools.profiles.section import Section
from seebeck_tools.profiles.wiring import Wiring

FACTS = Facts(
    bus="i2c",
    highest_clock_hz=400_000,
    addresses=(0x3C, 0x3D),
    bus_pins={"sda": "SDA", "scl": "SCL"},
    other_wiring="VCC to 3.3 V and GND to ground. Read the module's labels: their order varies.",
)
HEIGHTS = {"ssd1306": (64, 32), "sh1106": (64,)}
_LOWEST_CLOCK_HZ = 100_000  # below it, a piece of the picture would hold up the readings


def options_in(section: Section, wiring: Wiring) -> dict[str, Any]:
    section.allow("model", "bus", "address", "height", "upside_down", "brightness_percent")
    model = section.choice("model", list(HEIGHTS))
    return {
        "model": model,
        "bus": _bus(section, wiring),
        "address": _address(section),
        "height": section.choice("height", HEIGHTS[model], 64),
        "upside_down": section.choice("upside_down", (False, True), False),
        "brightness_percent": section.integer("brightness_percent", 1, 100, 50),
    }


def _bus(section: Section, wiring: Wiring) -> str:
    suitable = [name for name, bus in wiring.buses.items() if bus.kind == "i2c"]
    if not suitable:
        raise section.error("bus", "the display needs a bus. Add a [buses.i2cN] table.")
    name = section.choice("bus", suitable)
    bus = wiring.buses[name]
    if not _LOWEST_CLOCK_HZ <= bus.frequency_hz <= FACTS.highest_clock_hz:
        mend = (
            f"Set buses.{name}.frequency_hz to between {_LOWEST_CLOCK_HZ} and "
            f"{FACTS.highest_clock_hz}, or use another bus."
        )
        models = {chip.model for chip in wiring.chips.values() if chip.bus == name}
        if bus.is_soft and models & STRETCH_US.keys():
            mend = "In software, its chips need it that slow. Give the display a bus of its own."
        raise section.error("bus", f"a display cannot work at {bus.frequency_hz} Hz. {mend}")
    return name


def _address(section: Section) -> int:
    """No chip has either of a display's addresses, so they are always free."""
    address = section.integer("address", 0, 255, FACTS.addresses[0])
    if address not in FACTS.addresses:
        mend = "Use 0x3C or 0x3D."
        if address >> 1 in FACTS.addresses:
            mend = f"A module that is marked so has the address 0x{address >> 1:02X}: use that."
        raise section.error("address", f"0x{address:02X} is not a display's. {mend}")
    return address
