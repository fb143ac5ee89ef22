"""The readings of a scan, oldest first."""

from array import array

from seebeck.compat import const
from seebeck.instrument.sampling.alarm import HIGH, LOW
from seebeck.reading import OPEN, OVER_RANGE, UNDER_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.sampling.channel import Channel

    # The value, its unit, the channel's number, its alarm, and milliseconds since the scan began.
    Record = tuple[int, str, int, int, int]

MOST_READINGS = const(1000)
# Values that no measurement has.
BELOW = const(-999_999_999)
ABOVE = const(999_999_999)
MISSING = const(1_000_000_000)
VDC = const("VDC")
_UNITS = ("C", "F", "K", VDC)
_WORDS_A_READING = const(3)
_READINGS_A_CHUNK = const(50)  # small enough to find room in a fragmented heap


def record_of(channel: "Channel", in_volts: bool, elapsed_ms: int) -> "Record":
    """Of its latest reading, in nV or m°C."""
    reading, state = channel.reading, channel.alarm.state
    value, status = reading.nanovolts if in_volts else reading.millicelsius, reading.status
    if value is None:
        is_over = status is OPEN or status is OVER_RANGE
        value = ABOVE if is_over else BELOW if status is UNDER_RANGE else MISSING
    alarm = 0 if in_volts else 2 if state is HIGH else 1 if state is LOW else 0
    return value, VDC if in_volts else channel.unit, channel.number, alarm, elapsed_ms


class Memory:
    def __init__(self, sweep_size: int) -> None:
        self._sweep_size = sweep_size
        self.count = 0
        self.has_overflowed = False
        self._chunks: list[array[int]] = []  # only ever added to, so a reader may keep them
        self._first = 0  # within the first chunk

    def add_sweep(self, records: "list[Record]") -> None:
        """Room is made a sweep at a time, so that every channel keeps its place in the order."""
        if self.count + len(records) > MOST_READINGS:
            self.has_overflowed = True
            self.drop(len(records))
        for value, unit, number, alarm, elapsed_ms in records:
            if (self._first + self.count) % _READINGS_A_CHUNK == 0:
                self._chunks.append(array("i"))
            seconds, ms = divmod(elapsed_ms, 1000)
            packed = ms << 12 | number << 4 | _UNITS.index(unit) << 2 | alarm
            self._chunks[-1].extend(array("i", (value, seconds, packed)))
            self.count += 1

    def drop(self, count: int) -> None:
        whole_chunks, self._first = divmod(self._first + count, _READINGS_A_CHUNK)
        self._chunks = self._chunks[whole_chunks:]
        self.count -= count

    def unit_characters(self, count: int) -> int:
        """In all of the oldest `count`. Every sweep has the same units in the same order."""
        lengths = [len(record[1]) for record in self.oldest(min(count, self._sweep_size))]
        sweeps, rest = divmod(count, self._sweep_size)
        return sweeps * sum(lengths) + sum(lengths[:rest])

    def oldest(self, count: int) -> "Iterator[Record]":
        """As they are now, whatever is added or dropped while they are read."""
        return _records(self._chunks[:], self._first, count)


def _records(chunks: "list[array[int]]", first: int, count: int) -> "Iterator[Record]":
    for index in range(first, first + count):
        chunk, at = chunks[index // _READINGS_A_CHUNK], index % _READINGS_A_CHUNK * _WORDS_A_READING
        packed = chunk[at + 2]
        elapsed_ms = chunk[at + 1] * 1000 + (packed >> 12)
        yield chunk[at], _UNITS[packed >> 2 & 3], packed >> 4 & 0xFF, packed & 3, elapsed_ms
