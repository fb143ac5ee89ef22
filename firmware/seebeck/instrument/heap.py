"""Collects litter, and leaves the heap in a state in which function calls are quick.

MicroPython borrows every large call frame from the heap, and searches for room from the first
free block on. If that is a small hole, each call walks past all that is alive, which takes
longer than most calls do.
"""

from seebeck.compat import collect_garbage, const

_MOST_BLOCK_BYTES = const(32)
_OPEN_GROUND_BLOCKS = const(256)
_MOST_BLOCKS = const(5000)
TIDYING_MS = const(50)  # about how long it takes


def tidy() -> None:
    collect_garbage()
    fill_holes()


def fill_holes() -> None:
    """With litter, which stays until the next collection. A tuple of one takes one block."""
    in_a_row = previous = 0
    for index in range(_MOST_BLOCKS):
        address = id((index,))
        in_a_row = in_a_row + 1 if 0 < address - previous <= _MOST_BLOCK_BYTES else 0
        if in_a_row == _OPEN_GROUND_BLOCKS:
            return
        previous = address
