"""Thermocouple conversion and measurement, exact to ITS-90, in integers."""

from seebeck.compat import const
from seebeck.thermocouple import RangeError, Thermocouple

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.probe import Probe

__version__ = "1.1.0"
__all__ = ("Probe", "RangeError", "Thermocouple")


def __getattr__(name: str) -> object:
    """Loads Probe on first use, so that a program which only converts does not hold it.

    MicroPython asks here before it looks for a module, so write `import seebeck.module`,
    never `from seebeck import module`.
    """
    if name != "Probe":
        raise AttributeError(name)
    from seebeck.probe import Probe

    return Probe
