"""Arithmetic that stays within MicroPython's 31-bit small integers, and so off the heap."""


def small(value: int) -> int:
    """MicroPython keeps what came of a big integer big, however small it is. Parsing does not."""
    return int(str(value))


def factor(numerator: int, denominator: int) -> int:
    """A ratio below 2^15, in the form that `scale` takes. Allocates: call it when setting up."""
    return small(((numerator << 16) // denominator + 1) >> 1)


def scale(value: int, by: int) -> int:
    """`value * by / 2^15`, rounded. No step is larger than the result or 2^30."""
    fraction = by & 0x7FFF
    low = ((value & 0x7FFF) * fraction + 0x4000) >> 15
    return value * (by >> 15) + (value >> 15) * fraction + low


def signed(value: int, bits: int) -> int:
    """The low `bits` of `value`, read as two's complement."""
    sign = 1 << bits - 1
    return (value & sign - 1) - (value & sign)


def millicelsius_of(code: int, bits: int, fraction_bits: int) -> int:
    """A chip's signed temperature, in degrees with that many bits after the point."""
    return (signed(code, bits) * 125 + (1 << fraction_bits - 4)) >> fraction_bits - 3


def from_millicelsius(value: int, unit: str, is_difference: bool = False) -> int:
    """In thousandths of a degree C, F or K."""
    if unit == "F":
        return (value * 9 + 2) // 5 + (0 if is_difference else 32_000)
    return value + 273_150 if unit == "K" and not is_difference else value


def to_millicelsius(value: int, unit: str, is_difference: bool = False) -> int:
    value -= from_millicelsius(0, unit, is_difference)
    return (value * 5 + 4) // 9 if unit == "F" else value
