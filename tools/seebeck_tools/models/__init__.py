"""Chip models, one module a chip, each with a class `Model` and the data sheet's facts in it."""

import importlib
import pkgutil
from functools import cache

from seebeck_tools.models.base import ChipModel

_SHARED_MODULES = ("base", "world")


@cache
def chip_names() -> list[str]:
    names = (module.name for module in pkgutil.iter_modules(__path__))
    return sorted(name for name in names if name not in _SHARED_MODULES)


def model_class(name: str) -> type[ChipModel]:
    model: type[ChipModel] = importlib.import_module(f"{__name__}.{name}").Model
    return model
