"""The ESP32, ESP32-S3 and ESP32-C3."""

from machine import I2C, SPI, WDT, Pin, SoftSPI

from seebeck.chips.base import require
from seebeck.compat import const
from seebeck.ports import Port

_ONE_WEEK_MS = const(604_800_000)


class Esp32(Port):
    # Before MicroPython 1.27, its own USB port holds back a full packet until another follows.
    packet_bytes = 63
    # The I2C time-out stays at 50 ms. MicroPython 1.29 counts it in ticks of 10 ms, so a shorter
    # one would fail any transfer that straddles a tick.

    def stop_watchdog(self) -> None:
        WDT(timeout=_ONE_WEEK_MS).feed()  # it cannot be stopped, only made patient

    def open_spi(
        self, id: int, frequency_hz: int, sck: int, miso: int, mosi: int | None = None
    ) -> "SPI | SoftSPI":
        # The pull-up takes MISO's pad from the bus. A bus that has outlived a soft reset takes
        # it back only if it has been shut down in between.
        super().open_spi(id, frequency_hz, sck, miso, mosi).deinit()
        return super().open_spi(id, frequency_hz, sck, miso, mosi)

    def guarded_i2c(self, i2c: I2C, sda: Pin, scl: Pin) -> I2C:
        return _IdleI2c(i2c, sda, scl)  # type: ignore[return-value]


class _IdleI2c:
    """The drivers' transfers, refused at once while a line is held low.

    On an S3 or C3 before MicroPython 1.27 each would block for a second, whatever the time-out.
    """

    def __init__(self, i2c: I2C, sda: Pin, scl: Pin) -> None:
        self._i2c = i2c
        self._sda = sda
        self._scl = scl

    def writeto(self, address: int, sent: bytes) -> int:
        return self._when_idle().writeto(address, sent)

    def readfrom_into(self, address: int, received: bytearray) -> None:
        self._when_idle().readfrom_into(address, received)

    def readfrom_mem_into(self, address: int, register: int, received: bytearray) -> None:
        self._when_idle().readfrom_mem_into(address, register, received)

    def _when_idle(self) -> I2C:
        require(self._sda.value() and self._scl.value())
        return self._i2c
