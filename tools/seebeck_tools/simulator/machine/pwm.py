"""`PWM`, with each port's limits."""

from operator import index
from typing import Any

from seebeck_tools.simulator.machine.pins import Pin

_FULL_U16, _FULL_U10 = 65535, 1023
_RP2_LONGEST_CYCLES = 256 * 65534
_ESP32_HIGHEST_HZ, _ESP32_DEFAULT_HZ = 40_000_000, 5000


class _Counter:
    """Sets the frequency. On an rp2 it is a slice, which two channels share."""

    def __init__(self) -> None:
        self.hertz = 0
        self.outputs: dict[int, PWM] = {}


class PWM:
    def __init__(self, pin: Pin | int | str, *arguments: int, **settings: Any) -> None:
        self._pad = (pin := Pin(pin)).pad
        self._hardware = hardware = pin._hardware
        number = pin.id if hardware.is_esp32 else pin.id >> 1 & 7
        self._counter: _Counter = hardware.peripherals.setdefault(("PWM", number), _Counter())
        self._duty = 0.5 if hardware.is_esp32 else 0.0
        self._high_ns: int | None = None  # kept in place of the duty, when the frequency changes
        self._is_inverted = False
        self._pad.pwm = self
        self.init(*arguments, **settings)

    def init(
        self,
        freq: int | None = None,
        *,
        duty: int | None = None,
        duty_u16: int | None = None,
        duty_ns: int | None = None,
        invert: bool | None = None,
    ) -> None:
        self._hardware.work()
        self._counter.outputs[self._pad.number] = self
        self._is_inverted = self._is_inverted if invert is None else bool(invert)
        if freq is None and self._hardware.is_esp32:
            freq = self._counter.hertz or _ESP32_DEFAULT_HZ
        settings = {self.freq: freq, self.duty: duty, self.duty_u16: duty_u16}
        for setter, value in (settings | {self.duty_ns: duty_ns}).items():
            if value is not None:
                setter(value)
        self._update()

    def deinit(self) -> None:
        """An rp2 stops the whole slice, and leaves its pins as they happen to be."""
        self._hardware.work()
        for output in self._counter.outputs.values():
            if output._pad.frequency_hz:
                output._pad.drive(0 if self._hardware.is_esp32 else output._pad.level)
        if self._hardware.is_esp32:
            self._counter.outputs.clear()

    def freq(self, hertz: int | None = None) -> int | None:
        if hertz is None:
            return self._counter.hertz
        self._require_active()
        clock_hz = self._hardware.processor_hz
        if self._hardware.is_esp32:
            if not 1 <= index(hertz) <= _ESP32_HIGHEST_HZ:
                raise ValueError("frequency must be from 1Hz to 40MHz")
        elif index(hertz) * _RP2_LONGEST_CYCLES <= clock_hz:
            raise ValueError("freq too small")
        elif hertz > clock_hz:
            raise ValueError("freq too large")
        self._counter.hertz = hertz
        self._update()
        return None

    def duty(self, value: int | None = None) -> int | None:
        if not self._hardware.is_esp32:
            raise AttributeError("an rp2's PWM has no duty: use duty_u16")
        return self._share("duty", value, _FULL_U10)

    def duty_u16(self, value: int | None = None) -> int | None:
        return self._share("duty_u16", value, _FULL_U16)

    def duty_ns(self, value: int | None = None) -> int | None:
        hertz = self._counter.hertz
        if value is None:
            return round(self._duty * 1e9 / hertz) if hertz else 0
        self._require_active()
        if self._hardware.is_esp32 and not 0 <= value <= 1e9 / hertz:
            raise ValueError(f"duty_ns must be from 0 to {round(1e9 / hertz)} ns")
        self._high_ns = index(value)
        self._update()
        return None

    def _share(self, name: str, value: int | None, full: int) -> int | None:
        if value is None:
            return round(self._duty * full)
        self._require_active()
        if self._hardware.is_esp32 and not 0 <= value <= full:
            raise ValueError(f"{name} must be from 0 to {full}")
        # An rp2 clips a duty that is too high, but a negative one wraps round, to nearly full.
        self._duty, self._high_ns = min(index(value), full) % (full + 1) / full, None
        self._update()
        return None

    def _require_active(self) -> None:
        self._hardware.work()
        if not self._counter.outputs:
            raise RuntimeError("PWM is inactive")

    def _update(self) -> None:
        hertz = self._counter.hertz
        for output in self._counter.outputs.values() if hertz else ():
            if output._high_ns is not None:
                output._duty = min(1.0, max(0.0, output._high_ns * hertz / 1e9))
            if output._pad.pwm is output:
                output._pad.pulse(hertz, 1 - output._duty if output._is_inverted else output._duty)
