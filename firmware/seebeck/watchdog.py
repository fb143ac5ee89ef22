"""A watchdog that lets go when the firmware ends, so that it never resets a board in mid-copy."""

import machine

from seebeck.compat import const

_TIMEOUT_MS = const(5000)
# An ESP32's cannot be stopped, only made patient.
_ONE_WEEK_MS = const(604_800_000)
# An rp2's can, by its registers, though MicroPython offers no call for it.
RP2_REGISTERS = {"rp2040": 0x4005_8000, "rp2350": 0x400D_8000}
_CTRL = const(0x00)
SCRATCH4 = const(0x1C)


def start() -> machine.WDT:
    return machine.WDT(timeout=_TIMEOUT_MS)


def stop(processor: str) -> None:
    if base := RP2_REGISTERS.get(processor):
        machine.mem32[base + _CTRL] = machine.mem32[base + SCRATCH4] = 0
    else:
        machine.WDT(timeout=_ONE_WEEK_MS).feed()
