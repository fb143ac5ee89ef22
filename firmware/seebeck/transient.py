"""Modules that are needed for a moment, and should not hold on to the heap after it."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def load(name: str) -> "Any":
    return __import__("seebeck." + name, None, None, ("",))


def forget(name: str) -> None:
    """The module is freed once nothing else refers to it."""
    path = "seebeck." + name
    if sys.modules.pop(path, None):
        package, name = path.rsplit(".", 1)
        delattr(sys.modules[package], name)


def borrow(name: str) -> "Any":
    module = load(name)
    forget(name)
    return module
