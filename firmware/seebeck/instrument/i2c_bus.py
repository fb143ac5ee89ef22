"""An I2C bus that can free itself."""

from machine import I2C, Pin

from seebeck.compat import time
from seebeck.ports import Port


class I2cBus:
    def __init__(self, port: Port, id: int, frequency_hz: int, sda: int, scl: int) -> None:
        self._timeout_us = port.i2c_timeout_us
        self._id = id
        self._frequency_hz = frequency_hz
        self._sda = Pin(sda)
        self._scl = Pin(scl)
        self.i2c = port.guarded_i2c(self._open(), self._sda, self._scl)

    def recover(self) -> None:
        if not self._sda.value():
            free_data_line(self._sda, self._scl)
            self._open()  # gives the pins back to the same bus object, which the drivers hold

    def _open(self) -> I2C:
        hertz, timeout_us = self._frequency_hz, self._timeout_us
        return I2C(self._id, sda=self._sda, scl=self._scl, freq=hertz, timeout=timeout_us)


def free_data_line(sda: Pin, scl: Pin) -> None:
    """From a chip that holds it low, waiting for the rest of a broken transfer."""
    sda.init(Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
    scl.init(Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
    for _ in range(9):  # a byte and its acknowledge; each clock ends in a try at STOP
        for pin, level in ((scl, 0), (sda, 0), (scl, 1), (sda, 1)):
            pin.value(level)
            time.sleep_us(10)
