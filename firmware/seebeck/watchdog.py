"""A watchdog that lets go when the firmware ends, so that it never resets a board in mid-copy."""

import machine

from seebeck.compat import const

_TIMEOUT_MS = const(5000)
# An ESP32's cannot be stopped, only made patient.
_ONE_WEEK_MS = const(604_800_000)
# An rp2's can, by its registers, though MicroPython offers no call for it.
_RP2_REGISTERS = {"rp2040": 0x4005_8000, "rp2350": 0x400D_8000}
_CTRL = const(0x00)
_SCRATCH4 = const(0x1C)
_SET_BY_WATCHDOG_ENABLE = 0x6AB7_3121


def reset_cause(processor: str) -> str:
    cause, base = machine.reset_cause(), _RP2_REGISTERS.get(processor)
    if cause == machine.PWRON_RESET:
        return "power"
    # On rp2 every reset by software goes through the watchdog too, but leaves no such mark.
    is_marked = not base or machine.mem32[base + _SCRATCH4] == _SET_BY_WATCHDOG_ENABLE
    return "watchdog" if cause == machine.WDT_RESET and is_marked else "reset"


def start() -> machine.WDT:
    return machine.WDT(timeout=_TIMEOUT_MS)


def stop(processor: str) -> None:
    if base := _RP2_REGISTERS.get(processor):
        machine.mem32[base + _CTRL] = machine.mem32[base + _SCRATCH4] = 0
    else:
        machine.WDT(timeout=_ONE_WEEK_MS).feed()
