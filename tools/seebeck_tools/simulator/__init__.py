"""Runs the unchanged firmware, or your own code, against chip models."""

from seebeck_tools.models.base import DataSheetViolation
from seebeck_tools.simulator.bench import FAULTS, Bench
from seebeck_tools.simulator.runtime import RUNTIMES, Runtime, start

__all__ = ["FAULTS", "RUNTIMES", "Bench", "DataSheetViolation", "Runtime", "start"]
