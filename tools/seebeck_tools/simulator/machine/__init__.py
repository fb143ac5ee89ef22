"""A stand-in for MicroPython's `machine`, wired to the bench that is in use."""

from sys import exit as soft_reset

from seebeck_tools.simulator.machine.adc import ADC
from seebeck_tools.simulator.machine.clocks import RTC, Timer
from seebeck_tools.simulator.machine.i2c import I2C, SoftI2C
from seebeck_tools.simulator.machine.pins import Pin, Signal
from seebeck_tools.simulator.machine.pwm import PWM
from seebeck_tools.simulator.machine.spi import SPI, SoftSPI
from seebeck_tools.simulator.machine.system import (
    DEEPSLEEP_RESET,
    HARD_RESET,
    PWRON_RESET,
    SOFT_RESET,
    WDT,
    WDT_RESET,
    deepsleep,
    disable_irq,
    enable_irq,
    freq,
    idle,
    lightsleep,
    mem16,
    mem32,
    reset,
    reset_cause,
    unique_id,
)
from seebeck_tools.simulator.machine.uart import UART

__all__ = [
    "ADC",
    "DEEPSLEEP_RESET",
    "HARD_RESET",
    "I2C",
    "PWM",
    "PWRON_RESET",
    "RTC",
    "SOFT_RESET",
    "SPI",
    "UART",
    "WDT",
    "WDT_RESET",
    "Pin",
    "Signal",
    "SoftI2C",
    "SoftSPI",
    "Timer",
    "deepsleep",
    "disable_irq",
    "enable_irq",
    "freq",
    "idle",
    "lightsleep",
    "mem16",
    "mem32",
    "reset",
    "reset_cause",
    "soft_reset",
    "unique_id",
]
