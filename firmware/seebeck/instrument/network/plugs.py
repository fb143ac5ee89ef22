"""Keeps a nearly full heap quick. `instrument.heap` says why its holes make it slow.

Filling them with litter is no use here, as a collection comes every few milliseconds of work.
"""

from seebeck.compat import collect_garbage, const

_MOST_BLOCK_BYTES = const(32)
_OPEN_GROUND_BLOCKS = const(64)
_MOST_BLOCKS = const(600)


def plug_holes() -> object:
    """They stay filled for as long as the result is kept. A tuple of one takes one block."""
    collect_garbage()
    chain: object = None
    plugs = chain
    in_a_row = 0
    for _ in range(_MOST_BLOCKS):
        link = (chain,)
        if 0 < id(link) - id(chain) <= _MOST_BLOCK_BYTES:
            in_a_row += 1
        else:
            plugs, in_a_row = chain, 0
        if in_a_row == _OPEN_GROUND_BLOCKS:
            break
        chain = link
    return plugs
