"""A stand-in for the module `micropython`, and what MicroPython adds to CPython's own modules."""

import builtins
import gc
import importlib
import sys
import traceback
from collections.abc import Callable
from typing import Any, TextIO, TypeVar

from seebeck_tools.simulator.stand_ins import active, replace

_Value = TypeVar("_Value")
_ALSO_WITH_A_U = (
    *("array", "asyncio", "binascii", "collections", "errno", "hashlib", "heapq", "io", "json"),
    *("os", "random", "re", "select", "struct", "sys"),
)
_FREE_BYTES, _USED_BYTES = 200_000, 30_000  # CPython's heap says nothing about a board's


def const(value: _Value) -> _Value:
    return value


native = viper = const


def schedule(function: Callable[[Any], object], argument: object) -> None:
    if not active().agenda.interrupt(function, argument):
        raise RuntimeError("schedule queue full")


def alloc_emergency_exception_buf(size: int) -> None:
    """CPython can always allocate."""


def kbd_intr(character: int) -> None:
    """No terminal is attached."""


def mem_info(verbose: object = None) -> None:
    print("the heap is not simulated")


def _print_exception(error: BaseException, file: TextIO | None = None) -> None:
    traceback.print_exception(error, file=file or sys.stdout)


def install() -> None:
    replace(sys.modules, "micropython", sys.modules[__name__])
    for name in _ALSO_WITH_A_U:
        replace(sys.modules, f"u{name}", importlib.import_module(name))
    replace(vars(builtins), "const", const)  # MicroPython's compiler needs no import for it
    replace(vars(sys), "print_exception", _print_exception)
    replace(vars(gc), "mem_free", lambda: _FREE_BYTES)
    replace(vars(gc), "mem_alloc", lambda: _USED_BYTES)
    replace(vars(gc), "threshold", lambda amount=None: -1 if amount is None else None)
