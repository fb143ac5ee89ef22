"""Whether a TCP socket can be written to without blocking. Only a board with a network has this.

On rp2, all sockets share 8,000 bytes, and a write that finds them used waits for up to 10 s, even
on a socket that should not block. A client that stops reading would bring that about. So a socket
gets a segment only once its last has been acknowledged. MicroPython has no call that tells, so it
is read from lwIP's record of the connection. An ESP32 refuses such a write at once.
"""

import sys

import machine

from seebeck.compat import const

_POINTER_AT = const(4)  # in a socket object, after its type
_MOST_RECORD_BYTES = const(256)
_LEAST_WINDOW_BYTES = const(2000)
_EQUAL_FIELDS = const(4)
_room_at = _empty_room_bytes = 0


def find_room(unused_socket: object) -> None:
    """Where the record keeps the room left depends on how lwIP was built.

    In a new one, four fields hold the window's size. The first two adjoin, and the room is last.
    """
    global _room_at, _empty_room_bytes
    if sys.platform != "rp2":
        return
    record = machine.mem32[id(unused_socket) + _POINTER_AT]
    fields = [machine.mem16[record + at] for at in range(0, _MOST_RECORD_BYTES, 2)]
    for index, size in enumerate(fields[:-1]):
        if size == fields[index + 1] >= _LEAST_WINDOW_BYTES and fields.count(size) >= _EQUAL_FIELDS:
            places = [2 * at for at, field in enumerate(fields) if field == size]
            _room_at, _empty_room_bytes = places[_EQUAL_FIELDS - 1], size
            return
    raise OSError("this MicroPython's sockets could hold up readings")


def may_send(socket: object) -> bool:
    """A socket that has failed has no record, and a write to it raises at once."""
    record = _room_at and machine.mem32[id(socket) + _POINTER_AT]
    return not record or machine.mem16[record + _room_at] >= _empty_room_bytes
