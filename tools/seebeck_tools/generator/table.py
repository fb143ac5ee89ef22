"""Lays one curve's pieces out as the table that `seebeck.kernel` reads, and as its module."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import cache, partial
from itertools import pairwise

from seebeck import kernel
from seebeck.thermocouple import FORMAT
from seebeck_tools.errors import UserError
from seebeck_tools.generator.fit import Fitter
from seebeck_tools.generator.piece import VALUE_FRACTION_BITS, Interval, Piece
from seebeck_tools.reference import Curve, thermocouple
from seebeck_tools.reference.curves import END_SLACK_MILLIVOLTS, Segment

MAX_TABLE_BYTES = 4096
# Output rounding included. The margin to 2 nV and 1 m°C covers what lies between check points.
FORWARD_TOLERANCE_NANOVOLTS = 1.9
INVERSE_TOLERANCE_MILLICELSIUS = 0.9
# A curve too intricate for the table's size gets wider tolerances, and its error is stated.
_EASINGS = (1, 2, 4, 8, 16, 32)
_KNOWN_COLD_MILLICELSIUS = 23_456
# On a flatter curve, the cold junction's own error would fail the board's check of a known point.
_STEEP_MICROVOLTS_PER_CELSIUS = 4
_CHECKS_A_PIECE = 48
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
        if not _gives_nothing_at_zero(at_zero):
            raise ArithmeticError("a cold junction at 0 °C must add exactly nothing")
        if self.size_bytes > MAX_TABLE_BYTES:
            raise ArithmeticError(f"{self.size_bytes} bytes is over {MAX_TABLE_BYTES}")

    def worst_errors(self) -> tuple[float, float]:
        """Against the curve, with the worst rounding: forward in nV, and inverse in °C."""
        forward = _worst(self.forward, partial(_nanovolts, self.curve))
        return forward, _worst(self.inverse[1:-1], partial(_millicelsius, self.curve)) / 1000

    def known_points(self) -> tuple[int, ...]:
        """A cold junction and a hot one, each in m°C and nV, from the reference and not the fit."""
        low, high = self.curve.inverse_span
        slope = self.curve.seebeck_microvolts_per_celsius
        hots = (share * max(high, low, key=abs) for share in (0.777, 0.555, 0.333))  # in pieces
        steep = (
            each for each in hots if each > low and slope(each) >= _STEEP_MICROVOLTS_PER_CELSIUS
        )
        hot = next(steep, None)
        cold_millicelsius = _KNOWN_COLD_MILLICELSIUS
        if hot is None or cold_millicelsius > 1000 * high:
            hot, cold_millicelsius = max(low, high, (low + high) / 2, key=slope), 0
        return tuple(
            value
            for millicelsius in (cold_millicelsius, round(1000 * hot))
            for value in (millicelsius, round(_nanovolts(self.curve, millicelsius)))
        )

    def module_source(self) -> str:
        lines = [
            f'"""Type {self.curve.name}. Written by `seebeck generate`; see seebeck.kernel."""',
            "",
            f"FORMAT = {FORMAT}",
            f'NAME = "{self.curve.name}"',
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
    """Of a shipped type."""
    return table_of(thermocouple(letter))


@cache
def table_of(curve: Curve) -> Table:
    """Proved free of overflow."""
    curve = replace(curve, exp=_reproducible_exp)
    for easing in _EASINGS:
        table = Table(curve, _forward_pieces(curve, easing), _inverse_pieces(curve, easing))
        if table.size_bytes <= MAX_TABLE_BYTES:
            table.prove()
            return table
    raise UserError(
        f"The curve {curve.name} bends too often for a board's table of {MAX_TABLE_BYTES} bytes. "
        "Shorten its range, or give it as a polynomial."
    )


def _reproducible_exp(x: float) -> float:
    """Correctly rounded, which a platform's own `exp` is not."""
    return float(Decimal(x).exp(Context(prec=19)))


def _nanovolts(curve: Curve, millicelsius: int) -> float:
    return 1e6 * curve.continued_millivolts(millicelsius / 1000)


def _millicelsius(curve: Curve, nanovolts: int) -> float:
    return 1000 * curve.root(nanovolts / 1e6, *curve.inverse_span)


def _worst(pieces: list[Piece], exact: Callable[[int], float]) -> float:
    return max(
        piece.error_bound(x, exact(x))
        for piece in pieces
        for step in range(_CHECKS_A_PIECE + 1)
        for x in [piece.start + (piece.end - piece.start) * step // _CHECKS_A_PIECE]
    )


def _ends_celsius(curve: Curve) -> list[float]:
    """Where a piece must end. One can run on across a spline's knot."""

    def is_knot(below: Segment, above: Segment) -> bool:
        joint = above.low_celsius
        kink = abs(above.slope(joint, curve.exp) - below.slope(joint, curve.exp))
        return curve.is_from_a_file and kink < 1e-9

    joints = [low.high_celsius for low, high in pairwise(curve.segments) if not is_knot(low, high)]
    return [*joints, curve.high_celsius]


def _forward_pieces(curve: Curve, easing: int) -> list[Piece]:
    tolerance = easing * FORWARD_TOLERANCE_NANOVOLTS
    fitter = Fitter(partial(_nanovolts, curve), tolerance, *_FORWARD_BIASES)
    start = round(1000 * min(curve.low_celsius, curve.cold_span[0]))
    pieces = []
    # A piece is exact at its ends but for rounding, so one ends at 0 °C.
    for end in sorted({0, *(round(1000 * celsius) for celsius in _ends_celsius(curve))}):
        pieces += fitter.cover(start, end)
        if end == 0 and not _gives_nothing_at_zero(pieces[-1]):
            pieces[-1:] = replace(pieces[-1], end=-1), Piece(0, 0, 0, value=0)
        start = end + 1
    return pieces


def _gives_nothing_at_zero(piece: Piece) -> bool:
    nothing = Interval(kernel.NANOVOLT_BIAS, kernel.NANOVOLT_BIAS)
    return piece.biased_outputs(*_FORWARD_BIASES, 0, 0) == nothing


def _inverse_pieces(curve: Curve, easing: int) -> list[Piece]:
    low, high = curve.inverse_span
    tolerance = easing * INVERSE_TOLERANCE_MILLICELSIUS
    fitter = Fitter(partial(_millicelsius, curve), tolerance, *_INVERSE_BIASES)
    slack_nanovolts = 1e6 * END_SLACK_MILLIVOLTS
    lowest, highest = 1e6 * curve.millivolts(low), 1e6 * curve.millivolts(high)
    pieces = [_level(math.ceil(lowest - slack_nanovolts), math.floor(lowest), low)]
    for celsius in _ends_celsius(curve):
        pieces += fitter.cover(pieces[-1].end + 1, math.floor(1e6 * curve.millivolts(celsius)))
    return [*pieces, _level(pieces[-1].end + 1, math.floor(highest + slack_nanovolts), high)]


def _level(start: int, end: int, celsius: float) -> Piece:
    """A flat piece, so that a voltage just beyond an end reads as that end."""
    return Piece(start, end, start, value=round(celsius * 1000) << VALUE_FRACTION_BITS)
