"""A checked profile, and the form in which a board holds it."""

import importlib
import json
from dataclasses import MISSING, asdict, dataclass, field, fields, replace
from types import SimpleNamespace
from typing import Any

from seebeck.chips.base import Chip
from seebeck.probe import thermocouple_for
from seebeck_tools.errors import UserError
from seebeck_tools.facts import facts_of
from seebeck_tools.facts.base import Facts
from seebeck_tools.generator.running import firmware_thermocouple
from seebeck_tools.profiles.outline import outline_of, outlined_curve
from seebeck_tools.profiles.processors import PROCESSORS, Processor
from seebeck_tools.reference import Curve, thermocouple

FORMAT = 1
BOARD_FILE = "seebeck_board.json"


@dataclass(frozen=True)
class BusEntry:
    kind: str
    id: int  # of the hardware bus. Those in software count down from -1
    pins: dict[str, int]
    frequency_hz: int
    spare_pin: int | None = None  # a free one that stands in for `mosi` while the bus is opened

    @property
    def is_soft(self) -> bool:
        return self.id < 0

    @property
    def words(self) -> str:
        if self.kind == "onewire":
            return "1-Wire"
        name = self.kind.upper()
        driver = f"Soft{name} (in software)" if self.is_soft else f"hardware {name}{self.id}"
        return f"{driver} at {self.frequency_hz / 1000:.0f} kHz"

    def as_held(self) -> dict[str, int]:
        spare = {} if self.spare_pin is None else {"spare_pin": self.spare_pin}
        return {"id": self.id, "frequency_hz": self.frequency_hz, **self.pins, **spare}

    @classmethod
    def from_held(cls, name: str, held: dict[str, int]) -> "BusEntry":
        pins = dict(held)
        id, hertz, spare_pin = pins.pop("id"), pins.pop("frequency_hz"), pins.pop("spare_pin", None)
        return cls(name[:-1], id, pins, hertz, spare_pin)


@dataclass(frozen=True)
class ChipEntry:
    model: str
    bus: str | None
    cs: int | None
    address: int | None
    options: dict[str, Any]

    @property
    def facts(self) -> Facts:
        return facts_of(self.model)

    @property
    def step_microvolts(self) -> float:
        return self.facts.step_microvolts(self.options)

    def unwired_driver(self) -> Chip:
        """The firmware's driver on no bus, to be asked what the chip can do."""
        driver = getattr(importlib.import_module(f"seebeck.chips.{self.model}"), self.model.upper())
        wiring: dict[str | None, tuple[object, ...]] = {
            "spi": (None, SimpleNamespace(value=lambda level: None)),
            "i2c": (None, self.address),
            "onewire": (None,),
            None: (),
        }
        chip: Chip = driver(*wiring[self.facts.bus], **self.options)
        return chip

    def objection_to(self, wire: str | Curve) -> str | None:
        """Why the chip cannot measure that type, if it cannot."""
        letter = wire if isinstance(wire, str) else firmware_thermocouple(wire).type
        try:
            thermocouple_for(self.unwired_driver(), letter)
        except ValueError as error:
            return str(error)
        return None


@dataclass(frozen=True)
class ChannelEntry:
    name: str
    type: str
    chip: str
    input: int
    cold: str | float | None
    period_ms: int
    alarm_pin: int | None
    alarm_level: int
    lead_ohms: float | None = None
    settings: dict[str, object] | None = None  # declared ones that the profile gives, by name

    def as_held(self) -> dict[str, Any]:
        """Leaves out the optional keys that are not set, which release 1.0 would refuse."""
        optional = {each.name for each in fields(self) if each.default is not MISSING}
        held = asdict(self).items()
        return {key: value for key, value in held if value is not None or key not in optional}


@dataclass(frozen=True)
class Profile:
    name: str
    description: str
    processor: Processor
    settings: dict[str, Any]
    buses: dict[str, BusEntry]
    chips: dict[str, ChipEntry]
    channels: tuple[ChannelEntry, ...]
    outputs: dict[str, dict[str, Any]] = field(default_factory=dict)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    # Those from curve files, by name. A profile that is read from a board has only their outlines.
    curves: dict[str, Curve] = field(default_factory=dict, compare=False)

    def curve(self, name: str) -> Curve:
        """That of a channel's type."""
        return self.curves.get(name) or thermocouple(name)

    def with_curve(self, curve: Curve) -> "Profile":
        """On every channel."""
        curves = {curve.name: curve} if curve.is_from_a_file else {}
        return replace(self.with_channels(type=curve.name), curves=curves)

    def with_channels(self, **changes: Any) -> "Profile":
        return replace(self, channels=tuple(replace(row, **changes) for row in self.channels))

    def pin_uses(self) -> dict[int, str]:
        """The key that gives each pin of the buses, chips and channels."""
        uses = [
            (pin, f"buses.{name}.{role}")
            for name, bus in self.buses.items()
            for role, pin in bus.pins.items()
        ]
        optional = [(chip.cs, f"chips.{name}.cs") for name, chip in self.chips.items()] + [
            (channel.alarm_pin, f"channels[{number}].alarm_pin")
            for number, channel in enumerate(self.channels, 1)
        ]
        return {pin: key for pin, key in [*uses, *optional] if pin is not None}

    def cold_sensor(self, channel: ChannelEntry) -> str | None:
        """The chip that measures a channel's cold junction; None if that is fixed."""
        if channel.cold is None:
            return channel.chip
        return channel.cold if isinstance(channel.cold, str) else None

    @classmethod
    def from_board(cls, held: dict[str, Any]) -> "Profile":
        """Undoes `board_json`."""
        if held["format"] != FORMAT:
            raise UserError("The board was flashed by a newer release. Upgrade Seebeck.")
        buses = {name: BusEntry.from_held(name, bus) for name, bus in held["buses"].items()}
        unwired = dict.fromkeys(("bus", "cs", "address"))
        chips = {name: ChipEntry(**unwired | chip) for name, chip in held["chips"].items()}
        channels = tuple(ChannelEntry(**channel) for channel in held["channels"])
        processor = PROCESSORS[held["processor"]]
        outputs = held.get("outputs", {})
        curves = {name: outlined_curve(name, each) for name, each in held.get("curves", {}).items()}
        name, settings = held["name"], held["settings"]
        return cls(name, "", processor, settings, buses, chips, channels, outputs, curves=curves)

    def board_json(self) -> str:
        buses = {name: bus.as_held() for name, bus in self.buses.items()}
        chips = {
            name: {key: value for key, value in asdict(chip).items() if value is not None}
            for name, chip in self.chips.items()
        }
        held = {
            "format": FORMAT,
            "name": self.name,
            "processor": self.processor.name,
            "settings": self.settings,
            "buses": buses,
            "chips": chips,
            "channels": [channel.as_held() for channel in self.channels],
        }
        if self.outputs:
            held["outputs"] = self.outputs
        if self.curves:
            held["curves"] = {name: outline_of(curve) for name, curve in self.curves.items()}
        return json.dumps(held, separators=(",", ":"))
