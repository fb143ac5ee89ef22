"""Covers a function with as few pieces as a tolerance allows.

Only + - * / touch a float here. IEEE 754 fixes their results, so every machine makes the same
table; a maths library's functions, `**` and `sum` would not.
"""

from collections.abc import Callable
from dataclasses import dataclass

from seebeck_tools.generator.piece import SLOPE_SPLIT_BITS, VALUE_FRACTION_BITS, Piece

_CHECKS_A_PIECE = 24
# Chebyshev's nodes, stretched to the ends so that neighbouring pieces meet.
_NODES = (0.0, 0.29289, 0.70711, 1.0)
_WIDEST = 1 << 22  # half of this times a slope's low ten bits fills 32 bits


@dataclass(frozen=True)
class Fitter:
    exact: Callable[[int], float]
    tolerance: float
    input_bias: int
    output_bias: int

    def cover(self, start: int, end: int) -> list[Piece]:
        """Pieces from `start` to `end`, over which the function must be smooth."""
        pieces = []
        while start <= end:
            pieces.append(self._widest_piece(start, end))
            start = pieces[-1].end + 1
        return pieces

    def _widest_piece(self, start: int, limit: int) -> Piece:
        end = min(limit, start + _WIDEST - 2)
        best = self._piece(start, end)
        if best:
            return best
        fits, fails = start, end
        while fails - fits > max(1, (fits - start) // 64):
            middle = (fits + fails) // 2
            if piece := self._piece(start, middle):
                best, fits = piece, middle
            else:
                fails = middle
        if best is None:
            raise ArithmeticError(f"no piece at {start} meets the tolerance")
        return best

    def _piece(self, start: int, end: int) -> Piece | None:
        piece = self._quantised(start, end)
        for step in range(_CHECKS_A_PIECE + 1):
            x = start + (end - start) * step // _CHECKS_A_PIECE
            if piece is None or piece.error_bound(x, self.exact(x)) > self.tolerance:
                return None
        return piece

    def _quantised(self, start: int, end: int) -> Piece | None:
        """The cubic with the most fraction bits that provably cannot overflow."""
        centre = (start + end) // 2
        value, slope, bend, twist = self._cubic(start, end, centre)
        widen = 31 - max(1, end - centre).bit_length()
        full_place = 1 << 31 - widen
        for narrow in range(20, -1, -1):
            unit = 1 << narrow + SLOPE_SPLIT_BITS + VALUE_FRACTION_BITS
            piece = Piece(
                start,
                end,
                centre,
                value=round((value + 0.5) * (1 << VALUE_FRACTION_BITS)),
                slope=round(slope * unit + 0.5),
                bend=round(bend * full_place * unit + 0.5),
                twist=round(twist * full_place * full_place * unit),
                widen=widen,
                narrow=narrow,
            )
            try:
                piece.biased_outputs(self.input_bias, self.output_bias, start, end)
            except OverflowError:
                continue
            return piece
        return None

    def _cubic(self, start: int, end: int, centre: int) -> list[float]:
        """Newton's interpolation, multiplied out in powers of the distance from the centre."""
        nodes = sorted({start + round((end - start) * node) for node in _NODES})
        differences = [self.exact(x) for x in nodes]
        for order in range(1, len(nodes)):
            for i in range(len(nodes) - 1, order - 1, -1):
                rise = differences[i] - differences[i - 1]
                differences[i] = rise / (nodes[i] - nodes[i - order])
        powers = [0.0] * 4
        for node, difference in zip(reversed(nodes), reversed(differences), strict=True):
            raised = [difference, *powers[:3]]
            powers = [a - b * (node - centre) for a, b in zip(raised, powers, strict=True)]
        return powers
