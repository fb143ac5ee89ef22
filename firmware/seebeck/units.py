"""Thousandths of a degree, between Celsius and the unit that the user chose."""


def from_millicelsius(value: int, unit: str, is_difference: bool = False) -> int:
    if unit == "F":
        return (value * 9 + 2) // 5 + (0 if is_difference else 32_000)
    return value + 273_150 if unit == "K" and not is_difference else value


def to_millicelsius(value: int, unit: str, is_difference: bool = False) -> int:
    value -= from_millicelsius(0, unit, is_difference)
    return (value * 5 + 4) // 9 if unit == "F" else value
