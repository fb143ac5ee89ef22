"""An I2C bus in software, for pins that no hardware bus reaches."""

from machine import Pin, SoftI2C

from seebeck.chips.base import require
from seebeck.instrument.i2c_bus import free_data_line
from seebeck.ports import Port


class SoftI2cBus:
    """Stands in for `I2cBus`, and makes errors of the faults that SoftI2C passes over."""

    def __init__(self, port: Port, frequency_hz: int, sda: int, scl: int) -> None:
        # Unlike the hardware, SoftI2C leaves the pulls as they are: downward, on rp2.
        self._sda = Pin(sda, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
        self._scl = Pin(scl, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
        self._soft = SoftI2C(self._scl, self._sda, freq=frequency_hz, timeout=port.i2c_timeout_us)
        self._register = bytearray(1)
        self.i2c = self

    def recover(self) -> None:
        if not self._sda.value():
            free_data_line(self._sda, self._scl)

    def writeto(self, address: int, sent: bytes) -> int:
        count: int = self._when_idle().writeto(address, sent)
        return count

    def readfrom_into(self, address: int, received: bytearray) -> None:
        self._when_idle().readfrom_into(address, received)

    def readfrom_mem_into(self, address: int, register: int, received: bytearray) -> None:
        # If the register's number is refused, SoftI2C's own leaves the last bytes in the buffer.
        self._register[0] = register
        if not self._when_idle().writeto(address, self._register, False):
            self._soft.stop()
            raise OSError
        self._soft.readfrom_into(address, received)

    def _when_idle(self) -> SoftI2C:
        # It would take a data line that is held low for acknowledges and zeros.
        require(self._sda.value() and self._scl.value())
        return self._soft
