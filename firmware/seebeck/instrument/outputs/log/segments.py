"""The log's files: numbered segments of one flash block each, of which the oldest are dropped.

littlefs commits a file whole when it is closed, so a power cut loses only the write under way.
Adding to a block costs an erase, but a small file lives in its folder's journal and mostly costs
none. So new frames gather in a small tail, which joins its segment when it is full. A tail is
named after the segment's length, so one that has joined is never read again.
"""

import os
from errno import ENOENT

import seebeck.instrument.files as files
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

FOLDER = "seebeck_log"
SEGMENT_BYTES = const(4096)
RESERVED_BYTES = const(65_536)  # for a save of the largest settings, their copy, and a flash
_MOST_SEGMENTS = const(256)  # more would make the folder slow to list
_MOST_TAIL_BYTES = const(480)  # on rp2, littlefs keeps up to 512 in the journal
_DIGITS = const(8)
_PIECE_BYTES = const(768)


class Full(Exception):
    """Other files leave the log no room."""


def numbers() -> list[int]:
    """From the oldest to the newest."""
    return _numbers_in(_names())


class Segment:
    """Its bytes as they are now, read a piece at a time: a full heap has no room for them all.

    One that has been dropped is empty.
    """

    def __init__(self, number: int) -> None:
        self._number = number
        joined_bytes = _size_of(_path(number))
        self._size = joined_bytes + _size_of(_tail_path(number, joined_bytes))
        self._piece, self._piece_at = b"", 0

    def __len__(self) -> int:
        return self._size

    def pieces(self, piece_bytes: int) -> "Iterator[bytes]":
        for start in range(0, self._size, piece_bytes):
            count = min(piece_bytes, self._size - start)
            yield self._read_from(start, count, count)

    def __getitem__(self, span: slice) -> bytes:
        start, end = span.start, min(span.stop, self._size)
        if start < end and not self._piece_at <= start < end <= self._piece_at + len(self._piece):
            self._piece = self._read_from(start, end - start, max(end - start, _PIECE_BYTES))
            self._piece_at = start
        return self._piece[start - self._piece_at : max(start, end) - self._piece_at]

    def _read_from(self, start: int, least_bytes: int, most_bytes: int) -> bytes:
        path = _path(self._number)
        piece = _read(path, most_bytes, start)
        if len(piece) < least_bytes:  # the tail may have joined it meanwhile
            joined_bytes = _size_of(path)
            tail = _tail_path(self._number, joined_bytes)
            piece += _read(tail, most_bytes - len(piece), max(0, start - joined_bytes))
        return piece


class Writer:
    """After an OSError, only a new one knows how the files stand."""

    def __init__(self, number: int) -> None:
        """Goes on from the end of that segment, which need not exist yet."""
        _make_room()
        if not files.exists(FOLDER):
            os.mkdir(FOLDER)
        self._number = number
        self._joined_bytes = _size_of(_path(number))
        self._tail_bytes = _size_of(self._tail())

    def has_room_for(self, data: bytes) -> bool:
        return self._joined_bytes + self._tail_bytes + len(data) <= SEGMENT_BYTES

    def add(self, data: bytes) -> None:
        if not self._joined_bytes or self._tail_bytes + len(data) > _MOST_TAIL_BYTES:
            self._join(data)
        else:
            _append(self._tail(), data)
            self._tail_bytes += len(data)

    def begin_segment(self) -> None:
        _make_room()
        if self._tail_bytes:
            self._join(b"")
        self._number += 1
        self._joined_bytes = 0

    def _join(self, data: bytes) -> None:
        tail = self._tail()
        _append(_path(self._number), _read(tail) + data if self._tail_bytes else data)
        if self._tail_bytes:
            os.remove(tail)
        self._joined_bytes += self._tail_bytes + len(data)
        self._tail_bytes = 0

    def _tail(self) -> str:
        return _tail_path(self._number, self._joined_bytes)


def _make_room() -> None:
    """For one more segment. If dropping all but the newest would not do, it drops none."""
    names, volume = _names(), os.statvfs(".")
    held = _numbers_in(names)
    lacking_bytes = RESERVED_BYTES + SEGMENT_BYTES - volume[1] * volume[4]
    count = max((lacking_bytes + SEGMENT_BYTES - 1) // SEGMENT_BYTES, len(held) - _MOST_SEGMENTS)
    if count <= 0:
        return
    if count >= len(held):
        raise Full
    for name in names:
        if int(name[:_DIGITS]) < held[count]:
            os.remove(FOLDER + "/" + name)


def _names() -> list[str]:
    names = os.listdir(FOLDER) if files.exists(FOLDER) else []
    return sorted([name for name in names if len(name) >= _DIGITS and name[:_DIGITS].isdigit()])


def _numbers_in(names: list[str]) -> list[int]:
    return [int(name) for name in names if len(name) == _DIGITS]


def _path(number: int) -> str:
    return "%s/%08d" % (FOLDER, number)


def _tail_path(number: int, joined_bytes: int) -> str:
    return "%s+%d" % (_path(number), joined_bytes)


def _size_of(path: str) -> int:
    try:
        return min(files.size_of(path), 2 * SEGMENT_BYTES)
    except OSError as error:
        if error.errno != ENOENT:
            raise
        return 0


def _read(path: str, most_bytes: int = SEGMENT_BYTES, start: int = 0) -> bytes:
    try:
        return files.read(path, most_bytes, start)
    except OSError as error:
        if error.errno != ENOENT:
            raise
        return b""


def _append(path: str, data: bytes) -> None:
    with open(path, "ab") as file:
        file.write(data)
