"""Wi-Fi, and all that is served or sent over it. docs/network.md has its limits."""

from seebeck.compat import const
from seebeck.instrument.errors import DEVICE_ERROR
from seebeck.instrument.heap import has_room_for, reserve

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.outputs import Output

# Of the heap, as `make bench` finds it.
_RESERVED_BYTES = const(20_000)  # for three clients and their litter
_CODE_BYTES = const(26_000)  # with the holes that it plugs
_MQTT_BYTES = const(7000)
_SCPI_BYTES = const(4000)


def create(instrument: "Instrument", options: "dict[str, Any]") -> "Output | None":
    """The thermometer goes on without a network that fails to start, or does not fit."""
    reserve(_RESERVED_BYTES)
    more_bytes = (_MQTT_BYTES if options["mqtt"] else 0) + (_SCPI_BYTES if options["scpi"] else 0)
    if not has_room_for(_CODE_BYTES + more_bytes):
        reserve(0)
        words = "the network has no room. Flash a profile with no display, or with fewer probes"
        instrument.report(DEVICE_ERROR, words)
        return None
    try:
        from seebeck.instrument.network.station import Station

        return Station(instrument, options)
    except (ImportError, MemoryError, OSError, RuntimeError) as error:
        words = "the radio does not start (%r). Check that this MicroPython is the board's own"
        instrument.report(DEVICE_ERROR, words % error)
        return None
