"""What the data sheets say of each chip: pins, addresses, errors and blind spots.

One module a chip, each with its `FACTS`. Nothing here simulates.
"""

import importlib
import pkgutil
from functools import cache

from seebeck_tools.facts.base import Facts


@cache
def chip_names() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name != "base")


def facts_of(name: str) -> Facts:
    facts: Facts = importlib.import_module(f"{__name__}.{name}").FACTS
    return facts
