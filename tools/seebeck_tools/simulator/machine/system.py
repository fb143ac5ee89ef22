"""The watchdog, resets, sleeps, interrupt masking and registers."""

import math
from typing import NoReturn

from seebeck_tools.simulator.hardware import Reset
from seebeck_tools.simulator.stand_ins import active

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = 1, 2, 3, 4, 5

_RP2_LONGEST_WDT_MS = 8388
_WATCHDOG_BASE = {"rp2040": 0x4005_8000, "rp2350": 0x400D_8000}
_WATCHDOG_ENABLE, _WATCHDOG_ENABLE_MARK = 1 << 30, 0x6AB7_3121
_USB_EP2_IN_BUFFER_CONTROL, _USB_AVAILABLE = 0x5010_0090, 1 << 10


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        self._hardware = active()
        if self._hardware.circuit.profile.processor.port == "rp2" and timeout > _RP2_LONGEST_WDT_MS:
            raise ValueError(f"timeout exceeds {_RP2_LONGEST_WDT_MS}")
        self._hardware.watchdog_fed_us = self._hardware.circuit.world.now_us
        self._hardware.watchdog_timeout_ms = timeout
        self._hardware.watchdog_mark = _WATCHDOG_ENABLE_MARK
        self._hardware.check_watchdog()

    def feed(self) -> None:
        self._hardware.work()
        self._hardware.watchdog_fed_us = self._hardware.circuit.world.now_us


def reset_cause() -> int:
    hardware = active()
    if hardware.last_reset is Reset.POWER:
        return PWRON_RESET
    if not hardware.is_esp32:  # an rp2 resets itself through its watchdog
        return WDT_RESET
    causes = {Reset.WATCHDOG: WDT_RESET, Reset.DEEP_SLEEP: DEEPSLEEP_RESET}
    return causes.get(hardware.last_reset, HARD_RESET)


def reset() -> NoReturn:
    active().reset(Reset.PROGRAM)


def deepsleep(time_ms: float = math.inf) -> NoReturn:
    hardware = active()
    if hardware.is_esp32:  # which lets go of its pins and stops its watchdog first
        hardware.reset(Reset.DEEP_SLEEP, time_ms)
    lightsleep(time_ms)
    reset()


def lightsleep(time_ms: float = math.inf) -> None:
    """With no time given, until an interrupt."""
    hardware = active()
    served = hardware.agenda.interrupts_served
    hardware.wait(
        hardware.circuit.world.now_us + 1000 * time_ms,
        lambda: time_ms == math.inf and hardware.agenda.interrupts_served > served,
    )


def idle() -> None:
    active().sleep_ms(1)


def freq(hz: int | None = None) -> int | None:
    """The simulated program runs no faster for it."""
    if hz is None:
        return active().processor_hz
    active().processor_hz = hz
    return None


def disable_irq() -> bool:
    agenda = active().agenda
    was_masked, agenda.is_masked = agenda.is_masked, True
    return was_masked


def enable_irq(state: bool) -> None:
    active().agenda.is_masked = state
    active().work()


def unique_id() -> bytes:
    return bytes(8)


class _Registers:
    """The few of an rp2's registers that the firmware touches."""

    def __getitem__(self, address: int) -> int:
        hardware = active()
        if address == _USB_EP2_IN_BUFFER_CONTROL:
            return _USB_AVAILABLE if hardware.serial.sent and not hardware.serial.host_reads else 0
        if self._watchdog_register(address) != "SCRATCH4":
            raise ValueError(f"reading {address:#x} is not simulated")
        return hardware.watchdog_mark

    def __setitem__(self, address: int, value: int) -> None:
        if self._watchdog_register(address) == "SCRATCH4":
            active().watchdog_mark = value
        elif not value & _WATCHDOG_ENABLE:
            active().watchdog_timeout_ms = math.inf

    def _watchdog_register(self, address: int) -> str:
        base = _WATCHDOG_BASE[active().circuit.profile.processor.name]
        return {0x00: "CTRL", 0x1C: "SCRATCH4"}[address - base]


mem16 = mem32 = _Registers()
