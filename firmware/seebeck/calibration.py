"""Three corrections, each at its own stage, so that each stays true when another changes."""

from seebeck.compat import const
from seebeck.fixed_point import factor, scale

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

UNITY_GAIN_PPM = const(1_000_000)
_COARSE_BITS = const(6)  # taken off a value and given to its factor, which then resolves 0.5 ppm


class Calibration:
    """Built from a channel's calibration values, for one type. Applying it allocates nothing."""

    def __init__(self, values: "dict[str, Any]", letter: str) -> None:
        excess_ppm = values.get("gain", UNITY_GAIN_PPM) - UNITY_GAIN_PPM
        self._excess_gain = factor(excess_ppm << _COARSE_BITS, UNITY_GAIN_PPM)
        self._offset_nanovolts: int = values.get("offset", 0)
        self.cold_offset_millicelsius: int = values.get("cold_offset", 0)
        probe_letter, points = values.get("probe", ("", ()))
        # From the top down: where each line starts, its correction there, and its slope.
        self._lines: list[tuple[int, int, int]] = []
        for measured, true in reversed(points) if probe_letter == letter else ():
            slope = 0
            if self._lines:
                above, correction_above, _ = self._lines[-1]
                rise = correction_above - (true - measured)
                slope = factor(rise << _COARSE_BITS, above - measured)
            self._lines.append((measured, true - measured, slope))

    def nanovolts(self, measured: int) -> int:
        return (
            measured + scale(measured >> _COARSE_BITS, self._excess_gain) + self._offset_nanovolts
        )

    def millicelsius(self, measured: int) -> int:
        """Straight lines between the points. Beyond them, the nearest point's correction holds."""
        correction = 0
        for start, correction, slope in self._lines:
            if measured >= start:
                rise = scale(measured - start, slope) + (1 << _COARSE_BITS - 1) >> _COARSE_BITS
                return measured + correction + rise
        return measured + correction
