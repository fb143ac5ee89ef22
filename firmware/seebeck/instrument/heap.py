"""Collects litter, and leaves the heap in a state in which function calls are quick.

MicroPython borrows every large call frame from the heap, and searches for room from the first
free block on. If that is a small hole, each call walks past all that is alive, which takes
longer than most calls do.
"""

from seebeck.compat import collect_garbage, const, free_bytes

_MOST_BLOCK_BYTES = const(32)
_OPEN_GROUND_BLOCKS = const(256)
_MOST_BLOCKS = const(5000)
TIDYING_MS = const(50)  # about how long it takes
_reserved_bytes = 0


def reserve(byte_count: int) -> None:
    """For the network. What is loaded later must leave that much free."""
    global _reserved_bytes
    _reserved_bytes = byte_count


def has_room_for(byte_count: int) -> bool:
    """It collects, so that what loads next does not settle among litter and split the heap."""
    collect_garbage()
    return not _reserved_bytes or free_bytes() >= byte_count + _reserved_bytes


def has_gap_of(byte_count: int) -> bool:
    """What a network client holds for a moment can leave a small heap with only holes."""
    try:
        bytearray(byte_count)
    except MemoryError:
        return False
    return True


def tidy() -> None:
    collect_garbage()
    fill_holes()


def fill_holes() -> None:
    """With litter, which stays until the next collection. A tuple of one takes one block."""
    in_a_row = previous = 0
    for index in range(_MOST_BLOCKS):
        address = id((index,))
        in_a_row = in_a_row + 1 if 0 < address - previous <= _MOST_BLOCK_BYTES else 0
        if in_a_row == _OPEN_GROUND_BLOCKS or address < previous:  # or there is none
            return
        previous = address
