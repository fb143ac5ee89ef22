"""`seebeck convert`"""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from seebeck_tools.commands._options import NUMBER, TYPE_OR_LEG, VOLTAGE_UNIT, unit_option
from seebeck_tools.convert.single import METHODS, celsius_of, check_method, millivolts_of
from seebeck_tools.errors import UserError
from seebeck_tools.parts import require
from seebeck_tools.reference import units
from seebeck_tools.reference.legs import curve_named

if TYPE_CHECKING:
    from seebeck_tools.convert.logger_file import Options

_DECIMALS = {"V": 9, "mV": 6, "uV": 3}  # a nanovolt


@click.command()
@click.argument("file", type=Path, required=False)
@click.option("--type", "name", type=TYPE_OR_LEG, required=True, metavar="TYPE", help="Or a leg.")
@click.option("--mv", type=NUMBER, help="A voltage in mV, to get its temperature.")
@click.option("--uv", type=NUMBER, help="The same in µV.")
@click.option("--volts", type=NUMBER, help="The same in V.")
@click.option("--temperature", type=NUMBER, help="A temperature, to get its voltage.")
@click.option("--cold", type=NUMBER, help="The cold junction, in --unit.  [default: 0 °C]")
@unit_option
@click.option("--voltage-unit", type=VOLTAGE_UNIT, help="Of the answer, or of FILE's column.")
@click.option("--method", type=click.Choice(METHODS), default="exact", show_default=True)
@click.option("--column", help="The heading of FILE's voltages, if it is not found by itself.")
@click.option("--cold-column", help="The same for its cold junction.")
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="FILE's decimal mark.")
@click.option("--encoding", help="FILE's code page, if it is not Unicode or Windows-1252.")
@click.option("-o", "--output", type=Path, help="Write the table here, not to standard output.")
def command(
    file: Path | None, name: str, unit: str, method: str, output: Path | None, **given: Any
) -> None:
    """Turn a voltage into a temperature or back, or add temperatures to a CSV FILE of voltages.

    \b
    Examples:
      seebeck convert --type K --mv 4.096 --cold 25
      seebeck convert --type J --temperature 212 --unit F
      seebeck convert --type K voltages.csv -o temperatures.csv
    """
    curve, cold, voltage_unit = curve_named(name), given["cold"], given["voltage_unit"]
    check_method(curve, method)
    voltages = {"mV": given["mv"], "uV": given["uv"], "V": given["volts"]}
    millivolts = [v * units.MILLIVOLTS_IN[key] for key, v in voltages.items() if v is not None]
    if len(millivolts) + (given["temperature"] is not None) + (file is not None) != 1:
        raise click.UsageError("Give one of --mv, --uv, --volts, --temperature and FILE.")
    if cold is not None and given["cold_column"]:
        raise click.UsageError("Give --cold or --cold-column, not both.")
    cold_celsius = None if cold is None else units.to_celsius(cold, unit)
    curve.cold_millivolts(cold_celsius or 0.0)
    if file or (millivolts and method != "exact"):
        require("numpy", "Converting a file" if file else f"The {method} method")
    if file:
        from seebeck_tools.convert.logger_file import Options

        decimal = {"point": ".", "comma": ",", None: None}[given["decimal"]]
        layout = (given["column"], given["cold_column"], voltage_unit, decimal, given["encoding"])
        _convert_file(file, output, Options(curve, method, unit, cold_celsius, *layout))
    elif output:
        raise click.UsageError("--output goes with FILE.")
    elif millivolts:
        celsius = celsius_of(curve, millivolts[0], cold_celsius or 0.0, method)
        click.echo(f"{units.from_celsius(celsius, unit):z.3f} {units.symbol(unit)}")
    else:
        celsius, voltage_unit = units.to_celsius(given["temperature"], unit), voltage_unit or "mV"
        emf = millivolts_of(curve, celsius, cold_celsius or 0.0, method)
        emf /= units.MILLIVOLTS_IN[voltage_unit]
        click.echo(f"{emf:z.{_DECIMALS[voltage_unit]}f} {units.symbol(voltage_unit)}")


def _convert_file(path: Path, output: Path | None, options: "Options") -> None:
    from seebeck_tools.convert.logger_file import Conversion, open_table
    from seebeck_tools.files.drafts import draft_of
    from seebeck_tools.terminal.progress import progress_bar

    with open_table(path, options) as table:
        conversion = Conversion(table, options)
        if conversion.cold_at is not None:
            click.echo(f"The cold junction is from {table.header[conversion.cold_at]!r}.", err=True)
        elif options.cold_celsius is None:
            click.echo(
                "The cold junction is taken as 0 °C. See --cold and --cold-column.", err=True
            )
        with progress_bar(is_wanted=bool(output) or not sys.stdout.isatty()) as bar:
            task = bar.add_task("Converting", total=path.stat().st_size or None)

            def on_batch() -> None:
                bar.update(task, completed=table.bytes_read)

            if output is None:
                conversion.write(sys.stdout, on_batch)
            else:
                with draft_of(output, path) as draft, draft.open("w", encoding="utf-8") as file:
                    conversion.write(file, on_batch)
    good = conversion.statuses.pop("ok", 0)
    marked = ", ".join(f"{count} {status}" for status, count in conversion.statuses.items())
    bad = conversion.statuses.total()
    click.echo(f"{good} rows converted, {bad} marked{marked and ': '}{marked}.", err=True)
    if bad and not good:
        raise UserError("No row could be converted. Check the type, the unit and the column.")
