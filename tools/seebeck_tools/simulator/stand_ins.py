"""Puts the simulated hardware in place of MicroPython's modules, under CPython."""

import importlib
import sys
import time
from typing import Any

from seebeck import compat
from seebeck_tools.simulator.hardware import Hardware

MODULES = ("machine", "onewire", "esp32")

_active: Hardware | None = None
_replaced: list[tuple[dict[str, Any], str, object]] = []


def active() -> Hardware:
    if _active is None:
        raise RuntimeError("the stand-in `machine` works only inside `with Bench(...)`")
    return _active


def install(hardware: Hardware) -> None:
    global _active
    if _active:
        raise RuntimeError("only one Bench can be in use at a time")
    _active = hardware
    for name in MODULES:
        replace(sys.modules, name, importlib.import_module(f"seebeck_tools.simulator.{name}"))
    functions = vars(compat.time) | {
        name: getattr(hardware, name) for name in ("ticks_ms", "sleep_ms", "sleep_us")
    }
    for name, function in functions.items():
        replace(vars(compat.time), name, function)
        replace(vars(time), name, function)  # for the user's own MicroPython code


def replace(namespace: dict[str, Any], name: str, stand_in: object) -> None:
    """Until `uninstall`."""
    _replaced.append((namespace, name, namespace.get(name)))
    namespace[name] = stand_in


def uninstall() -> None:
    global _active
    _active = None
    while _replaced:
        namespace, name, original = _replaced.pop()
        if original is None:
            del namespace[name]
        else:
            namespace[name] = original
