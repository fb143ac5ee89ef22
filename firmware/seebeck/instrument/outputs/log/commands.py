"""The console commands of a board that has a log."""

from binascii import b2a_base64

import seebeck.instrument.outputs.log.segments as segments
from seebeck.compat import collect_garbage, const
from seebeck.instrument.calendar import EARLIEST_UNIX_MS, LATEST_UNIX_MS
from seebeck.instrument.quantities import COUNT, SECONDS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Rows, Waiting
    from seebeck.instrument.outputs.log.recorder import Recorder

_LAST_SEGMENT = const(99_999_999)
_PART_BYTES = const(384)  # a multiple of three, so that the parts join into one base64 text


class Commands:
    def __init__(self, recorder: "Recorder") -> None:
        self._recorder = recorder

    def rows(self) -> "Rows":
        return (
            ("LOG:CLOCk[?] seconds", self.clock),
            ("LOG:STATe?", self.state),
            ("LOG:SEGMents?", self.span),
            ("LOG:DATA? segment", self.data),
        )

    def clock(self, request: "Request") -> str | None:
        """Unix time, which dates all of this run. Example: LOG:CLOC 1797760800.5"""
        recorder = self._recorder
        if not request.is_query:
            text = request.take(1, 1)[0]
            recorder.set_clock(SECONDS.parse(text, EARLIEST_UNIX_MS, LATEST_UNIX_MS))
            return None
        if recorder.clock_ms is None:
            return SECONDS.scientific(None)
        return SECONDS.plain(recorder.clock_ms + request.instrument.uptime_ms())

    def state(self, request: "Request") -> str:
        """How the last write went: ok, full, failing or newer. Example: LOG:STAT?"""
        return self._recorder.journal.state

    def span(self, request: "Request") -> str:
        """Writes what waits, and gives the first and last segment. Example: LOG:SEGM?"""
        self._recorder.write()
        try:
            held = segments.numbers() or [0]
        except OSError:
            return "unreadable"
        return "%d,%d" % (held[0], held[-1])

    def data(self, request: "Request") -> "Waiting":
        """One segment, in base64. Example: LOG:DATA? 1"""
        number = COUNT.parse(request.take(1, 1)[0], 0, _LAST_SEGMENT)
        collect_garbage()  # a download's litter would otherwise fill the heap
        try:
            for piece in segments.Segment(number).pieces(_PART_BYTES):
                yield from request.send(b2a_base64(piece)[:-1].decode())
        except OSError:
            return "unreadable"
        return ""
