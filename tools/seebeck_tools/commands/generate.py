"""`seebeck generate`"""

from pathlib import Path

import click

from seebeck_tools import paths
from seebeck_tools.errors import UserError


@click.command()
@click.option("--check", is_flag=True, help="Write nothing, and fail if a file is stale.")
def command(check: bool) -> None:
    """Fit the firmware's fixed-point tables to the reference functions.

    Every piece is proved free of overflow before it is written. In a checkout,
    package.json, the board's help and the docs' generated tables are brought up to date too.

    \b
    Example:
      seebeck generate --check
    """
    from seebeck.instrument.commands.people import HELP_PATH
    from seebeck_tools.deploy.package_index import package_json
    from seebeck_tools.generator.command_list import help_file
    from seebeck_tools.generator.pages import pages
    from seebeck_tools.generator.table import build_table
    from seebeck_tools.reference import TYPES

    files = {}
    if paths.CHECKOUT:
        files = pages(paths.CHECKOUT / "docs") | {paths.CHECKOUT / "package.json": package_json()}
        files[Path(HELP_PATH).resolve()] = help_file()
    for letter in TYPES:
        table = build_table(letter)
        files[paths.FIRMWARE_PACKAGE / "tables" / f"{letter.lower()}.py"] = table.module_source()
        click.echo(
            f"{letter}: {len(table.forward)} forward and {len(table.inverse)} inverse pieces, "
            f"{table.size_bytes} bytes",
            err=True,
        )
    stale = [p for p, text in files.items() if not p.exists() or p.read_text("utf-8") != text]
    if check and stale:
        raise UserError(f"Stale: {', '.join(path.name for path in stale)}. Run `seebeck generate`.")
    for path in stale:
        path.write_text(files[path], "utf-8", newline="\n")
