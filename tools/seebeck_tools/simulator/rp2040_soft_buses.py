"""The chips' end of SoftSPI and SoftI2C on the emulated RP2040: pin edges in, whole bytes out."""

import math
from collections.abc import Generator
from typing import Any

from rp2040py.gpio_pin import GPIOPinState

from seebeck_tools.models.base import DataSheetViolation
from seebeck_tools.profiles.routing import STRETCH_US
from seebeck_tools.simulator.bench import Bench
from seebeck_tools.simulator.wires import I2cWires, SpiWires

_SHORTEST_PULSE_US = 4.0  # of SCL, in I2C's standard mode, to which the stretching chips keep


class SoftSpiPins:
    """SoftSPI holds MOSI across both edges and reads between them, so modes 0 and 1 look alike."""

    def __init__(self, mcu: Any, bench: Bench, wires: SpiWires) -> None:
        self._mcu, self._world, self._wires = mcu, bench.world, wires
        self._miso = mcu.gpio[wires.pins["miso"]]
        self._mosi = mcu.gpio[wires.pins["mosi"]] if "mosi" in wires.pins else None
        self._bits = self._heard = self._answer = 0
        self._began_us = 0.0
        mcu.gpio[wires.pins["sck"]].add_listener(self._clock_changed)
        for name, chip in bench.profile.chips.items():
            if chip.cs is not None and bench.wires_of(name) is wires:
                bench.pin_listeners[chip.cs].append(self._select_changed)

    def _select_changed(self, level: int) -> None:
        self._bits = 0

    def _clock_changed(self, state: int, previous: int) -> None:
        now_us = self._mcu.clock.micros
        if state == GPIOPinState.HIGH:
            if not self._bits:
                self._world.advance_to(now_us)
                self._began_us, self._heard, self._answer = now_us, 0, self._wires.next_answer()
            self._miso.set_input_value(bool(self._answer << self._bits & 0x80))
        elif previous == GPIOPinState.HIGH:
            is_high = not self._mosi or self._mosi.value == GPIOPinState.HIGH
            self._heard = self._heard << 1 | is_high
            self._bits = (self._bits + 1) % 8
            if not self._bits:
                hertz = 7.5e6 / (now_us - self._began_us)
                self._wires.exchange(self._heard, self._wires.selected_mode, hertz)


class SoftI2cPins:
    """A transfer is a generator. It yields the chip's level for a clock, and gets the line's."""

    def __init__(self, mcu: Any, bench: Bench, wires: I2cWires) -> None:
        self._mcu, self._world, self._wires = mcu, bench.world, wires
        self._sda, self._scl = mcu.gpio[wires.pins["sda"]], mcu.gpio[wires.pins["scl"]]
        self._stretch_us = {
            chip.address: STRETCH_US[chip.model]
            for name, chip in bench.profile.chips.items()
            if chip.model in STRETCH_US and bench.wires_of(name) is wires
        }
        self._transfer: Generator[bool, bool, None] | None = None
        self._chip_level = self._sda_level = self._scl_level = True
        self._sampled: bool | None = None
        self._is_stretching = self._has_stretched = False
        self._rose_us = -math.inf
        self._release = mcu.clock.create_alarm(self._end_stretch)
        for pin in (self._sda, self._scl):
            pin.set_input_value(True)
            pin.add_listener(lambda state, previous: self._settle())

    def _settle(self) -> None:
        self._world.advance_to(self._mcu.clock.micros)
        scl = self._scl.value != GPIOPinState.LOW and not self._is_stretching
        if self._scl_level and not scl:
            self._clock_fell()
        sda = self._sda.value != GPIOPinState.LOW and self._chip_level
        sda = sda and not self._wires.sda_is_low
        if scl and not self._scl_level:
            self._sampled, self._rose_us = sda, self._mcu.clock.micros
        elif scl and sda != self._sda_level:  # STOP if it rose, and START if it fell
            self._transfer, self._sampled = None if sda else self._serve(), None
            self._chip_level = next(self._transfer) if self._transfer else True
        self._sda_level, self._scl_level = sda, scl
        self._sda.set_input_value(sda)
        self._scl.set_input_value(scl)

    def _clock_fell(self) -> None:
        if self._has_stretched and self._mcu.clock.micros - self._rose_us < _SHORTEST_PULSE_US:
            raise DataSheetViolation("the clock pulse after a stretch is too short")
        self._has_stretched = False
        if self._transfer and self._sampled is not None:
            try:
                self._chip_level = self._transfer.send(self._sampled)
            except StopIteration:
                self._transfer, self._chip_level = None, True

    def _end_stretch(self) -> None:
        self._is_stretching, self._has_stretched = False, True
        self._settle()

    def _serve(self) -> Generator[bool, bool, None]:
        began_us = self._mcu.clock.micros
        address, is_read = divmod((yield from self._byte(0xFF)), 2)
        hertz = 8e6 / (self._mcu.clock.micros - began_us)
        is_acknowledged = self._wires.error_number is None and self._wires.start(address, hertz)
        yield not is_acknowledged
        while is_acknowledged and not is_read:
            is_acknowledged = self._wires.write((yield from self._byte(0xFF)))
            yield not is_acknowledged
        while is_acknowledged:
            if address in self._stretch_us:
                self._is_stretching = True
                self._release.schedule(1000 * self._stretch_us[address])
            yield from self._byte(self._wires.read())
            is_acknowledged = not (yield True)

    def _byte(self, sent: int) -> Generator[bool, bool, int]:
        heard = 0
        for bit in range(8):
            heard = heard << 1 | (yield bool(sent << bit & 0x80))
        return heard
