"""Lays one type's pieces out as the table that `seebeck.kernel` reads, and as its module."""

import math
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import cache
from itertools import pairwise

from seebeck import kernel
from seebeck_tools.generator.fit import Fitter
from seebeck_tools.generator.piece import VALUE_FRACTION_BITS, Interval, Piece
from seebeck_tools.reference import Curve, thermocouple
from seebeck_tools.reference.curves import END_SLACK_MILLIVOLTS

MAX_TABLE_BYTES = 4096
# Output rounding included. The margin to 2 nV and 1 m°C covers what lies between check points.
FORWARD_TOLERANCE_NANOVOLTS = 1.9
INVERSE_TOLERANCE_MILLICELSIUS = 0.9
_KNOWN_COLD_MILLICELSIUS = 23_456
_CELLS = 64
_HEADER_WORDS = 3
_FORWARD_BIASES = (kernel.MILLICELSIUS_BIAS, kernel.NANOVOLT_BIAS)
_INVERSE_BIASES = (kernel.NANOVOLT_BIAS, kernel.MILLICELSIUS_BIAS)


@dataclass(frozen=True)
class Table:
    curve: Curve
    forward: list[Piece]
    inverse: list[Piece]

    def rows(self) -> list[tuple[int, ...]]:
        """The words, grouped as they are printed."""
        directories: list[tuple[int, ...]] = []
        piece_rows: list[tuple[int, ...]] = []
        for pieces, biases in ((self.forward, _FORWARD_BIASES), (self.inverse, _INVERSE_BIASES)):
            first_word = 2 * (_HEADER_WORDS + _CELLS) + sum(map(len, piece_rows))
            rows = [piece.words(*biases) for piece in reversed(pieces)]
            lowest, highest = pieces[0].start, pieces[-1].end
            shift = ((highest - lowest) // _CELLS).bit_length()
            cells = []
            for cell in range(_CELLS):
                above = sum(piece.start >= lowest + (cell + 1 << shift) for piece in pieces)
                cells.append(4 * (first_word + above * len(rows[0])))
            directories.append((lowest + biases[0], highest + biases[0], shift))
            directories += [tuple(cells[i : i + 8]) for i in range(0, _CELLS, 8)]
            piece_rows += rows
        return directories + piece_rows

    @property
    def size_bytes(self) -> int:
        return 4 * sum(map(len, self.rows()))

    def prove(self) -> None:
        """Raises ArithmeticError unless the kernel is safe for every input that it accepts."""
        for pieces, biases in ((self.forward, _FORWARD_BIASES), (self.inverse, _INVERSE_BIASES)):
            if any(left.end + 1 != right.start for left, right in pairwise(pieces)):
                raise ArithmeticError("the pieces leave a gap")
            for piece in pieces:
                outputs = piece.biased_outputs(*biases, piece.start, piece.end)
                # The kernel adds any small integer to a cold junction's emf before it checks.
                _ = outputs + Interval(-(1 << 30), 1 << 30)
        at_zero = next(piece for piece in self.forward if piece.start <= 0 <= piece.end)
        nothing = Interval(kernel.NANOVOLT_BIAS, kernel.NANOVOLT_BIAS)
        if at_zero.biased_outputs(*_FORWARD_BIASES, 0, 0) != nothing:
            raise ArithmeticError("a cold junction at 0 °C must add exactly nothing")
        if self.size_bytes > MAX_TABLE_BYTES:
            raise ArithmeticError(f"{self.size_bytes} bytes is over {MAX_TABLE_BYTES}")

    def known_points(self) -> tuple[int, ...]:
        """A cold junction and a hot one, each in m°C and nV, from the reference and not the fit."""
        hot_millicelsius = round(777 * self.curve.high_celsius)  # well inside a piece
        return tuple(
            value
            for millicelsius in (_KNOWN_COLD_MILLICELSIUS, hot_millicelsius)
            for value in (millicelsius, round(1e6 * self.curve.millivolts(millicelsius / 1000)))
        )

    def module_source(self) -> str:
        lines = [
            f'"""Type {self.curve.name}. Written by `seebeck generate`; see seebeck.kernel."""',
            "",
            f"LOWEST_MILLICELSIUS = {round(self.curve.low_celsius * 1000)}",
            f"KNOWN_POINTS = {self.known_points()}",
            "# fmt: off",
            "WORDS = (",
            *("    " + " ".join(f"{word}," for word in row) for row in self.rows()),
            ")",
        ]
        return "\n".join(lines) + "\n"


@cache
def build_table(letter: str) -> Table:
    curve = replace(thermocouple(letter), exp=_reproducible_exp)
    table = Table(curve, _forward_pieces(curve), _inverse_pieces(curve))
    table.prove()
    return table


def _reproducible_exp(x: float) -> float:
    """Correctly rounded, which a platform's own `exp` is not."""
    return float(Decimal(x).exp(Context(prec=19)))


def _forward_pieces(curve: Curve) -> list[Piece]:
    fitter = Fitter(
        lambda millicelsius: 1e6 * curve.continued_millivolts(millicelsius / 1000),
        FORWARD_TOLERANCE_NANOVOLTS,
        *_FORWARD_BIASES,
    )
    start = min(round(curve.low_celsius * 1000), kernel.COLD_LOWEST_MILLICELSIUS)
    pieces = []
    # A piece is exact at its ends, so one ends at 0 °C.
    for end in sorted({0, *(round(segment.high_celsius * 1000) for segment in curve.segments)}):
        pieces += fitter.cover(start, end)
        start = end + 1
    return pieces


def _inverse_pieces(curve: Curve) -> list[Piece]:
    low, high = curve.inverse_low_celsius, curve.high_celsius
    fitter = Fitter(
        lambda nanovolts: 1000 * curve.root(nanovolts / 1e6, low, high),
        INVERSE_TOLERANCE_MILLICELSIUS,
        *_INVERSE_BIASES,
    )
    slack_nanovolts = 1e6 * END_SLACK_MILLIVOLTS
    lowest, highest = 1e6 * curve.millivolts(low), 1e6 * curve.millivolts(high)
    pieces = [_level(math.ceil(lowest - slack_nanovolts), math.floor(lowest), low)]
    for segment in curve.segments:
        end = math.floor(1e6 * curve.millivolts(segment.high_celsius))
        pieces += fitter.cover(pieces[-1].end + 1, end)
    return [*pieces, _level(pieces[-1].end + 1, math.floor(highest + slack_nanovolts), high)]


def _level(start: int, end: int, celsius: float) -> Piece:
    """A flat piece, so that a voltage just beyond an end reads as that end."""
    return Piece(start, end, start, value=round(celsius * 1000) << VALUE_FRACTION_BITS)
