"""The output: gathers intervals in RAM, and writes them once a minute. Only a write allocates."""

from seebeck.compat import collect_garbage, const, time
from seebeck.instrument.heap import has_gap_of
from seebeck.instrument.outputs import Output
from seebeck.instrument.outputs.log.interval import MOST_ENTRY_BYTES, Interval
from seebeck.instrument.outputs.log.journal import Journal
from seebeck.instrument.outputs.log.layout import put_unsigned
from seebeck.reading import STARTING

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel

_WRITE_S = const(60)
_ROOMY_ENTRY_BYTES = const(6)  # twice the usual. If they run larger, the write comes sooner
_MOST_BUFFER_BYTES = const(3000)  # so that a frame and its header fit in a segment
_SAME_CLOCK_MS = const(1000)
_GAP_BYTES = const(2000)  # an open file takes 1150 in one piece
_PATIENCE_MS = const(800)  # for that gap. The shortest interval must be closed after 1000
_RETRY_MS = const(50)


class Recorder(Output):
    def __init__(self, instrument: "Instrument", every_s: int) -> None:
        self._channels = channels = instrument.channels
        self._every_s = every_s
        self.journal = Journal(instrument.report)
        self.clock_ms: int | None = None  # the Unix time at which sampling began
        self._intervals = [Interval() for _ in channels]
        self._intervals_a_write = max(1, _WRITE_S // every_s)
        self._most_interval_bytes = MOST_ENTRY_BYTES * len(channels)
        size = self._intervals_a_write * len(channels) * _ROOMY_ENTRY_BYTES
        self._buffer = bytearray(min(size + 2 * self._most_interval_bytes, _MOST_BUFFER_BYTES))
        self._number = 0  # of the interval under way
        self._end = self._closed = 0  # the bytes and the intervals in the buffer
        self._has_readings = self._is_write_due = self._has_littered = False
        self._labels = self._present_labels()
        self._begin_frame()

    def take(self, channel: "Channel") -> None:
        self._keep_time()
        if channel.reading.status is not STARTING:
            self._intervals[channel.number - 1].add(channel.reading, channel.alarm.state)
            self._has_readings = True

    def poll(self) -> int:
        wait_ms = self._keep_time()
        if self._is_write_due:
            if 1000 * self._every_s - wait_ms < _PATIENCE_MS and not has_gap_of(_GAP_BYTES):
                return _RETRY_MS
            self.write()
            return 0
        if self._has_littered:  # in a turn of its own, to keep the stall short
            self._has_littered = False
            collect_garbage()
            return 0
        return wait_ms

    def reconfigure(self) -> None:
        labels = self._present_labels()
        if labels != self._labels:
            self.write()
            self._labels = labels
            self.journal.needs_header = True

    def suspend(self) -> None:
        self.write()

    def set_clock(self, unix_ms: int) -> None:
        """Stored at once, as the board may be unplugged next."""
        clock_ms = unix_ms - self._channels[0].taken_at.now_ms()
        if self.clock_ms is None or abs(clock_ms - self.clock_ms) > _SAME_CLOCK_MS:
            self.clock_ms = clock_ms
            self.journal.needs_header = True
            self._write_frame()

    def write(self) -> None:
        """Puts every finished interval on flash."""
        if self._end:
            self._write_frame()

    def _keep_time(self) -> int:
        """Closes the interval if it is over. Returns the milliseconds left of the one under way."""
        taken_at = self._channels[0].taken_at
        ms = taken_at.ms + time.ticks_diff(time.ticks_ms(), taken_at.ticks_ms)
        seconds = taken_at.seconds + ms // 1000
        number = seconds // self._every_s
        if number > self._number and not self._is_write_due:
            if self._has_readings or self._end:
                self._close_interval(number)
            self._number = number
        return 1000 * (self._every_s - seconds % self._every_s) - ms % 1000

    def _close_interval(self, next_number: int) -> None:
        end = self._end or put_unsigned(self._buffer, 0, self._number)
        for interval in self._intervals:
            end = interval.close_into(self._buffer, end)
        self._end = end
        self._has_readings = False
        self._closed += 1
        self._is_write_due = (
            self._closed == self._intervals_a_write
            or end + self._most_interval_bytes > len(self._buffer)
            or next_number != self._number + 1  # a frame's intervals follow one another
        )

    def _write_frame(self) -> None:
        period_ms, channels = self._labels
        header = {
            "every_s": self._every_s,
            "period_ms": period_ms,
            "clock_ms": self.clock_ms,
            "channels": channels,
            "base": self._base,
        }
        try:
            self.journal.write(header, bytes(memoryview(self._buffer)[: self._end]))
        finally:
            self._begin_frame()
            self._has_littered = True

    def _begin_frame(self) -> None:
        self._end = self._closed = 0
        self._is_write_due = False
        self._base = [interval.base() for interval in self._intervals]

    def _present_labels(self) -> "tuple[int, list[tuple[str, str]]]":
        """The shortest period, and each channel's name and type."""
        settings = [channel.settings for channel in self._channels]
        return min([s.period_ms for s in settings]), [(s.name, s.type) for s in settings]
