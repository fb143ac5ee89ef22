"""Tells a 12-bit ADC from the 16-bit one that it was sold as, by the voltages that it gives."""

from collections.abc import Mapping

_COARSE_STEP = 16  # the low four bits are always 0
_CONVINCING_CODES = 3  # that many different codes are multiples of 16 by chance once in 4096


def code_of(volts: float, gain: float, offset_volts: float, step_microvolts: float) -> int:
    """The ADC's own result, with the channel's calibration undone."""
    return round(1e6 * (volts - offset_volts) / gain / step_microvolts)


def is_coarse(codes_by_channel: Mapping[int, set[int]]) -> bool | None:
    """None if the inputs were too steady to tell: any one code may be a multiple of 16."""
    codes = set().union(*codes_by_channel.values())
    if any(code % _COARSE_STEP for code in codes):
        return False
    has_moved = any(len(each) > 1 for each in codes_by_channel.values())
    return True if has_moved or len(codes) >= _CONVINCING_CODES else None
