"""`seebeck generate`"""

import click

from seebeck_tools import paths
from seebeck_tools.errors import UserError


@click.command()
@click.option("--check", is_flag=True, help="Write nothing, and fail if a table is stale.")
def command(check: bool) -> None:
    """Fit the firmware's fixed-point tables to the reference functions.

    Every piece is proved free of overflow before it is written.

    \b
    Example:
      seebeck generate --check
    """
    from seebeck_tools.generator.table import build_table
    from seebeck_tools.reference import TYPES

    stale = []
    for letter in TYPES:
        table = build_table(letter)
        path = paths.FIRMWARE_PACKAGE / "tables" / f"{letter.lower()}.py"
        source = table.module_source()
        if not path.exists() or path.read_text("utf-8") != source:
            stale.append(path.name)
            if not check:
                path.write_text(source, "utf-8", newline="\n")
        click.echo(
            f"{letter}: {len(table.forward)} forward and {len(table.inverse)} inverse pieces, "
            f"{table.size_bytes} bytes",
            err=True,
        )
    if check and stale:
        raise UserError(f"Stale tables: {', '.join(stale)}. Run `seebeck generate`.")
