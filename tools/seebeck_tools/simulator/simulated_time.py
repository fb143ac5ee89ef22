"""Gives CPython's `time` the bench's clock, for the code under test alone."""

import sys
import time
from collections.abc import Callable
from typing import Any

from seebeck import compat
from seebeck_tools.simulator import utime
from seebeck_tools.simulator.stand_ins import active, replace, running

_ADDED = ("ticks_ms", "ticks_us", "ticks_cpu", "ticks_add", "ticks_diff", "sleep_ms", "sleep_us")
# These wait for real things, such as a process or a port, whoever calls them.
_HOST_PACKAGES = sys.stdlib_module_names | {"seebeck_tools", "_pytest", "serial", "pyvisa"}


def _either(real: Callable[..., Any], simulated: Callable[..., Any]) -> Callable[..., Any]:
    """It chooses at each call, as `from time import sleep` may outlive the bench."""

    def choose(*arguments: object) -> Any:
        package = sys._getframe(1).f_globals.get("__name__", "").partition(".")[0]
        return (simulated if running() and package not in _HOST_PACKAGES else real)(*arguments)

    return choose


_SHARED = {
    "sleep": _either(time.sleep, utime.sleep),
    "time": _either(time.time, lambda: active().calendar_s()),
    "time_ns": _either(time.time_ns, utime.time_ns),
}


def install() -> None:
    replace(sys.modules, "utime", utime)
    for name in _ADDED:
        replace(vars(time), name, getattr(utime, name))
        replace(vars(compat.time), name, getattr(utime, name))
    for name, function in _SHARED.items():
        replace(vars(time), name, function)
