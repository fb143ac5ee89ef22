"""The points of `seebeck calibrate`, from its options or its questions."""

import sys
from dataclasses import dataclass
from typing import Any

import click

from seebeck_tools.attached import water
from seebeck_tools.commands._options import TEMPERATURE, Amount, NumberWithUnit, celsius_of
from seebeck_tools.errors import UserError
from seebeck_tools.reference import units

Point = tuple[str, float]  # where to put the probe, and the true temperature there in °C
_MOST_POINTS = 5
_ICE: Point = ("crushed ice with just enough water to fill the gaps", 0.0)
# In metres, and in hPa.
_SIZES = {"m": 1.0, "ft": 0.3048, "hPa": 1.0, "kPa": 10.0, "inHg": 33.8639, "mmHg": 1.333224}


class _Bounded(NumberWithUnit):
    """A bare number is in the first of its units, as are its limits."""

    def __init__(
        self, name: str, example: str, spellings: dict[str, str], limits: tuple[float, float]
    ) -> None:
        super().__init__(name, example, spellings)
        self._bare_unit = next(iter(spellings))
        self._limits = limits

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> Amount:
        amount = super().convert(value, param, ctx)
        unit = amount.unit or self._bare_unit
        low, high = (limit / _SIZES[unit] for limit in self._limits)
        if not low <= amount.number <= high:
            mend = "" if amount.unit else f" Give any other unit, as in {self.example}."
            reach = f"{low:.5g} to {high:.5g} {unit}"
            self.fail(f"{amount.number:g} {unit} is outside {reach}.{mend}", param, ctx)
        return amount


ALTITUDE = _Bounded("altitude", "1770ft", {"m": "m metres meters", "ft": "ft feet '"}, (-450, 7000))
PRESSURE = _Bounded(
    "pressure",
    "28.1inHg",
    {"hPa": "hpa mbar mb", "kPa": "kpa", "inHg": "inhg in", "mmHg": "mmhg"},
    (400, 1100),
)


@dataclass(frozen=True)
class _Speaker:
    """A bare number is in °C or metres, which someone with a board in °F may not expect.

    Feet taken for metres would spoil a calibration by too little for the board to refuse it.
    """

    unit: str
    can_ask: bool

    def celsius(self, given: Amount) -> float:
        if given.unit or self.unit == "C":
            return celsius_of(given)
        return celsius_of(given, self._meant(given.number, "C", self.unit))

    def metres(self, given: Amount) -> float:
        is_in_doubt = self.unit == "F" and given.number and not given.unit
        unit = self._meant(given.number, "m", "ft") if is_in_doubt else given.unit
        return given.number * _SIZES[unit or "m"]

    def _meant(self, number: float, bare_unit: str, likely_unit: str) -> str:
        bare, likely = (f"{number:g} {units.symbol(each)}" for each in (bare_unit, likely_unit))
        if self.can_ask:
            choice = click.Choice((likely_unit, bare_unit), case_sensitive=False)
            return str(click.prompt(f"Is that {likely} or {bare}?", type=choice, err=True))
        mend = f"For {likely}, write {number:g}{likely_unit}."
        click.echo(f"{number:g} has no unit, so it is taken as {bare}. {mend}", err=True)
        return bare_unit


def points_from(given: dict[str, Any], unit: str) -> list[Point]:
    """`unit` is the board's."""
    speaker = _Speaker(unit, sys.stdin.isatty() and not given["yes"])
    ice, boiling = given["ice"], given["boiling"]
    known = [speaker.celsius(amount) for amount in given["known"]]
    if not (ice or boiling or known or given["yes"]):
        ice = click.confirm("Use ice water?", True, err=True)
        boiling = click.confirm("Use boiling water?", True, err=True)
        form = {"C": "in °C", "F": "as in 450F", "K": "as in 505K"}[unit]
        while click.confirm("Use another known temperature?", False, err=True):
            amount = click.prompt(f"What is it, {form}", type=TEMPERATURE, err=True)
            known.append(speaker.celsius(amount))
    points = [_ICE] * ice
    if boiling:
        celsius = water.boiling_celsius(_pressure_hpa(given, speaker))
        points.append(("water at a rolling boil, clear of the pot", celsius))
    points += [("your reference", celsius) for celsius in known]
    if not 1 <= len(points) <= _MOST_POINTS:
        raise UserError(f"Give 1 to {_MOST_POINTS} points, with --ice, --boiling and --known.")
    return points


def _pressure_hpa(given: dict[str, Any], speaker: _Speaker) -> float:
    pressure, altitude = given["pressure"], given["altitude"]
    if pressure:
        return float(pressure.number * _SIZES[pressure.unit or "hPa"])
    if not altitude:
        if given["yes"]:
            step = "550 ft" if speaker.unit == "F" else "300 m"
            raise UserError(
                f"Water boils 1 {units.symbol(speaker.unit)} lower each {step}. "
                "Give --pressure or --altitude."
            )
        form = "as in 1770ft" if speaker.unit == "F" else "in metres"
        altitude = click.prompt(f"Your altitude, {form}", type=ALTITUDE, err=True)
    return water.pressure_hpa(speaker.metres(altitude))
