"""A simulated circuit that code can run against, and the faults that can be put into it."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Self

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.simulator import stand_ins
from seebeck_tools.simulator.circuit import Circuit
from seebeck_tools.simulator.hardware import Hardware, UartLine
from seebeck_tools.simulator.pads import Pad
from seebeck_tools.simulator.program import Program
from seebeck_tools.simulator.wires import I2cWires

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
_KEPT_ELSEWHERE = {"hot_celsius": "junctions[0]", "cold_celsius": "world"}
Mend = Callable[[], None]


class Bench(Circuit):
    """Inside `with`, `machine` reaches these models, and `time` and asyncio keep their clock."""

    def __init__(
        self,
        profile: Profile | str | Path,
        hot_celsius: float | Callable[[float], float] = 25.0,
        cold_celsius: float = 25.0,
    ) -> None:
        profile = profile if isinstance(profile, Profile) else load_profile(profile)
        super().__init__(profile, hot_celsius, cold_celsius)
        self.hardware = Hardware(self)

    def __setattr__(self, name: str, value: object) -> None:
        if name in _KEPT_ELSEWHERE:  # or a test would pass without having changed anything
            raise AttributeError(f"Set bench.{_KEPT_ELSEWHERE[name]}.{name}, not bench.{name}.")
        super().__setattr__(name, value)

    def __enter__(self) -> Self:
        stand_ins.install(self.hardware)
        return self

    def __exit__(self, *exception: object) -> None:
        stand_ins.uninstall()

    def load(self, path: str | Path, modules: Mapping[str, object] | None = None) -> Program:
        """A whole program, ready to `run`. It imports `modules` in place of those so named."""
        return Program(self.hardware, Path(path), modules or {})

    def pin(self, pin: int | str) -> Pad:
        return self.hardware.pad(pin)

    def uart(self, id: int) -> UartLine:
        return self.hardware.uarts[id]

    def inject(self, fault: str, channel: int = 1, chip: str | None = None) -> Mend:
        """Breaks a channel's probe, or its chip, or the named chip. Returns what mends it."""
        if fault not in FAULTS:
            raise UserError(f"There is no fault {fault!r}. {suggest(fault, FAULTS)}")
        if not 1 <= channel <= len(self.junctions):
            raise UserError(f"There is no channel {channel}. Give 1 to {len(self.junctions)}.")
        if chip is not None and chip not in self.chips:
            raise UserError(f"The profile names no chip {chip!r}. {suggest(chip, self.chips)}")
        entry, junction = self.profile.channels[channel - 1], self.junctions[channel - 1]
        if fault in ("open", "short"):
            return _change(junction, "is_open" if fault == "open" else "is_grounded", True)
        if fault in ("over_range", "under_range"):
            curve = junction.curve
            beyond = curve.high_celsius + 100 if fault == "over_range" else curve.low_celsius - 100
            return _change(junction, "millivolts", junction.emf_millivolts(beyond))
        if fault.startswith("cold_"):
            chip = self.profile.cold_sensor(entry)
            if chip is None:
                raise UserError(f"Channel {channel}'s cold junction is fixed, so it cannot fail.")
            if fault == "cold_implausible" or self.chips[chip].inputs or not self.wires_of(chip):
                return _change(self.chips[chip], "own_celsius", -60.0)
        return self._break_chip(fault, chip or entry.chip)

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


def _change(target: object, attribute: str, value: object) -> Mend:
    before = getattr(target, attribute)
    setattr(target, attribute, value)
    return lambda: setattr(target, attribute, before)
