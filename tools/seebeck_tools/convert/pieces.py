"""A slow function's quick stand-in: short polynomials, evenly spaced so as to need no search."""

from collections.abc import Callable, Sequence

import numpy as np

from seebeck_tools.reference.arrays import Floats

_ASIDE = 1e-6  # of a piece's width: just off an edge or a joint


class Pieces:
    """Gives NaN outside `span`, and in each piece that proved unable to keep to `tolerance`.

    `joints` are where `exact` may have a step or a kink. Like a segment of a curve, a piece has its
    upper end and not its lower.
    """

    def __init__(
        self,
        exact: Callable[[Floats], Floats],
        span: tuple[float, float],
        joints: Sequence[float],
        *,
        width: float,
        degree: int,
        tolerance: float,
    ) -> None:
        low, high = span
        self._per_unit, self._first = -1 / width, high / width + 1
        tops = high - width * np.arange(np.ceil((high - low) / width))
        # Through Chebyshev's nodes the error peaks at the ends and once between each two nodes.
        turns = (1 - np.cos(np.linspace(0, np.pi, 2 * degree + 3)[:, None])) / 2
        nodes, peaks = tops - width * turns[1::2], tops - width * (1 - _ASIDE) * turns[::2]
        fitted = _through(nodes, exact(nodes)).T
        self._table = np.pad(fitted, ((1, 1), (0, 0)), constant_values=np.nan).copy(order="C")
        trials = np.append(peaks, np.add.outer(joints, width * np.array([-_ASIDE, 0, _ASIDE])))
        is_close = np.abs(self(trials) - exact(trials)) <= tolerance
        self._table[self._index(trials[~is_close]).clip(0, len(tops))] = np.nan

    def __call__(self, x: Floats) -> Floats:
        """Quickest for as many values as fit the processor's cache."""
        with np.errstate(invalid="ignore", over="ignore"):  # any wild index is clipped to a NaN row
            highest, *others, constant = self._table.take(self._index(x), axis=0, mode="clip").T
            total: Floats = highest * x
            for coefficient in others:
                total += coefficient
                total *= x
            total += constant
        return total

    def _index(self, x: Floats) -> np.ndarray:
        position = x * self._per_unit
        position += self._first
        return position.astype(np.intp)


def _through(x: Floats, y: Floats) -> Floats:
    """Newton's polynomial through each column of points, multiplied out, highest power first."""
    differences = y.copy()
    for order in range(1, len(x)):
        differences[order:] = np.diff(differences[order - 1 :], axis=0) / (x[order:] - x[:-order])
    coefficients = differences[::-1].copy()
    for done, node in enumerate(x[-2::-1], 1):
        coefficients[1 : done + 1] -= node * coefficients[:done]
    return coefficients
