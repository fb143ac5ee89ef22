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
        # A type, then measured and true temperatures in turn, from the lowest up.
        probe = values.get("probe", ("",))
        self._probe: tuple[Any, ...] = probe if probe[0] == letter else ()
        self._slopes = [0] * (len(self._probe) // 2)
        for index in range(len(self._slopes) - 1):
            measured, true, next_measured, next_true = probe[2 * index + 1 : 2 * index + 5]
            run = next_measured - measured
            self._slopes[index] = factor(next_true - true - run << _COARSE_BITS, run)

    def nanovolts(self, measured: int) -> int:
        return (
            measured + scale(measured >> _COARSE_BITS, self._excess_gain) + self._offset_nanovolts
        )

    def millicelsius(self, measured: int) -> int:
        """Straight lines between the points. Beyond them, the nearest point's correction holds."""
        probe, at = self._probe, len(self._probe) - 2
        if at < 0:
            return measured
        while at > 1 and measured < probe[at]:
            at -= 2
        beyond: int = measured - probe[at]
        rise = scale(max(beyond, 0), self._slopes[at // 2]) + (1 << _COARSE_BITS - 1)
        true: int = probe[at + 1]
        return true + beyond + (rise >> _COARSE_BITS)
