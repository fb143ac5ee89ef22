"""The float64 reference against printed tables, NIST's files and another implementation."""

import csv
import math

import numpy as np
import pytest
import thermocouple_its90

from seebeck_tools.errors import UserError
from seebeck_tools.reference import TYPES, OutOfRange, arrays, thermocouple
from support.harness import DATA
from support.nist_tables import NIST_TYPES, nist_table

HALF_A_DIGIT_MILLIVOLTS = 0.0005 + 1e-12


def test_printed_tables():
    """The file holds every tenth degree from a handbook's copy of NIST Monograph 175."""
    text = (DATA / "printed_tables.csv").read_text()
    rows = list(csv.DictReader(text.splitlines()))
    assert len(rows) == 1198
    for row in rows:
        computed = thermocouple(row["type"]).millivolts(float(row["celsius"]))
        assert abs(computed - float(row["millivolts"])) <= HALF_A_DIGIT_MILLIVOLTS, row


def test_every_nist_point():
    count = 0
    for letter in NIST_TYPES:
        for celsius, printed in nist_table(letter).items():
            computed = thermocouple(letter).millivolts(celsius)
            assert abs(computed - float(printed)) <= HALF_A_DIGIT_MILLIVOLTS, (letter, celsius)
            count += 1
    assert count == 12_026


@pytest.mark.parametrize("letter", NIST_TYPES)
def test_agrees_with_thermocouple_its90(letter):
    ours, theirs = thermocouple(letter), thermocouple_its90.get(letter)
    for celsius in np.linspace(ours.low_celsius, ours.high_celsius, 499)[1:-1]:
        assert ours.millivolts(celsius) == pytest.approx(theirs.emf(celsius), abs=1e-8)
        assert ours.seebeck_microvolts_per_celsius(celsius) == pytest.approx(
            1000 * theirs.seebeck(celsius), abs=1e-5
        )
        if celsius > 251:  # their inverse of type B starts at 250 °C
            emf = theirs.emf(celsius)
            assert ours.celsius(emf) == pytest.approx(theirs.temperature(emf), abs=1e-5)


def test_type_c_spot_values():
    expected = {100: 1.451, 500: 8.657, 1000: 18.260, 1500: 26.729, 2000: 33.669, 2315: 37.070}
    assert {t: round(thermocouple("C").millivolts(t), 3) for t in expected} == expected


@pytest.mark.parametrize("letter", TYPES)
def test_inverse_undoes_the_reference_function(letter):
    curve = thermocouple(letter)
    celsius = np.linspace(curve.inverse_low_celsius, curve.high_celsius, 1009)
    emf = arrays.millivolts(curve, celsius)
    assert arrays.celsius(curve, emf) == pytest.approx(celsius, abs=1e-6)
    assert [curve.celsius(value) for value in emf] == pytest.approx(celsius, abs=1e-6)


@pytest.mark.parametrize("millivolts", [54.887, -6.4583, math.nan, math.inf])
def test_refuses_voltages_out_of_range(millivolts):
    with pytest.raises(OutOfRange, match=r"-6\.458 to 54\.886 mV"):
        thermocouple("K").celsius(millivolts)
    assert np.isnan(arrays.celsius(thermocouple("K"), millivolts)).all()


def test_refuses_temperatures_out_of_range_and_unknown_types():
    with pytest.raises(OutOfRange, match="-270 to 1372"):
        thermocouple("k").millivolts(1372.001)
    with pytest.raises(OutOfRange, match="cold junction"):
        thermocouple("K").celsius(1.0, 150.1)
    with pytest.raises(UserError, match="B, C, E"):
        thermocouple("X")
