"""A profile's chips, probes, pins and buses, wired up in a simulated world."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from seebeck_tools.generator.running import firmware_thermocouple
from seebeck_tools.models import ds18b20, model_class
from seebeck_tools.models.base import ChipModel, I2cModel, SpiModel
from seebeck_tools.models.displays import Controller, display_model
from seebeck_tools.models.world import Junction, World
from seebeck_tools.profiles import Profile
from seebeck_tools.simulator.wires import I2cWires, OneWireWire, SpiWires


class Circuit:
    def __init__(
        self, profile: Profile, hot_celsius: float | Callable[[float], float], cold_celsius: float
    ) -> None:
        self.profile = profile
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
        self.display = self._attach_display()
        for curve in profile.curves.values():
            firmware_thermocouple(curve)  # as flashing would put its table on a board
        self.junctions: list[Junction] = []
        for channel in profile.channels:
            fixed_cold = None if isinstance(channel.cold, str) else channel.cold
            junction = Junction(self.world, profile.curve(channel.type), fixed_cold)
            junction.hot_celsius = hot_celsius
            junction.lead_ohms = channel.lead_ohms or 0.0
            self.chips[channel.chip].inputs[channel.input] = junction
            self.junctions.append(junction)

    def drive_pin(self, pin: int, level: int) -> None:
        if self.pin_levels.get(pin) != level:
            self.pin_levels[pin] = level
            for listener in self.pin_listeners[pin]:
                listener(level)

    def wires_of(self, chip: str) -> Any:
        bus = self.profile.buses.get(self.profile.chips[chip].bus or "")
        return bus and getattr(self, bus.kind)[bus.id]

    def die_sensor(self) -> Any:
        return next(model for model in self.chips.values() if model.FACTS.processors)

    def _attach_display(self) -> Controller | None:
        options = self.profile.outputs.get("display")
        if options is None:
            return None
        model = display_model(self.world, options)
        self.i2c[self.profile.buses[options["bus"]].id].models[options["address"]] = model
        return model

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
