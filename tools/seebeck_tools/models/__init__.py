"""Chip models, one module a chip, each with a class `Model`."""

import importlib

from seebeck_tools.models.base import ChipModel


def model_class(name: str) -> type[ChipModel]:
    model: type[ChipModel] = importlib.import_module(f"{__name__}.{name}").Model
    return model
