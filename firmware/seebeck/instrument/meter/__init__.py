"""Answers as a Keysight 34970A does, on a connection that has used one of its commands."""

from seebeck.chips.base import IDLE_MS
from seebeck.compat import const
from seebeck.instrument.errors import OPERATION_COMPLETE
from seebeck.instrument.meter.scan import Scan, Trigger

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request
    from seebeck.instrument.connections.connection import Connection
    from seebeck.instrument.sampling.channel import Channel


class Meter:
    """One connection's scan list, functions, trigger and reading format."""

    def __init__(self, connection: "Connection") -> None:
        self._errors = connection.errors
        self.in_volts: list[Channel] = []
        self.has_overflowed = False  # since a script last asked
        self.signals_completion = False  # *OPC has come, and the scan has not yet ended
        self.parked_limits: dict[tuple[int, str], int] = {}  # by channel number and setting
        self.accepted: dict[object, str] = {}  # what was given to commands that do nothing
        self.monitored = connection.selected[0]
        self.configure(connection.selected)
        if connection.has_initiated:  # before there was a memory to put the readings in
            self.start(self.scan_list, connection).keep_latest()

    def configure(self, channels: "list[Channel]") -> None:
        """As after CONFigure or MEASure?."""
        self.set_scan_list(channels)
        self.trigger = Trigger()
        self.fields: list[str] = []
        self.has_absolute_times = False
        self.scan: Scan | None = None

    def set_scan_list(self, channels: "list[Channel]") -> None:
        self.scan_list = in_order(channels)

    def start(self, channels: "list[Channel]", connection: "Connection") -> Scan:
        self.scan = Scan(connection.instrument, in_order(channels), self.in_volts, self.trigger)
        return self.scan

    def poll(self) -> int:
        """Returns the milliseconds until the scan needs another turn."""
        scan = self.scan
        wait_ms = scan.poll() if scan and scan.is_running else IDLE_MS
        if scan and scan.memory.has_overflowed and not scan.overflow_is_reported:
            scan.overflow_is_reported = self.has_overflowed = True
            self._errors.add(-225, "the oldest readings were lost. Take them sooner with R?")
        if self.signals_completion and not (scan and scan.is_running):
            self.signals_completion = False
            self._errors.event_bits |= OPERATION_COMPLETE
        return wait_ms


def meter_of(request: "Request") -> Meter:
    connection = request.connection
    if connection.meter is None:
        connection.meter = Meter(connection)
    return connection.meter


def in_order(channels: "list[Channel]") -> "list[Channel]":
    """A meter scans upwards, and each channel once."""
    return sorted(set(channels), key=lambda channel: channel.number)
