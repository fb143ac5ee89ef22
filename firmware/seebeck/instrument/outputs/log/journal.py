"""Puts one run's frames on flash, under the headers that they need, and copes with failure."""

import json
from os import urandom

import seebeck.instrument.outputs.log.segments as segments
from seebeck.compat import const
from seebeck.instrument.outputs.log.layout import FORMAT, framed, frames_in

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Header = dict[str, Any]

_STORAGE_ERROR = const(-250)
_ENOSPC = const(28)  # which MicroPython's errno lacks
_MOST_FIRST_RUN = const(900_000_000)  # nine digits, which a spreadsheet leaves whole
_MOST_RUN = const(999_999_999)
TROUBLES = {
    "full": "other files have filled the flash. Remove some",
    "failing": "the flash cannot be written. Download the log, and replace the board",
    "newer": "it is from a newer release. Flash that release again",
}


class _Newer(Exception):
    pass


class Journal:
    def __init__(self, report: "Callable[[int, str], None]") -> None:
        self._report = report
        self.state = "ok"  # or a key of TROUBLES
        self.run = 0  # until the files have been looked at
        self.newest = 0  # the number of the last segment, likewise
        self.needs_header = True
        self._writer: segments.Writer | None = None

    def prepare(self) -> None:
        """The slow part of the first write, for before sampling begins."""
        self._attempt(self._open)

    def write(self, header: "Header", entries: bytes) -> None:
        """What cannot be written is lost."""
        self._attempt(lambda: self._write(header, framed(entries, False) if entries else b""))

    def _attempt(self, work: "Callable[[], segments.Writer]") -> None:
        """After a trouble, which is reported once, the next write looks at the files afresh."""
        try:
            self._writer = work()
            self.state = "ok"
            return
        except segments.Full:
            state = "full"
        except _Newer:
            state = "newer"
        except OSError as error:
            state = "full" if error.errno == _ENOSPC else "failing"
        if state != self.state:
            self.state = state
            self._report(_STORAGE_ERROR, "the log has stopped: " + TROUBLES[state])

    def _write(self, header: "Header", data: bytes) -> segments.Writer:
        writer, self._writer = self._writer, None
        needs_header = self.needs_header or not writer
        writer = writer or self._open()
        heading = b""
        if needs_header or not writer.has_room_for(data):
            text = json.dumps(dict(header, format=FORMAT, run=self.run), separators=(",", ":"))
            heading = framed(text.encode(), True)
        if not writer.has_room_for(heading + data):
            writer.begin_segment()
            self.newest += 1
        writer.add(heading + data)
        self.needs_header = False
        return writer

    def _open(self) -> segments.Writer:
        """Runs count up from a random number, so no two logs are likely to share one."""
        number = max(segments.numbers() or [1])
        self.newest, last_run = number, 0
        try:
            for body, is_header in frames_in(segments.Segment(number)):
                if is_header:
                    header = json.loads(body)
                    if header["format"] > FORMAT:
                        raise _Newer
                    last_run = header["run"]
        except (OSError, ValueError, TypeError, KeyError):  # damage hides what comes after it
            self.newest = number = number + 1
            last_run = 0
        if not (type(last_run) is int and 0 < last_run < _MOST_RUN):
            last_run = int.from_bytes(urandom(4), "big") % _MOST_FIRST_RUN
        self.run = self.run or last_run + 1
        return segments.Writer(number)
