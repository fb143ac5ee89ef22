"""What differs between processors: one module a MicroPython port. Nothing else asks which."""

import machine
from machine import I2C, SPI, Pin

from seebeck.compat import const

WATCHDOG_MS = const(5000)


class Port:
    packet_bytes = 64  # the most to write to the serial port at once
    i2c_timeout_us = 50_000

    def start_watchdog(self) -> machine.WDT:
        return machine.WDT(timeout=WATCHDOG_MS)

    def stop_watchdog(self) -> None:
        """So that it never resets a board in mid-copy."""
        raise NotImplementedError

    def reset_cause(self) -> str:
        cause = machine.reset_cause()
        if cause == machine.PWRON_RESET:
            return "power"
        return "watchdog" if cause == machine.WDT_RESET else "reset"

    def serial_number(self) -> str:
        return machine.unique_id().hex()

    def is_serial_full(self) -> bool:
        """Whether writing a packet is known to block."""
        return False

    def open_spi(
        self, id: int, frequency_hz: int, sck: int, miso: int, mosi: int | None = None
    ) -> "SPI | machine.SoftSPI":
        """In software if `id` is negative."""
        # With its chip gone, a floating line could spell a legal MAX6675 or MAX31855 frame.
        pulled_up = Pin(miso, Pin.IN, Pin.PULL_UP)
        clock, out = Pin(sck), None if mosi is None else Pin(mosi)
        if id >= 0:
            return SPI(id, baudrate=frequency_hz, sck=clock, mosi=out, miso=pulled_up)
        # SoftSPI must have a MOSI. Reading sends only zeros, and only while the clock is low.
        return machine.SoftSPI(frequency_hz, sck=clock, mosi=out or clock, miso=pulled_up)

    def guarded_i2c(self, i2c: I2C, sda: Pin, scl: Pin) -> I2C:
        """The bus, in a form whose transfers cannot hold the processor for long."""
        return i2c


def port_of(processor: str) -> Port:
    if processor.startswith("rp2"):
        from seebeck.ports.rp2 import Rp2

        return Rp2(processor)
    from seebeck.ports.esp32 import Esp32

    return Esp32()
