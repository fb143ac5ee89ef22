"""Options that several commands share."""

import contextlib
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click

from seebeck_tools.errors import UserError
from seebeck_tools.reference import Curve, curve_named, units
from seebeck_tools.reference.naming import thermocouple_named


class Number(click.ParamType):  # type: ignore[type-arg]
    """A finite number. A minus sign copied from a document is as good as a hyphen."""

    name = "number"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            number = float(str(value).replace("−", "-"))
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            self.fail(f"{value!r} is not a number. Write it like -12.5.", param, ctx)
        return number


@dataclass(frozen=True)
class Amount:
    number: float
    unit: str | None  # None for a bare number


class NumberWithUnit(click.ParamType):  # type: ignore[type-arg]
    """A number, alone or before any spelling of one of the units."""

    def __init__(self, name: str, example: str, spellings: dict[str, str]) -> None:
        self.name = name
        self.example = example
        self._units = {word: unit for unit, words in spellings.items() for word in words.split()}

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> Amount:
        if isinstance(value, Amount):
            return value
        figure, word = re.split(r"(?=[^\d.]*$)", str(value), maxsplit=1)
        word = re.sub(r"[\s°º]", "", word.replace("℉", "F").replace("℃", "C")).lower()
        with contextlib.suppress(click.BadParameter, KeyError):
            return Amount(NUMBER.convert(figure, param, ctx), self._units[word] if word else None)
        self.fail(f"{value!r} is not a number. Write it like {self.example}.", param, ctx)


def celsius_of(amount: Amount, bare_unit: str = "C") -> float:
    return float(units.to_celsius(amount.number, amount.unit or bare_unit))


class AnyCase(click.Choice):  # type: ignore[type-arg]
    """Takes any letter case, and shows the choices as they are properly written."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        typed = str(value).casefold().replace("μ", "u")
        known = next((choice for choice in self.choices if choice.casefold() == typed), value)
        return super().convert(known, param, ctx)


class CurveName(click.ParamType):  # type: ignore[type-arg]
    """A shipped curve's name as it is properly written, or the path of a curve file as given."""

    name = "type"

    def __init__(self, find: Callable[[str], Curve]) -> None:
        self._find = find

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        try:
            curve = self._find(str(value))
        except UserError as error:
            self.fail(str(error), param, ctx)
        return str(value) if curve.is_from_a_file else curve.name


NUMBER = Number()
TEMPERATURE = NumberWithUnit(
    "temperature", "-12.5, or 450F", {"C": "c cel degc", "F": "f far degf", "K": "k"}
)
TYPE_OR_LEG = CurveName(curve_named)
VOLTAGE_UNIT = AnyCase(("V", "mV", "uV"))
TYPE = CurveName(thermocouple_named)
UNIT = AnyCase(("C", "F", "K"))

board_option = click.option(
    "--board", required=True, metavar="NAME", help="A name from `seebeck boards`, or a .toml file."
)
port_option = click.option("--port", help="The board's serial port. By default it is searched for.")
unit_option = click.option("--unit", type=UNIT, default="C", help="Of temperatures.  [default: C]")
