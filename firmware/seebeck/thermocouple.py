"""Conversion between thermocouple voltage and temperature, on ITS-90."""

import sys
from array import array

import seebeck.kernel as kernel
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Protocol, TypeVar

    Number = TypeVar("Number", int, float)
    KnownPoints = tuple[int, int, int, int]
    Table = tuple[str, array[int], int, KnownPoints]  # its name, words and lowest m°C

    class Generated(Protocol):
        """A module that `seebeck generate` has written."""

        FORMAT: int
        NAME: str
        LOWEST_MILLICELSIUS: int
        KNOWN_POINTS: KnownPoints
        WORDS: tuple[int, ...]


TYPES = "BCEJKNRST"
FORMAT = const(1)  # of a table's module

# In nV or m°C: a table's own error, and the rounding of the known points.
_MOST_ERROR = const(2)
_NO_SAMPLES = array("i")
_ZERO = array("i", (0,))
_loaded: "dict[str, Table]" = {}  # by name, in small letters


class RangeError(ValueError):
    """A value for which the standard defines no result."""


class Thermocouple:
    """One type, by its name or its generated module. Only the float methods allocate."""

    UNDER_RANGE = kernel.UNDER_RANGE
    OVER_RANGE = kernel.OVER_RANGE

    def __init__(self, letter: "str | Generated") -> None:
        self.type, self._table, self.lowest_millicelsius, known_points = loaded = _table_of(letter)
        self.highest_millicelsius = self._table[kernel.FORWARD + 1] - kernel.MILLICELSIUS_BIAS
        self._scratch = array("i", (0,))
        self.millicelsius = kernel.converter(self._table, self)
        if not is_loaded(self.type) and not self._answers(known_points):
            raise RuntimeError(
                "type %s converts a known value wrongly, so its code is damaged or miscompiled: "
                "update MicroPython and mpy-cross, and install Seebeck again" % self.type
            )
        _loaded[self.type.lower()] = loaded

    def nanovolts(self, millicelsius: int) -> int:
        """The emf against a junction at 0 °C."""
        if not self.lowest_millicelsius <= millicelsius <= self.highest_millicelsius:
            raise RangeError(
                "%r m°C is outside type %s's range, %d to %d m°C"
                % (millicelsius, self.type, self.lowest_millicelsius, self.highest_millicelsius)
            )
        return self.emf(millicelsius)

    def celsius(self, millivolts: float, cold_celsius: float = 0.0) -> float:
        millivolts, cold_celsius = _plain(millivolts), _plain(cold_celsius)
        if not (-1000 < millivolts < 1000 and -1000 < cold_celsius < 1000):  # NaN lands here too
            raise self.range_error(millivolts * 1_000_000, cold_celsius * 1000)
        return self.millicelsius(round(millivolts * 1e6), round(cold_celsius * 1e3)) / 1e3

    def millivolts(self, celsius: float) -> float:
        celsius = _plain(celsius)
        millicelsius = celsius * 1000
        # What cannot be rounded goes on as it is, to be refused with the range.
        finite = -10_000 < celsius < 10_000
        return self.nanovolts(round(millicelsius) if finite else millicelsius) / 1e6  # type: ignore[arg-type]

    def convert_into(
        self, out: "array[int]", nanovolts: "array[int]", cold_millicelsius: int
    ) -> int:
        """Fills `out` with m°C. Returns how many are marked UNDER_RANGE or OVER_RANGE instead."""
        # The kernel works on bare memory, so anything else would be misread or overrun.
        if not (_holds_int32(out) and _holds_int32(nanovolts)):
            raise TypeError("out and nanovolts must each be an array('i') or a 1-D int32 array")
        count = len(nanovolts)
        if len(out) < count:
            raise ValueError("out holds %d samples and needs %d" % (len(out), count))
        if not self.takes_cold(cold_millicelsius):
            raise self.range_error(0, cold_millicelsius)
        offset = self.emf(cold_millicelsius)
        return kernel.evaluate(self._table, kernel.INVERSE, out, nanovolts, count, offset)

    def emf(self, millicelsius: int) -> int:
        """`nanovolts` for a checked value, which may be a cold junction below the type's range."""
        kernel.evaluate(self._table, kernel.FORWARD, self._scratch, _ZERO, 1, _whole(millicelsius))
        return self._scratch[0]

    def takes_cold(self, millicelsius: float) -> bool:
        """A standard type's table covers any cold junction. Another curve's may not."""
        lowest = self._table[kernel.FORWARD] - kernel.MILLICELSIUS_BIAS
        return (
            is_cold_junction(millicelsius) and lowest <= millicelsius <= self.highest_millicelsius
        )

    def check_integers(self, nanovolts: int, cold_millicelsius: int) -> None:
        if not (-1_000_000_000 < nanovolts < 1_000_000_000 and is_cold_junction(cold_millicelsius)):
            raise self.range_error(nanovolts, cold_millicelsius)
        _whole(nanovolts)
        _whole(cold_millicelsius)

    def range_error(self, nanovolts: float, cold_millicelsius: float) -> RangeError:
        if not self.takes_cold(cold_millicelsius):
            return RangeError(
                "a cold junction at %r m°C is outside -50 to 150 °C, or type %s's range"
                % (cold_millicelsius, self.type)
            )
        offset = self.emf(round(cold_millicelsius)) + kernel.NANOVOLT_BIAS
        lowest = self._table[kernel.INVERSE] - offset
        highest = self._table[kernel.INVERSE + 1] - offset
        return RangeError(
            "%r nV is outside type %s's range, %d to %d nV at this cold junction"
            % (nanovolts, self.type, lowest, highest)
        )

    def _answers(self, known_points: "KnownPoints") -> bool:
        """Whether both viper functions, as compiled for this processor, match the reference."""
        cold, cold_nanovolts, hot, hot_nanovolts = known_points
        nanovolts = hot_nanovolts - cold_nanovolts
        forward, inverse = array("i", (cold, hot)), array("i", (0, nanovolts))
        kernel.evaluate(self._table, kernel.FORWARD, forward, forward, 2, 0)
        kernel.evaluate(self._table, kernel.INVERSE, inverse, inverse, 2, cold_nanovolts)
        try:
            return (
                abs(forward[0] - cold_nanovolts) <= _MOST_ERROR
                and abs(forward[1] - hot_nanovolts) <= _MOST_ERROR
                and abs(inverse[1] - hot) <= _MOST_ERROR
                and abs(self.millicelsius(nanovolts, cold) - hot) <= _MOST_ERROR
            )
        except RangeError:
            return False


def is_cold_junction(millicelsius: float) -> bool:
    return kernel.COLD_LOWEST_MILLICELSIUS <= millicelsius <= kernel.COLD_HIGHEST_MILLICELSIUS


def is_loaded(letter: str) -> bool:
    return letter.lower() in _loaded


def _table_of(letter: "str | Generated") -> "Table":
    name = letter if isinstance(letter, str) else getattr(letter, "NAME", "")
    if is_loaded(name):
        return _loaded[name.lower()]
    module = _imported(name.lower()) if isinstance(letter, str) else letter
    if not (module and hasattr(module, "WORDS")):
        raise ValueError(
            "unknown thermocouple type %r: use one of %s, or a module from `seebeck generate`"
            % (letter, TYPES)
        )
    if module.FORMAT != FORMAT:
        raise ValueError("type %s's module is from another release: generate it again" % name)
    return module.NAME, array("i", module.WORDS), module.LOWEST_MILLICELSIUS, module.KNOWN_POINTS


def _imported(name: str) -> "Generated | None":
    """Drops the module: for as long as that lives, so does its tuple of words."""
    path = "seebeck.tables." + name
    try:
        module: Generated = __import__(path, None, None, ("",))
    except ImportError:
        if len(name) == 1 and name in TYPES.lower():  # known, but this board does not carry it
            raise
        return None
    if sys.modules.pop(path, None):
        delattr(sys.modules["seebeck.tables"], name)
    return module


def _plain(number: "Number") -> "Number":
    """A numpy scalar as Python's own number. Its arithmetic would wrap or round at its width."""
    return number.item() if hasattr(number, "item") else number


def _whole(value: int) -> int:
    try:
        return value if type(value) is int else _plain(value) | 0
    except TypeError:
        raise TypeError("%r is no integer: celsius() and millivolts() take floats" % (value,))


def _holds_int32(samples: object) -> bool:
    if not isinstance(samples, array):
        return _is_flat_int32(samples)  # apart, or this call's frame would have to be on the heap
    try:
        _ = samples == _NO_SAMPLES  # MicroPython has no `typecode`, but won't compare unlike arrays
    except NotImplementedError:
        return False
    return getattr(samples, "typecode", "i") == "i"


def _is_flat_int32(samples: object) -> bool:
    """As numpy says it."""
    return len(getattr(samples, "strides", ())) == 1 and getattr(samples, "dtype", "") == "int32"
