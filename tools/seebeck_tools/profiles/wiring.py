"""Reads and checks a profile's buses, chips and pins."""

import re

from seebeck_tools.facts import chip_names, facts_of
from seebeck_tools.profiles.processors import Processor
from seebeck_tools.profiles.profile import BusEntry, ChipEntry
from seebeck_tools.profiles.routing import routed
from seebeck_tools.profiles.section import Section

_ROLES = {"spi": ("sck", "mosi", "miso"), "i2c": ("sda", "scl"), "onewire": ("data",)}
_DEFAULT_HZ = {"spi": 1_000_000, "i2c": 100_000, "onewire": 0}
_LOWEST_HZ = 10_000
_HIGHEST_HZ = 50_000_000


class Wiring:
    """Remembers which pins and addresses are taken, and what may be wrong on some boards."""

    def __init__(self, top: Section, processor: Processor) -> None:
        self.processor = processor
        self.warnings: list[str] = []
        self._pin_users: dict[int, str] = {}
        self._address_users: dict[tuple[str, int | None], str] = {}
        self._bus_sections = top.named_sections("buses")
        self._written_buses = {name: self._bus(top, name) for name in self._bus_sections}
        self.chip_sections = top.named_sections("chips")
        self.chips = {name: self._chip(section) for name, section in self.chip_sections.items()}
        self.buses = self.routed_buses()

    def routed_buses(self) -> dict[str, BusEntry]:
        """The last word on the buses, once every pin has been claimed."""
        return routed(self._written_buses, self.chips.values(), self.processor, self._pin_users)

    def pin(self, section: Section, key: str) -> int:
        pin = section.pin(key)
        objection = self.processor.objection(pin, key)
        if not objection and pin in self._pin_users:
            objection = f"is already {self._pin_users[pin]}"
        free = [p for p in self.processor.pins_for(key) if p not in self._pin_users]
        choices = f"one of {', '.join(map(str, free))}" if free else "fewer pins"
        if objection:
            raise section.error(key, f"pin {pin} {objection}. Use {choices}.")
        if caution := self.processor.cautions.get(pin):
            words = f"pin {pin} {caution}. On such a board, use {choices}."
            self.warnings.append(section.remark(key, words))
        self._pin_users[pin] = f"{section.path}.{key}"
        return pin

    def _bus(self, top: Section, name: str) -> BusEntry:
        section = self._bus_sections[name]
        match = re.fullmatch(r"(spi|i2c|onewire)([0-9])", name)
        if not match:
            raise top.error(
                section.path, "there is no such bus. Use spi, i2c or onewire and a digit: spi0."
            )
        kind, number = match[1], int(match[2])
        if kind == "onewire":
            section.allow("data")
            return BusEntry(kind, number, {"data": self.pin(section, "data")}, 0)
        section.allow(*_ROLES[kind], "frequency_hz")
        roles = [r for r in _ROLES[kind] if r != "mosi" or section.get(r, None) is not None]
        pins = {role: self.pin(section, role) for role in roles}
        hertz = section.integer("frequency_hz", _LOWEST_HZ, _HIGHEST_HZ, _DEFAULT_HZ[kind])
        return BusEntry(kind, number, pins, hertz)

    def _chip(self, section: Section) -> ChipEntry:
        if section.get("model", None) is None:  # a misspelling is the likeliest cause
            every_option = {key for name in chip_names() for key in facts_of(name).options}
            section.allow("model", "bus", "cs", "address", *sorted(every_option))
        model = section.choice("model", chip_names())
        facts = facts_of(model)
        wiring_keys = {"spi": ("bus", "cs"), "i2c": ("bus", "address"), "onewire": ("bus",)}
        section.allow("model", *wiring_keys.get(facts.bus or "", ()), *facts.options)
        options = {
            key: section.choice(key, among, among[0]) for key, among in facts.options.items()
        }
        if facts.bus is None:
            if self.processor.name not in facts.processors:
                needed = " or ".join(facts.processors)
                raise section.error("model", f"{model} is part of an {needed}. Add a sensor chip.")
            return ChipEntry(model, None, None, None, options)

        suitable = [name for name, bus in self._written_buses.items() if bus.kind == facts.bus]
        if not suitable:
            raise section.error(
                "bus", f"the {model} needs a bus. Add a [buses.{facts.bus}N] table."
            )
        bus = section.choice("bus", suitable)
        if self._written_buses[bus].frequency_hz > facts.highest_clock_hz:
            raise self._bus_sections[bus].error(
                "frequency_hz", f"too fast for the {model}. Use {facts.highest_clock_hz} or less."
            )
        if facts.bus == "spi":
            if "mosi" not in facts.bus_pins:
                self._check_pull_up(bus, model)
            elif "mosi" not in self._written_buses[bus].pins:
                words = f"the {model} needs it, for its {facts.bus_pins['mosi']}. Add `mosi = ...`."
                raise self._bus_sections[bus].error("mosi", words)
            return ChipEntry(model, bus, self.pin(section, "cs"), None, options)
        return ChipEntry(model, bus, None, self._address(section, bus, facts.addresses), options)

    def _check_pull_up(self, bus: str, model: str) -> None:
        """A chip that takes no commands has no register to read back, to show that it is there."""
        pin = self._written_buses[bus].pins["miso"]
        words = (
            f"pin {pin} has no pull-up, so a {model} that has come loose could read as a "
            "temperature. Add 10 kΩ from it to 3.3 V, or use another pin."
        )
        warning = self._bus_sections[bus].remark("miso", words)
        if pin in self.processor.input_only and warning not in self.warnings:
            self.warnings.append(warning)

    def _address(self, section: Section, bus: str, addresses: tuple[int, ...]) -> int | None:
        address = section.integer("address", 0, 127, addresses[0]) if addresses else None
        user = self._address_users.setdefault((bus, address), section.path)
        if address is None:
            if user != section.path:
                raise section.error("bus", f"{user} is on it already. Give each sensor its own.")
            return None
        if user != section.path or address not in addresses:
            free = [f"0x{a:02X}" for a in addresses if (bus, a) not in self._address_users]
            cause = f"is taken by {user}" if user != section.path else "is not one of this chip's"
            raise section.error(
                "address", f"0x{address:02X} {cause}. Use {', '.join(free) or 'another bus'}."
            )
        return address
