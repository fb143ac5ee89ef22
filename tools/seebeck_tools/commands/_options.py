"""Options that several commands share."""

import math
from typing import Any

import click

from seebeck_tools.reference import TYPES
from seebeck_tools.reference.legs import LEGS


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


class AnyCase(click.Choice):  # type: ignore[type-arg]
    """Takes any letter case, and shows the choices as they are properly written."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        typed = str(value).casefold().replace("μ", "u")
        known = next((choice for choice in self.choices if choice.casefold() == typed), value)
        return super().convert(known, param, ctx)


NUMBER = Number()
TYPE_OR_LEG = AnyCase(TYPES + LEGS)
VOLTAGE_UNIT = AnyCase(("V", "mV", "uV"))
TYPE = AnyCase(TYPES)
UNIT = AnyCase(("C", "F", "K"))

board_option = click.option(
    "--board", required=True, metavar="NAME", help="A name from `seebeck boards`, or a .toml file."
)
port_option = click.option("--port", help="The board's serial port. By default it is searched for.")
unit_option = click.option("--unit", type=UNIT, default="C", help="Of temperatures.  [default: C]")
