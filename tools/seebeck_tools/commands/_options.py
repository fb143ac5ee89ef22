"""Options that several commands share."""

import math
from typing import Any

import click

from seebeck_tools.reference import TYPES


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


NUMBER = Number()
TYPE = click.Choice(TYPES, case_sensitive=False)
UNIT = click.Choice(("C", "F", "K"), case_sensitive=False)

board_option = click.option(
    "--board", required=True, metavar="NAME", help="A name from `seebeck boards`, or a .toml file."
)
port_option = click.option("--port", help="The board's serial port. By default it is searched for.")
