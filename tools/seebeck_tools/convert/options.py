"""What the user has said about a file."""

from dataclasses import dataclass
from typing import Any

from seebeck_tools.reference import Curve


@dataclass(frozen=True)
class Amplifier:
    """What was recorded is gain × emf + offset."""

    gain: float = 1.0
    offset_millivolts: float = 0.0

    def emf_of(self, recorded_millivolts: Any) -> Any:
        return (recorded_millivolts - self.offset_millivolts) / self.gain

    def recording_of(self, millivolts: float) -> float:
        return self.gain * millivolts + self.offset_millivolts


@dataclass(frozen=True)
class Options:
    curves: tuple[Curve, ...]
    method: str
    unit: str
    cold_celsius: float | None
    columns: tuple[str, ...]
    cold_columns: tuple[str, ...]
    voltage_unit: str | None
    amplifier: Amplifier
    decimal: str | None
