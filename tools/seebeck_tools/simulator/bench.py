"""A profile's chips and probes, wired up in a simulated world."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Self

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.models import ds18b20, model_class
from seebeck_tools.models.base import ChipModel, I2cModel, SpiModel
from seebeck_tools.models.world import Junction, World
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.reference import thermocouple
from seebeck_tools.simulator import stand_ins
from seebeck_tools.simulator.wires import I2cWires, OneWireWire, SpiWires

# The first seven are named for the status that they should bring about.
FAULTS = (
    "open",
    "short",
    "over_range",
    "under_range",
    "cold_junction",
    "no_device",
    "timeout",
    "cold_implausible",
    "stuck_low",
    "stuck_high",
    "reset",
    "bus_error",
    "sda_held",
)
Mend = Callable[[], None]


class Bench:
    """Inside `with`, `machine` and MicroPython's `time` functions reach these models."""

    def __init__(
        self,
        profile: Profile | str | Path,
        hot_celsius: float | Callable[[float], float] = 25.0,
        cold_celsius: float = 25.0,
    ) -> None:
        self.profile = profile = profile if isinstance(profile, Profile) else load_profile(profile)
        self.world = World(cold_celsius)
        self.pin_levels: dict[int, int] = {}  # of the pins that the processor has driven
        self.pulled_up: set[int] = set()
        self.pin_listeners: dict[int, list[Callable[[int], None]]] = defaultdict(list)
        self.pins_held_low: dict[int, Callable[[], bool]] = {}
        self.spi = {b.id: SpiWires(b.pins) for b in profile.buses.values() if b.kind == "spi"}
        self.i2c = {b.id: I2cWires(b.pins) for b in profile.buses.values() if b.kind == "i2c"}
        self.onewire = {
            b.id: OneWireWire(b.pins) for b in profile.buses.values() if b.kind == "onewire"
        }
        for wires in self.i2c.values():
            self.pin_listeners[wires.pins["scl"]].append(wires.clock_by_hand)
            self.pins_held_low[wires.pins["sda"]] = partial(getattr, wires, "sda_is_low")
        self.chips = {name: self._attach(name) for name in profile.chips}
        self.junctions: list[Junction] = []
        for channel in profile.channels:
            fixed_cold = None if isinstance(channel.cold, str) else channel.cold
            junction = Junction(self.world, channel.type, fixed_cold)
            junction.hot_celsius = hot_celsius
            self.chips[channel.chip].inputs[channel.input] = junction
            self.junctions.append(junction)
        self.hardware = stand_ins.Hardware(self)

    def __enter__(self) -> Self:
        stand_ins.install(self.hardware)
        return self

    def __exit__(self, *exception: object) -> None:
        stand_ins.uninstall()

    def drive_pin(self, pin: int, level: int) -> None:
        if self.pin_levels.get(pin) != level:
            self.pin_levels[pin] = level
            for listener in self.pin_listeners[pin]:
                listener(level)

    def inject(self, fault: str, channel: int = 1, chip: str | None = None) -> Mend:
        """Breaks a channel's probe, or its chip, or the named chip. Returns what mends it."""
        if fault not in FAULTS:
            raise UserError(f"There is no fault {fault!r}. {suggest(fault, FAULTS)}")
        entry, junction = self.profile.channels[channel - 1], self.junctions[channel - 1]
        if fault in ("open", "short"):
            return _change(junction, "is_open" if fault == "open" else "is_grounded", True)
        if fault in ("over_range", "under_range"):
            curve = thermocouple(junction.type)
            beyond = curve.high_celsius + 100 if fault == "over_range" else curve.low_celsius - 100
            return _change(junction, "millivolts", junction.emf_millivolts(beyond))
        if fault.startswith("cold_"):
            chip = self.profile.cold_sensor(entry)
            if chip is None:
                raise UserError(f"Channel {channel}'s cold junction is fixed, so it cannot fail.")
            if fault == "cold_implausible" or self.chips[chip].inputs or not self.wires_of(chip):
                return _change(self.chips[chip], "own_celsius", -60.0)
        return self._break_chip(fault, chip or entry.chip)

    def wires_of(self, chip: str) -> Any:
        bus = self.profile.buses.get(self.profile.chips[chip].bus or "")
        return bus and getattr(self, bus.kind)[bus.id]

    def die_sensor(self) -> Any:
        return next(model for model in self.chips.values() if model.FACTS.processors)

    def _break_chip(self, fault: str, chip: str) -> Mend:
        model, wires = self.chips[chip], self.wires_of(chip)
        if fault in ("no_device", "cold_junction", "timeout"):
            return _change(model, "is_stalled" if fault == "timeout" else "is_absent", True)
        if fault == "reset":
            model.reset()
            return lambda: None
        if fault.startswith("stuck_") and wires:
            return _change(wires, "stuck_byte", 0x00 if fault == "stuck_low" else 0xFF)
        if not isinstance(wires, I2cWires):
            raise UserError(f"The fault {fault} needs a chip on I2C. Choose another.")
        if fault == "bus_error":
            numbers = self.hardware.i2c_error_numbers
            return _change(wires, "error_number", self.world.random.choice(numbers))
        wires.clocks_until_free = self.world.random.randint(1, 9)
        return lambda: None

    def _attach(self, name: str) -> ChipModel:
        entry = self.profile.chips[name]
        model = model_class(entry.model)(self.world, entry.options)
        if isinstance(model, SpiModel) and entry.cs is not None:
            self.pin_listeners[entry.cs].append(partial(self.wires_of(name).chip_select, model))
        elif isinstance(model, I2cModel):
            self.wires_of(name).models[entry.address] = model
        elif isinstance(model, ds18b20.Model):
            self.wires_of(name).model = model
        return model


def _change(target: object, attribute: str, value: object) -> Mend:
    before = getattr(target, attribute)
    setattr(target, attribute, value)
    return lambda: setattr(target, attribute, before)
