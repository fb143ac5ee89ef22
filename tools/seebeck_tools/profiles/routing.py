"""Gives each bus the hardware that fits its pins, or else leaves it to SoftSPI or SoftI2C."""

import math
from collections.abc import Collection, Container, Mapping
from dataclasses import replace

from seebeck_tools.profiles.processors import Processor
from seebeck_tools.profiles.profile import BusEntry, ChipEntry

# How long a chip holds SCL low before each byte that it sends.
STRETCH_US = {"mcp9600": 60, "mcp9601": 60}
# Software times each half of a clock in whole microseconds. With 1, SoftI2C would break the
# 400 kHz limit, and an ESP32 at 80 MHz would run SoftSPI flat out, in the wrong mode.
_SHORTEST_HALF_US = 2
# After a stretch, SoftI2C ends the clock pulse as soon as it sees it begin. At this pace a
# stretch is over before it looks.
_HALF_WITH_STRETCHING_US = 25


def routed(
    buses: Mapping[str, BusEntry],
    chips: Collection[ChipEntry],
    processor: Processor,
    taken_pins: Container[int],
) -> dict[str, BusEntry]:
    """Each bus comes with the number in its name as its `id`, and keeps that if it fits."""
    offers = {name: _in_hardware(bus, processor, taken_pins) for name, bus in buses.items()}
    own_number = [(name, o) for name in buses for o in offers[name] if o.id == buses[name].id]
    any_number = [(name, offer) for name in buses for offer in offers[name]]
    given: dict[str, BusEntry] = {}
    for name, offer in own_number + any_number:
        if all((other.kind, other.id) != (offer.kind, offer.id) for other in given.values()):
            given.setdefault(name, offer)
    for count, name in enumerate([name for name in buses if name not in given], 1):
        stretches = any(chip.bus == name and chip.model in STRETCH_US for chip in chips)
        hertz = _soft_hertz(buses[name].frequency_hz, stretches)
        given[name] = replace(buses[name], id=-count, frequency_hz=hertz)
    return {name: given[name] for name in buses}


def _in_hardware(bus: BusEntry, processor: Processor, taken_pins: Container[int]) -> list[BusEntry]:
    if bus.kind == "onewire":
        return [bus]
    offers = [replace(bus, id=id) for id in processor.controllers_for(bus.kind, bus.pins)]
    if processor.port != "rp2" or bus.kind != "spi" or "mosi" in bus.pins:
        return offers
    # On rp2, MicroPython cannot open the hardware without a MOSI.
    return [
        replace(offer, spare_pin=pin)
        for offer in offers
        for pin in processor.pins_for("mosi")
        if pin not in taken_pins and offer.id in processor.controllers_for("spi", {"mosi": pin})
    ]


def _soft_hertz(wanted_hz: int, stretches: bool) -> int:
    """No faster than wanted. SoftI2C itself would round the other way."""
    shortest_us = _HALF_WITH_STRETCHING_US if stretches else _SHORTEST_HALF_US
    return 500_000 // max(shortest_us, math.ceil(500_000 / wanted_hz))
