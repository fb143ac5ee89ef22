"""`Pin` and `Signal`, and the pins by which a bus is found."""

from collections.abc import Callable, Mapping
from typing import Any, Self, TypeVar

from seebeck_tools.models.base import DataSheetViolation
from seebeck_tools.simulator.hardware import Hardware
from seebeck_tools.simulator.pads import Pad
from seebeck_tools.simulator.stand_ins import active
from seebeck_tools.simulator.wires import I2cWires, SpiWires

_Wires = TypeVar("_Wires", I2cWires, SpiWires)


class _NamedPins:
    def __getattr__(self, name: str) -> "Pin":
        if name.startswith("_"):
            raise AttributeError(name)
        return Pin(name)


class Pin:
    """There is one for each pin, as on a board."""

    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8
    board = cpu = _NamedPins()

    id: int
    pad: Pad
    _hardware: Hardware
    _mode: int | None = None
    _latch = 0

    def __new__(cls, id: "int | str | Pin", *arguments: Any, **keywords: Any) -> Self:
        hardware = active()
        pad = hardware.pad(id.id if isinstance(id, Pin) else id)
        pin = super().__new__(cls)
        pin.id, pin.pad, pin._hardware = pad.number, pad, hardware
        return hardware.peripherals.setdefault((cls.__name__, pad.number), pin)  # type: ignore[no-any-return]

    def __init__(self, id: "int | str | Pin", *arguments: Any, **keywords: Any) -> None:
        if arguments or keywords:
            self.init(*arguments, **keywords)

    def __repr__(self) -> str:
        return f"Pin({self.id})"

    def init(
        self,
        mode: int | None = None,
        pull: int | None = -1,
        *,
        value: object = None,
        drive: int = 0,
    ) -> None:
        self._hardware.work()
        if pull != -1:
            self.pad.pulled_to = {self.PULL_UP: 1, self.PULL_DOWN: 0}.get(pull or 0)
        if pull == self.PULL_UP:
            self._hardware.circuit.pulled_up.add(self.id)
        if mode in (None, -1):
            return
        self._hardware.pads_taken_from_spi.add(self.id)
        self._mode, self.pad.pwm = mode, None
        if mode == self.IN:
            self.pad.release()
            return
        if value is not None:
            self._latch = int(bool(value))
        elif mode == self.OPEN_DRAIN and not self._hardware.is_esp32:
            self._latch = 1
        self.pad.drive(self._latch)

    def value(self, level: object = None) -> int | None:
        if level is None:
            self._hardware.look()
            return self.pad.sensed_level()
        self._hardware.work()
        self._latch = int(bool(level))
        if self._mode != self.IN and not self.pad.pwm:
            self.pad.drive(self._latch)
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not self._latch)

    def irq(
        self,
        handler: "Callable[[Pin], object] | None" = None,
        trigger: int = IRQ_FALLING | IRQ_RISING,
        hard: bool = False,
    ) -> None:
        def on_edge(level: int) -> None:
            if handler and trigger & (self.IRQ_RISING if level else self.IRQ_FALLING):
                self._hardware.agenda.interrupt(handler, self)

        self.pad.on_edge = on_edge


class Signal:
    def __init__(self, pin: Any, *arguments: Any, invert: bool = False, **keywords: Any) -> None:
        self._pin = Pin(pin, *arguments, **keywords)
        self._is_inverted = bool(invert)

    def value(self, is_on: object = None) -> int | None:
        if is_on is None:
            return int(self._pin.value() != self._is_inverted)
        return self._pin.value(bool(is_on) != self._is_inverted)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def pin_numbers(pins: Mapping[str, Pin | None]) -> dict[str, int]:
    return {role: Pin(pin).id for role, pin in pins.items() if pin is not None}


def wires_of_controller(buses: dict[int, _Wires], id: int, wired: dict[str, int]) -> _Wires | None:
    """None for a bus of the program's own, such as a display's, on pins that are free."""
    if id not in buses:
        taken = {pin for bus in buses.values() for pin in bus.pins.values()}
        if not wired.keys() & {"sck", "scl"} or taken & set(wired.values()):
            raise ValueError(f"the profile has nothing on bus {id}")
        return None
    for role, pin in wired.items():
        if pin != buses[id].pins.get(role, pin):  # a bus of chips that only talk has no mosi
            raise DataSheetViolation(f"the profile has {role} on pin {buses[id].pins[role]}")
    return buses[id]
