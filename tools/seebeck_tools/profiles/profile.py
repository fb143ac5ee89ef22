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
from seebeck_tools.profiles.processors import PROCESSORS, Processor

FORMAT = 1
BOARD_FILE = "seebeck_board.json"


@dataclass(frozen=True)
class BusEntry:
    kind: str
    id: int
    pins: dict[str, int]
    frequency_hz: int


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

    def objection_to(self, letter: str) -> str | None:
        """Why the chip cannot measure that type, if it cannot."""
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

    def with_channels(self, **changes: Any) -> "Profile":
        return replace(self, channels=tuple(replace(row, **changes) for row in self.channels))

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
        buses = {}
        for name, bus in held["buses"].items():
            pins = {role: pin for role, pin in bus.items() if role not in ("id", "frequency_hz")}
            buses[name] = BusEntry(name[:-1], bus["id"], pins, bus["frequency_hz"])
        unwired = dict.fromkeys(("bus", "cs", "address"))
        chips = {name: ChipEntry(**unwired | chip) for name, chip in held["chips"].items()}
        channels = tuple(ChannelEntry(**channel) for channel in held["channels"])
        processor = PROCESSORS[held["processor"]]
        outputs = held.get("outputs", {})
        return cls(held["name"], "", processor, held["settings"], buses, chips, channels, outputs)

    def board_json(self) -> str:
        buses = {
            name: {"id": bus.id, "frequency_hz": bus.frequency_hz, **bus.pins}
            for name, bus in self.buses.items()
        }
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
        return json.dumps(held, separators=(",", ":"))
