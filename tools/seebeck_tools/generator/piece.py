"""One cubic piece in the kernel's fixed-point form, and the proof that it cannot overflow."""

from dataclasses import dataclass

VALUE_FRACTION_BITS = 3
SLOPE_SPLIT_BITS = 10
_SLOPE_BIAS = 1 << 28
_BEND_BIAS = 1 << 17


@dataclass(frozen=True)
class Interval:
    """Every integer from `low` to `high`. Raises OverflowError if one needs over 32 bits."""

    low: int
    high: int

    def __post_init__(self) -> None:
        if self.low < -(1 << 31) or self.high >= 1 << 31:
            raise OverflowError(f"{self.low} to {self.high} does not fit 32 bits")

    def __add__(self, other: "Interval | int") -> "Interval":
        if isinstance(other, int):
            return Interval(self.low + other, self.high + other)
        return Interval(self.low + other.low, self.high + other.high)

    def __mul__(self, other: "Interval") -> "Interval":
        corners = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Interval(min(corners), max(corners))

    def __lshift__(self, bits: int) -> "Interval":
        return Interval(self.low << bits, self.high << bits)

    def __rshift__(self, bits: int) -> "Interval":
        return Interval(self.low >> bits, self.high >> bits)


@dataclass(frozen=True)
class Piece:
    """The output is `value` plus the distance from `centre` times a secant slope.

    The secant slope is `slope + (bend + twist * place) * place`, where `place` is that distance
    shifted left by `widen` and read as a fraction of 2^31. The slope has `narrow` + 13 fraction
    bits and the value has 3.
    """

    start: int
    end: int  # the last input served
    centre: int
    value: int
    slope: int = 0
    bend: int = 0
    twist: int = 0
    widen: int = 0
    narrow: int = 0

    def words(self, input_bias: int, output_bias: int) -> tuple[int, ...]:
        """The piece as the kernel reads it."""
        if not (0 <= self.widen < 32 and 0 <= self.narrow < 32):
            raise OverflowError("a shift does not fit five bits")
        words = (
            self.start + input_bias,
            self.centre + input_bias,
            self.value + (output_bias << VALUE_FRACTION_BITS),
            self.slope + _SLOPE_BIAS,
            self.bend + _BEND_BIAS,
            (self.twist + _BEND_BIAS) << 10 | self.widen << 5 | self.narrow,
        )
        if not all(0 <= word < 1 << 30 for word in words):
            raise OverflowError("a word is not a positive small integer")
        return words

    def biased_outputs(self, input_bias: int, output_bias: int, start: int, end: int) -> Interval:
        """Runs the kernel's steps, in its order, on all inputs from `start` to `end` at once."""
        _, centre, value, slope_word, bend_word, packed = self.words(input_bias, output_bias)
        x = Interval(start, end) + input_bias + -centre
        place = x << (packed >> 5 & 31) >> 16
        twist = Interval(packed >> 10, packed >> 10) + -_BEND_BIAS
        slope = (twist * place >> 15) + bend_word + -_BEND_BIAS
        slope = (slope * place >> 15) + slope_word + -_SLOPE_BIAS
        low_bits = Interval(0, 1023)
        if slope.low == slope.high:
            low_bits = Interval(slope.low & 1023, slope.low & 1023)
        rise = (slope >> SLOPE_SPLIT_BITS) * x + (low_bits * x >> SLOPE_SPLIT_BITS)
        return ((rise >> (packed & 31)) + value) >> VALUE_FRACTION_BITS

    def error_bound(self, x: int, exact: float) -> float:
        """How far the kernel's rounded output near `x` can lie from the exact value."""
        distance = x - self.centre
        place = distance * (1 << self.widen) / (1 << 31)
        # Each right shift drops half a unit on average, give or take another half.
        slope = self.slope - 0.5 + (self.bend - 0.5 + self.twist * place) * place
        slope_doubt = 0.5 + abs(place) / 2
        if self.widen < 16:  # `place` itself has lost bits
            slope_doubt += (abs(self.bend) + 2 * abs(self.twist) + 1) / (1 << 15)
        per_slope_unit = distance / (1 << self.narrow + SLOPE_SPLIT_BITS + VALUE_FRACTION_BITS)
        unrounded = self.value / (1 << VALUE_FRACTION_BITS) + slope * per_slope_unit - 0.5
        return abs(unrounded - exact) + slope_doubt * abs(per_slope_unit) + 0.5
