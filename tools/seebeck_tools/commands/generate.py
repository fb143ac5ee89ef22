"""`seebeck generate`"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from seebeck_tools import paths
from seebeck_tools.commands._options import TYPE
from seebeck_tools.errors import UserError

if TYPE_CHECKING:
    from seebeck_tools.generator.table import Table

_MARK = "Written by `seebeck generate`"


@click.command()
@click.option("--type", "name", type=TYPE, help="Only this curve, or curve file, for the library.")
@click.option("-o", "--output", type=Path, help="Its module.  [default: standard output]")
@click.option("--check", is_flag=True, help="Write nothing, and fail if a file is stale.")
def command(name: str | None, output: Path | None, check: bool) -> None:
    """Fit the firmware's fixed-point tables to the reference functions.

    Every piece is proved free of overflow before it is written. With no --type in a checkout,
    package.json, the board's help and the docs' generated tables are brought up to date too.

    \b
    Examples:
      seebeck generate --check
      seebeck generate --type probe7.csv -o probe7.py
    """
    from seebeck_tools.files.drafts import draft_of

    if output and not name:
        raise click.UsageError("--output goes with --type.")
    if name and not output:
        if check:
            raise click.UsageError("Name the module to check, with --output.")
        click.echo(_module_of(name), nl=False)
        return
    files = {_ours(output): _module_of(name)} if name and output else _shipped_files()
    stale = [p for p, text in files.items() if not p.exists() or p.read_text("utf-8") != text]
    if check and stale:
        mend = "Run this again without --check." if name else "Run `seebeck generate`."
        raise UserError(f"Stale: {', '.join(path.name for path in stale)}. {mend}")
    for path in stale:
        with draft_of(path) as draft:
            draft.write_text(files[path], "utf-8", newline="\n")


def _ours(output: Path) -> Path:
    """Only a module that this command wrote is replaced."""
    from seebeck_tools.files.textfile import open_binary

    if output.suffix != ".py":
        raise UserError(f"{output} could not be imported. End its name with .py.")
    if output.exists():
        with open_binary(output) as file:
            if _MARK.encode() not in file.readline(200):
                raise UserError(f"{output} exists, and was left alone. Give another name.")
    return output


def _module_of(name: str) -> str:
    from seebeck_tools.generator.running import error_words, firmware_thermocouple
    from seebeck_tools.generator.table import table_of
    from seebeck_tools.reference import curve_named

    curve = curve_named(name)
    firmware_thermocouple(curve)  # it must pass the check that a board makes
    table = table_of(curve)
    click.echo(f"{_summary(table)}, {error_words(curve)}", err=True)
    for label, words in curve.notes:
        click.echo(f"{label}: {words}", err=True)
    return table.module_source()


def _shipped_files() -> dict[Path, str]:
    from seebeck.instrument.commands.people import HELP_PATH
    from seebeck_tools.deploy.package_index import package_json
    from seebeck_tools.generator.command_list import help_file
    from seebeck_tools.generator.pages import pages
    from seebeck_tools.generator.table import build_table
    from seebeck_tools.reference import MORE_TYPES, TYPES

    files = {}
    if paths.CHECKOUT:
        files = pages(paths.CHECKOUT / "docs") | {paths.CHECKOUT / "package.json": package_json()}
        files[Path(HELP_PATH).resolve()] = help_file()
    for name in TYPES + MORE_TYPES:
        table = build_table(name)
        files[paths.FIRMWARE_PACKAGE / "tables" / f"{name.lower()}.py"] = table.module_source()
        click.echo(_summary(table), err=True)
    return files


def _summary(table: "Table") -> str:
    pieces = f"{len(table.forward)} forward and {len(table.inverse)} inverse pieces"
    return f"{table.curve.name}: {pieces}, {table.size_bytes} bytes"
