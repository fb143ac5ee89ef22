"""Starts the stream, with word of how the board came to start and of what went wrong."""

import machine

from seebeck.compat import const
from seebeck.watchdog import RP2_REGISTERS, SCRATCH4

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument import Instrument

_DEVICE_ERROR = const(-300)
_SET_BY_WATCHDOG_ENABLE = 0x6AB7_3121


def greet(instrument: "Instrument") -> None:
    instrument.reset_cause = _reset_cause(instrument.processor)
    if instrument.reset_cause == "watchdog":
        instrument.report(_DEVICE_ERROR, "the watchdog has reset the board")
    instrument.stream.switch(True)
    for _, detail in instrument.errors:
        instrument.stream.notice(detail)


def _reset_cause(processor: str) -> str:
    cause, base = machine.reset_cause(), RP2_REGISTERS.get(processor)
    if cause == machine.PWRON_RESET:
        return "power"
    # On rp2 every reset by software goes through the watchdog too, but leaves no such mark.
    is_marked = not base or machine.mem32[base + SCRATCH4] == _SET_BY_WATCHDOG_ENABLE
    return "watchdog" if cause == machine.WDT_RESET and is_marked else "reset"
