"""A profile's tables for outputs. Each has a module here, and one on the board, of its name.

A module's `options_in(section, wiring)` checks the table, and gives what the board file holds.
"""

import importlib
import pkgutil
from typing import Any

from seebeck_tools.profiles.section import Section
from seebeck_tools.profiles.wiring import Wiring


def output_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__))


def outputs_in(top: Section, wiring: Wiring) -> dict[str, dict[str, Any]]:
    return {
        name: importlib.import_module(f"{__name__}.{name}").options_in(top.section(name), wiring)
        for name in output_names()
        if top.get(name, None) is not None
    }
