"""The integer arithmetic of units and calibration, against exact fractions."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

from seebeck.calibration import Calibration
from seebeck.fixed_point import from_millicelsius, to_millicelsius

SCALES = {"C": (1, 0), "F": (Fraction(9, 5), 32_000), "K": (1, 273_150)}
VALUES = [*range(-20, 20), -270_000, 2_315_000]


@pytest.mark.parametrize("unit", SCALES)
def test_units_round_to_the_nearest_thousandth(unit):
    ratio, zero = SCALES[unit]
    for value in VALUES:
        assert from_millicelsius(value, unit) == round(value * ratio) + zero
        assert from_millicelsius(value, unit, True) == round(value * ratio)
        assert to_millicelsius(value + zero, unit) == round(value / ratio)
        assert to_millicelsius(value, unit, True) == round(value / ratio)


def test_a_gain_of_one_changes_nothing():
    assert Calibration(1_000_000, 0, 0, []).nanovolts(76_000_000) == 76_000_000


def test_a_probes_correction_runs_straight_between_its_measured_points():
    points = [(0, 2000), (100_000, 95_000), (400_000, 410_000)]
    calibration, chance = Calibration(1_000_000, 0, 0, points), random.Random(0)
    for (low, true_low), (high, true_high) in pairwise(points):
        for measured in (low + 1000, high - 1000, *chance.sample(range(low, high), 200)):
            exact = true_low + Fraction((measured - low) * (true_high - true_low), high - low)
            assert abs(calibration.millicelsius(measured) - exact) < 0.6
