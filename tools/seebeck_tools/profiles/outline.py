"""A user's curve in a few figures, which the board holds for commands that lack the file.

An outline gives the range, and the sensitivity roughly. It is too coarse to convert by.
"""

from itertools import pairwise
from typing import Any

from seebeck_tools.reference.curves import Curve, Segment

_STEPS = 16


def outline_of(curve: Curve) -> dict[str, Any]:
    ends = (curve.low_celsius, *curve.inverse_span)
    nanovolts = [round(1e6 * curve.continued_millivolts(at)) for at in _places(*curve.inverse_span)]
    return {"millicelsius": [round(1000 * end) for end in ends], "nanovolts": nanovolts}


def outlined_curve(name: str, outline: dict[str, Any]) -> Curve:
    """Under a name of its own, so that it can never pass for the curve."""
    lowest, low, high = (end / 1000 for end in outline["millicelsius"])
    corners = zip(_places(low, high), (each / 1e6 for each in outline["nanovolts"]), strict=True)
    segments: list[Segment] = []
    for (start, first), (end, last) in pairwise(corners):
        slope = (last - first) / (end - start)
        segments.append(Segment(start if segments else lowest, end, (first - slope * start, slope)))
    return Curve(f"{name}_outline", tuple(segments), (low, high))


def _places(low: float, high: float) -> list[float]:
    return [*(low + (high - low) * step / _STEPS for step in range(_STEPS)), high]
