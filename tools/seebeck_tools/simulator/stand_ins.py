"""Puts the simulated hardware in place of MicroPython's modules, under CPython."""

import importlib
import sys
import threading
from collections.abc import Callable
from typing import Any

from seebeck_tools.simulator.hardware import Hardware

MODULES = ("machine", "onewire", "esp32")
# Each has an `install`, which adds to what CPython has.
_ADAPTERS = ("simulated_time", "simulated_asyncio", "micropython_module")

_active: Hardware | None = None
_replaced: list[tuple[dict[str, Any], str, object]] = []
_farewells: list[Callable[[], None]] = []


def active() -> Hardware:
    if _active is None:
        raise RuntimeError("the stand-in `machine` works only inside `with Bench(...)`")
    return _active


def running() -> Hardware | None:
    """The hardware, if the calling thread is the one that runs on it."""
    return _active if _active and _active.is_on_board else None


def install(hardware: Hardware) -> None:
    global _active
    if _active:
        raise RuntimeError("only one Bench can be in use at a time")
    _active, hardware.thread = hardware, threading.current_thread()
    for name in MODULES:
        replace(sys.modules, name, importlib.import_module(f"seebeck_tools.simulator.{name}"))
    for name in _ADAPTERS:
        importlib.import_module(f"seebeck_tools.simulator.{name}").install()


def replace(namespace: dict[str, Any], name: str, stand_in: object) -> None:
    """Until `uninstall`."""
    _replaced.append((namespace, name, namespace.get(name)))
    namespace[name] = stand_in


def before_uninstall(farewell: Callable[[], None]) -> None:
    _farewells.append(farewell)


def uninstall() -> None:
    global _active
    while _farewells:
        _farewells.pop()()
    _active = None
    while _replaced:
        namespace, name, original = _replaced.pop()
        if original is None:
            del namespace[name]
        else:
            namespace[name] = original
