"""Errors under SCPI's standard numbers, and the queue in which a connection keeps its own."""

from seebeck.compat import const

DEVICE_ERROR = const(-300)
OPERATION_COMPLETE = const(1)
NAMES = {
    0: "No error",
    -101: "Invalid character",
    -104: "Data type error",
    -108: "Parameter not allowed",
    -109: "Missing parameter",
    -113: "Undefined header",
    -123: "Exponent too large",
    -131: "Invalid suffix",
    -151: "Invalid string data",
    -171: "Invalid expression",
    -203: "Command protected",
    -211: "Trigger ignored",
    -213: "Init ignored",
    -214: "Trigger deadlock",
    -221: "Settings conflict",
    -222: "Data out of range",
    -223: "Too much data",
    -224: "Illegal parameter value",
    -225: "Out of memory",
    -230: "Data corrupt or stale",
    -250: "Mass storage error",
    -256: "File name not found",
    -300: "Device-specific error",
    -313: "Calibration memory lost",
    -315: "Configuration memory lost",
    -350: "Queue overflow",
    -363: "Input buffer overrun",
}
_MOST_ERRORS = const(16)
_POWER_ON_EVENT = const(128)
_COMMAND_EVENT = const(32)
_EXECUTION_EVENT = const(16)
_DEVICE_EVENT = const(8)


class CommandError(Exception):
    """`detail` says what to do."""

    def __init__(self, code: int, detail: str) -> None:
        super().__init__()
        self.code = code
        self.detail = detail


class ErrorQueue:
    """With IEEE 488.2's event register and its masks."""

    def __init__(self) -> None:
        self.waiting: list[tuple[int, str]] = []
        self.event_bits = _POWER_ON_EVENT
        self.event_mask = self.service_mask = 0

    def add(self, code: int, detail: str) -> None:
        if code <= DEVICE_ERROR:
            self.event_bits |= _DEVICE_EVENT
        else:
            self.event_bits |= _EXECUTION_EVENT if code <= -200 else _COMMAND_EVENT
        if len(self.waiting) < _MOST_ERRORS:
            self.waiting.append((code, detail))
        else:
            self.waiting[-1] = (-350, "later errors were dropped")


def in_words(code: int, detail: str) -> str:
    return "# %s: %s." % (NAMES[code], detail)
