"""The RP2040 and RP2350. Registers are used where MicroPython has no call."""

import machine

from seebeck.compat import const
from seebeck.ports import Port

_CTRL = const(0x00)
_SCRATCH4 = const(0x1C)
_SET_BY_WATCHDOG_ENABLE = 0x6AB7_3121
_EP2_IN_BUFFER_CONTROL = 0x5010_0090
_AVAILABLE = const(0x0400)


class Rp2(Port):
    i2c_timeout_us = 10_000  # the default, 50 ms, would hold up other probes

    def __init__(self, processor: str) -> None:
        self._watchdog = 0x4005_8000 if processor == "rp2040" else 0x400D_8000

    def stop_watchdog(self) -> None:
        machine.mem32[self._watchdog + _CTRL] = machine.mem32[self._watchdog + _SCRATCH4] = 0

    def reset_cause(self) -> str:
        # Every reset by software goes through the watchdog too, but leaves no such mark.
        is_marked = machine.mem32[self._watchdog + _SCRATCH4] == _SET_BY_WATCHDOG_ENABLE
        cause = super().reset_cause()
        return "reset" if cause == "watchdog" and not is_marked else cause

    def is_serial_full(self) -> bool:
        # While the port's IN endpoint holds no packet, there is room for a whole one.
        return bool(machine.mem16[_EP2_IN_BUFFER_CONTROL] & _AVAILABLE)

    def open_spi(
        self,
        id: int,
        frequency_hz: int,
        sck: int,
        miso: int,
        mosi: int | None = None,
        spare_pin: int | None = None,
    ) -> "machine.SPI | machine.SoftSPI":
        # Given no MOSI, a hardware bus takes its default pin, whatever that is in use for.
        spi = super().open_spi(id, frequency_hz, sck, miso, spare_pin or mosi)
        if spare_pin:
            machine.Pin(spare_pin, machine.Pin.IN, machine.Pin.PULL_DOWN)  # as after a reset
        return spi
