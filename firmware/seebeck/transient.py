"""Modules that are needed for a moment, and should not hold on to the heap after it."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def borrow(path: str) -> "Any":
    """Imports a module and forgets it, so that it is freed once the caller lets go."""
    module = __import__(path, None, None, ("",))
    del sys.modules[path]
    package, name = path.rsplit(".", 1)
    delattr(sys.modules[package], name)
    return module
