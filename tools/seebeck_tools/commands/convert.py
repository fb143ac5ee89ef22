"""`seebeck convert`"""

import contextlib
import os
import re
import sys
from pathlib import Path
from typing import Any

import click

from seebeck_tools.commands._options import NUMBER, TYPE_OR_LEG, VOLTAGE_UNIT, unit_option
from seebeck_tools.convert.options import Amplifier, Options
from seebeck_tools.convert.single import METHODS, celsius_of, check_method, millivolts_of
from seebeck_tools.errors import UserError
from seebeck_tools.parts import require
from seebeck_tools.reference import curve_named, units

_DECIMALS = {"V": 9, "mV": 6, "uV": 3}  # a nanovolt
_WORKBOOK_SUFFIXES = (".xlsx", ".ods")


@click.command()
@click.argument("file", type=Path, required=False)
@click.option(
    "--type",
    "names",
    type=TYPE_OR_LEG,
    required=True,
    multiple=True,
    metavar="TYPE",
    help="Such as K, or a curve file. Give it once, or once for each --column.",
)
@click.option("--mv", type=NUMBER, help="A voltage in mV, to get its temperature.")
@click.option("--uv", type=NUMBER, help="The same in µV.")
@click.option("--volts", type=NUMBER, help="The same in V.")
@click.option("--temperature", type=NUMBER, help="A temperature, to get its voltage.")
@click.option("--cold", type=NUMBER, help="The cold junction, in --unit.  [default: 0 °C]")
@unit_option
@click.option("--voltage-unit", type=VOLTAGE_UNIT, help="Of the answer, or of FILE's columns.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="exact",
    show_default=True,
    help="The exact inverse, NIST's inverse polynomials, or a board's own arithmetic.",
)
@click.option(
    "--gain", type=NUMBER, default=1.0, help="Of an amplifier: recorded = gain × voltage + offset."
)
@click.option("--offset", type=NUMBER, default=0.0, metavar="MV", help="In mV. See --gain.")
@click.option(
    "--column",
    multiple=True,
    metavar="NAME_OR_NUMBER",
    help="A column of FILE's voltages: its heading, or else its number from 1. Repeat it for "
    "each probe.",
)
@click.option(
    "--cold-column",
    multiple=True,
    metavar="NAME_OR_NUMBER",
    help="A column of the cold junction's temperatures. Give it once, or once for each --column.",
)
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="FILE's decimal mark.")
@click.option("--encoding", help="FILE's code page, if it is not Unicode or Windows-1252.")
@click.option("-o", "--output", type=Path, help="Write the table here, not to standard output.")
def command(file: Path | None, output: Path | None, **given: Any) -> None:
    """Turn a voltage into a temperature or back, or add temperatures to a logger's FILE.

    FILE may be -, for standard input, which is read in blocks and not line by line. In FILE,
    (3.554) and 3.554- are negative numbers. The output appears under -o only once it is whole.

    \b
    Examples:
      seebeck convert --type K --mv 4.096 --cold 25
      seebeck convert --type J --temperature 212 --unit F
      seebeck convert --type K voltages.csv -o temperatures.csv
      seebeck convert oven.dat --type K --column 2 --type J --column 3 --voltage-unit V
    """
    voltages = {"mV": given["mv"], "uV": given["uv"], "V": given["volts"]}
    millivolts = [v * units.MILLIVOLTS_IN[key] for key, v in voltages.items() if v is not None]
    if len(millivolts) + (given["temperature"] is not None) + (file is not None) != 1:
        raise click.UsageError("Give one of --mv, --uv, --volts, --temperature and FILE.")
    options = _options(given)
    if file:
        _check_names(file, output)
        require("numpy", "Converting a file")
        _convert_file(file, given["encoding"], output, options)
    elif output:
        raise click.UsageError("--output goes with FILE.")
    elif len(set(options.curves)) > 1:
        raise click.UsageError("One value takes one --type.")
    elif millivolts:
        click.echo(_temperature(millivolts[0], options))
    else:
        click.echo(_voltage(given["temperature"], options))


def _options(given: dict[str, Any]) -> Options:
    cold, unit = given["cold"], given["unit"]
    if cold is not None and given["cold_column"]:
        raise click.UsageError("Give --cold or --cold-column, not both.")
    if not given["gain"]:
        raise click.UsageError("--gain cannot be 0. For reversed leads it is -1.")
    options = Options(
        curves=tuple(map(curve_named, given["names"])),
        method=given["method"],
        unit=unit,
        cold_celsius=None if cold is None else units.to_celsius(cold, unit),
        columns=given["column"],
        cold_columns=given["cold_column"],
        voltage_unit=given["voltage_unit"],
        amplifier=Amplifier(given["gain"], given["offset"]),
        decimal={"point": ".", "comma": ",", None: None}[given["decimal"]],
    )
    for curve in options.curves:
        check_method(curve, options.method)
        if options.cold_celsius is not None:
            curve.cold_millivolts(options.cold_celsius)
    return options


def _check_names(file: Path, output: Path | None) -> None:
    if re.fullmatch(r"[\d.]*\d", str(file)) and not os.path.exists(file):
        raise UserError(f"There is no file {file}. For one voltage, write --mv {file}.")
    if output and output.suffix.lower() in _WORKBOOK_SUFFIXES:
        raise UserError(f"The output is CSV, not a workbook. Name it {output.with_suffix('.csv')}.")


def _temperature(recorded_millivolts: float, options: Options) -> str:
    if options.method != "exact":
        require("numpy", f"The {options.method} method")
    emf = options.amplifier.emf_of(recorded_millivolts)
    celsius = celsius_of(options.curves[0], emf, options.cold_celsius or 0.0, options.method)
    return f"{units.from_celsius(celsius, options.unit):z.3f} {units.symbol(options.unit)}"


def _voltage(temperature: float, options: Options) -> str:
    celsius, unit = units.to_celsius(temperature, options.unit), options.voltage_unit or "mV"
    emf = millivolts_of(options.curves[0], celsius, options.cold_celsius or 0.0, options.method)
    recorded = options.amplifier.recording_of(emf) / units.MILLIVOLTS_IN[unit]
    return f"{recorded:z.{_DECIMALS[unit]}f} {units.symbol(unit)}"


def _convert_file(path: Path, encoding: str | None, output: Path | None, options: Options) -> None:
    from seebeck_tools.convert.logger_file import Conversion
    from seebeck_tools.convert.table.source import Source
    from seebeck_tools.files.drafts import draft_of

    with Source(path, encoding) as source, contextlib.ExitStack() as stack:
        if output and source.is_in(output):
            raise UserError("That would overwrite the input. Give the output another name.")
        conversion = Conversion(source, options)
        click.echo("\n".join(conversion.choices()), err=True)
        file = sys.stdout
        if output:
            draft = stack.enter_context(draft_of(output))
            file = stack.enter_context(draft.open("w", encoding="utf-8"))
        if sys.stderr.isatty() and not file.isatty():
            from seebeck_tools.terminal.progress import progress_bar  # which is slow to import

            bar = stack.enter_context(progress_bar())
            task = bar.add_task("Converting", total=source.size_bytes)
            conversion.write(file, lambda: bar.update(task, completed=source.bytes_read))
        else:
            conversion.write(file, lambda: None)
    click.echo(conversion.summary(), err=True)
    if conversion.statuses.total() and not conversion.statuses["ok"]:
        raise UserError(
            "No row could be converted. Check --type, --column, --voltage-unit and --gain."
        )
