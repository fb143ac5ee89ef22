"""A processor's pins, as they are seen and driven from outside it."""

import re
from collections.abc import Callable

from seebeck_tools.profiles.processors import Processor
from seebeck_tools.simulator.circuit import Circuit

_PICO_LED = 25
_RADIO_LED = 100  # a Pico W's is on its radio, and has no number of its own


def pin_number(processor: Processor, pin: object) -> int:
    if isinstance(pin, int) and pin in processor.pins:
        return pin
    if not isinstance(pin, str):
        raise ValueError("invalid pin")
    if processor.port != "rp2":
        raise ValueError(f"invalid pin: a generic ESP32 build has no {pin!r}, only numbers")
    has_radio = (processor.board or "").endswith("_w")
    if pin == "LED" or (has_radio and pin == "WL_GPIO0"):
        return _RADIO_LED if has_radio else _PICO_LED
    named = re.fullmatch(r"GP(?:IO)?(0|[1-9]\d?)", pin)
    if not named or int(named[1]) not in processor.pins:
        raise ValueError(f'unknown named pin "{pin}"')
    return int(named[1])


class Pad:
    """Tests use `level`, `duty`, `frequency_hz`, `seconds_high`, `apply` and `volts`."""

    def __init__(self, circuit: Circuit, number: int, serve_interrupts: Callable[[], None]) -> None:
        self.number = number
        self.volts = 0.0  # for an ADC to read
        self.frequency_hz = 0  # of PWM
        self.pwm: object = None  # what has the pin, if the program's own writes do not
        self.pulled_to: int | None = None
        self.on_edge: Callable[[int], None] | None = None
        self._circuit = circuit
        self._serve_interrupts = serve_interrupts
        self._applied: int | None = None
        self._duty = float(circuit.pin_levels.get(number, 0))
        self._since_us, self._high_us = circuit.world.now_us, 0.0
        circuit.pin_listeners[number].append(self._change_duty)

    @property
    def level(self) -> int:
        """0 or 1, at this instant. A pin that nothing drives or pulls up counts as 0."""
        return self.sensed_level(floating=0)

    @property
    def duty(self) -> float:
        """The share of the time that the processor drives it high: 0 or 1, unless by PWM."""
        return self._duty

    @property
    def seconds_high(self) -> float:
        """In all, so far: a heater's energy, whether it is switched or on PWM."""
        return (self._high_us + self._duty * (self._circuit.world.now_us - self._since_us)) / 1e6

    def apply(self, level: int | None) -> None:
        """Holds an input at a level, as a button does. None lets go."""
        before = self.sensed_level()
        self._applied = None if level is None else int(bool(level))
        if self.on_edge and self.sensed_level() != before:
            self.on_edge(1 - before)
            self._serve_interrupts()

    def sensed_level(self, floating: int = 1) -> int:
        circuit = self._circuit
        if circuit.pins_held_low.get(self.number, bool)():
            return 0
        if self.frequency_hz:
            return int(circuit.world.now_us / 1e6 * self.frequency_hz % 1 < self._duty)
        levels = (circuit.pin_levels.get(self.number), self._applied, self.pulled_to, floating)
        return next(level for level in levels if level is not None)

    def drive(self, level: int) -> None:
        self.frequency_hz = 0
        self._circuit.drive_pin(self.number, level)

    def pulse(self, frequency_hz: int, duty: float) -> None:
        self._circuit.pin_levels.pop(self.number, None)
        self.frequency_hz = frequency_hz
        self._change_duty(duty)

    def release(self) -> None:
        self.pulse(0, 0)

    def reset(self) -> None:
        if self._circuit.pin_levels.get(self.number) == 0 and self._is_chip_select():
            self.drive(1)  # the transfer that the reset cut short is over
        self.release()
        self.pulled_to = self.on_edge = self.pwm = None

    def _is_chip_select(self) -> bool:
        return any(chip.cs == self.number for chip in self._circuit.profile.chips.values())

    def _change_duty(self, duty: float) -> None:
        self._high_us = self.seconds_high * 1e6
        self._duty, self._since_us = float(duty), self._circuit.world.now_us
