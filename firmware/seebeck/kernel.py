"""The integer kernel: viper on a board, plain Python under CPython, the same bits on both.

A table holds two curves, forward (m°C to nV) and inverse (nV to m°C), as cubic pieces:

    curve   lowest input, highest input, cell shift, the byte offset of each cell's top piece
    piece   start, centre, value, slope, bend, twist << 10 | widen << 5 | narrow

Pieces run from the top of a curve down. Every word is biased to be positive, as a 64-bit port
loads it without its sign. `x >> 31` tests for a negative `x` in fewer cycles than `x < 0`.
A call between viper functions costs more than a piece does, so the evaluation is written out
in each. None of them reads a global, which would add an exception frame to every call.
"""

from seebeck.compat import const, micropython, ptr32, uint

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array
    from collections.abc import Callable

    from seebeck.thermocouple import Thermocouple

FORWARD = const(0)
INVERSE = const(67)
MILLICELSIUS_BIAS = const(1 << 19)
NANOVOLT_BIAS = const(1 << 24)
COLD_LOWEST_MILLICELSIUS = const(-50_000)
COLD_HIGHEST_MILLICELSIUS = const(150_000)
# Marks for samples out of range. Neither can be taken for a temperature.
UNDER_RANGE = const(-999_999_999)
OVER_RANGE = const(999_999_999)

_SLOPE_BIAS = const(1 << 28)
_BEND_BIAS = const(1 << 17)
_PIECE_BYTES = const(24)


def converter(table: "array[int]", owner: "Thermocouple") -> "Callable[[int, int], int]":
    """A closure, which reaches its table in half the time that a method would."""
    zero = 0  # as an object: viper cannot add a literal to one

    @micropython.viper
    def millicelsius(nanovolts: object, cold_millicelsius: object) -> int:
        """The hot junction's temperature. Allocates nothing. Takes no keywords on a board."""
        if TYPE_CHECKING:
            assert isinstance(nanovolts, int) and isinstance(cold_millicelsius, int)
        # Viper would wrap an oversized `int` argument silently, so both arrive as objects.
        # Only a small integer is still the same object once zero is added.
        if not (nanovolts + zero is nanovolts and cold_millicelsius + zero is cold_millicelsius):
            owner.check_integers(nanovolts, cold_millicelsius)
        words = ptr32(table)
        x = int(cold_millicelsius)
        room = x - COLD_LOWEST_MILLICELSIUS | COLD_HIGHEST_MILLICELSIUS - x
        x += MILLICELSIUS_BIAS
        cell = x - words[FORWARD]
        if (room | cell | words[FORWARD + 1] - x) >> 31:  # a curve may end sooner than those do
            raise owner.range_error(nanovolts, cold_millicelsius)

        piece = ptr32(uint(words) + words[(cell >> words[FORWARD + 2]) + (FORWARD + 3)])
        while (x - piece[0]) >> 31:
            piece = ptr32(uint(piece) + _PIECE_BYTES)
        x -= piece[1]
        packed = piece[5]
        place = x << (packed >> 5 & 31) >> 16
        slope = (((packed >> 10) - _BEND_BIAS) * place >> 15) + piece[4] - _BEND_BIAS
        slope = (slope * place >> 15) + piece[3] - _SLOPE_BIAS
        x = ((((slope >> 10) * x + ((slope & 1023) * x >> 10)) >> (packed & 31)) + piece[2]) >> 3

        x += int(nanovolts)
        cell = x - words[INVERSE]
        if (cell | words[INVERSE + 1] - x) >> 31:
            raise owner.range_error(nanovolts, cold_millicelsius)

        piece = ptr32(uint(words) + words[(cell >> words[INVERSE + 2]) + (INVERSE + 3)])
        while (x - piece[0]) >> 31:
            piece = ptr32(uint(piece) + _PIECE_BYTES)
        x -= piece[1]
        packed = piece[5]
        place = x << (packed >> 5 & 31) >> 16
        slope = (((packed >> 10) - _BEND_BIAS) * place >> 15) + piece[4] - _BEND_BIAS
        slope = (slope * place >> 15) + piece[3] - _SLOPE_BIAS
        x = ((((slope >> 10) * x + ((slope & 1023) * x >> 10)) >> (packed & 31)) + piece[2]) >> 3
        return x - MILLICELSIUS_BIAS

    return millicelsius


@micropython.viper
def evaluate(table: object, curve: int, out: object, inputs: object, count: int, plus: int) -> int:
    """Runs `inputs + plus` through a curve into `out`. Marks and counts those out of range."""
    if TYPE_CHECKING:
        assert isinstance(table, array) and isinstance(out, array) and isinstance(inputs, array)
    words = ptr32(table)
    source = ptr32(inputs)
    target = ptr32(out)
    output_bias = MILLICELSIUS_BIAS if curve else NANOVOLT_BIAS
    plus += NANOVOLT_BIAS if curve else MILLICELSIUS_BIAS
    # On RISC-V, MicroPython 1.26 and 1.27 would shift a bare `curve` in place to index with it.
    lowest = words[curve + 0] - plus
    highest = words[curve + 1] - plus
    cell_shift = words[curve + 2]
    curve += 3
    sign_bit = 1
    sign_bit <<= 31
    other_bits = sign_bit - 1
    marked = 0
    index = count
    while index:  # in fewer cycles than `range` takes
        index -= 1
        x = source[index]
        x = (x & other_bits) - (x & sign_bit)  # restores the sign on a 64-bit port
        if x < lowest or x > highest:  # a difference could overflow here
            target[index] = UNDER_RANGE if x < lowest else OVER_RANGE
            marked += 1
            continue
        piece = ptr32(uint(words) + words[((x - lowest) >> cell_shift) + curve])
        x += plus
        while (x - piece[0]) >> 31:
            piece = ptr32(uint(piece) + _PIECE_BYTES)
        x -= piece[1]
        packed = piece[5]
        place = x << (packed >> 5 & 31) >> 16
        slope = (((packed >> 10) - _BEND_BIAS) * place >> 15) + piece[4] - _BEND_BIAS
        slope = (slope * place >> 15) + piece[3] - _SLOPE_BIAS
        x = ((((slope >> 10) * x + ((slope & 1023) * x >> 10)) >> (packed & 31)) + piece[2]) >> 3
        target[index] = x - output_bias
    return marked
