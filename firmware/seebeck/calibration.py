"""Three corrections, each at its own stage, so that each stays true when another changes."""

from seebeck.compat import const
from seebeck.fixed_point import factor, scale

UNITY_GAIN_PPM = const(1_000_000)
_COARSE_BITS = const(6)  # taken off a value and given to its factor, which then resolves 0.5 ppm


class Calibration:
    """`points` are measured and true m°C, from the lowest up. Applying it allocates nothing."""

    def __init__(
        self,
        gain_ppm: int,
        offset_nanovolts: int,
        cold_offset_millicelsius: int,
        points: "list[tuple[int, int]]",
    ) -> None:
        self._excess_gain = factor(gain_ppm - UNITY_GAIN_PPM << _COARSE_BITS, UNITY_GAIN_PPM)
        self._offset_nanovolts = offset_nanovolts
        self.cold_offset_millicelsius = cold_offset_millicelsius
        self._points = points
        self._slopes = [0] * len(points)
        for index in range(len(points) - 1):
            (measured, true), (next_measured, next_true) = points[index], points[index + 1]
            run = next_measured - measured
            self._slopes[index] = factor(next_true - true - run << _COARSE_BITS, run)

    def nanovolts(self, measured: int) -> int:
        return (
            measured + scale(measured >> _COARSE_BITS, self._excess_gain) + self._offset_nanovolts
        )

    def millicelsius(self, measured: int) -> int:
        """Straight lines between the points. Beyond them, the nearest point's correction holds."""
        points, index = self._points, len(self._points) - 1
        if index < 0:
            return measured
        while index and measured < points[index][0]:
            index -= 1
        point, true = points[index]
        beyond = measured - point
        rise = scale(max(beyond, 0), self._slopes[index]) + (1 << _COARSE_BITS - 1)
        return true + beyond + (rise >> _COARSE_BITS)
