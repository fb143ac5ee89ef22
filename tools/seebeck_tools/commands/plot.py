"""`seebeck plot`"""

from pathlib import Path

import click

from seebeck_tools.commands._options import UNIT
from seebeck_tools.errors import UserError
from seebeck_tools.parts import require


@click.command()
@click.argument("file", type=Path)
@click.option("-o", "--output", type=Path, help="A .png or .svg.  [default: FILE as .png]")
@click.option("--unit", type=UNIT, help="By default, the log's own.")
def command(file: Path, output: Path | None, unit: str | None) -> None:
    """Draw a log or capture FILE. Faults and disconnections show as gaps.

    \b
    Example:
      seebeck plot firing.csv -o firing.svg
    """
    require("matplotlib", "Plotting")
    from seebeck_tools.attached.plotting import draw, read_log
    from seebeck_tools.files.drafts import draft_of

    log = read_log(file)
    output = output or file.with_suffix(".png")
    if output.suffix.lower() not in (".png", ".svg"):
        raise UserError(f"{output} is no kind of picture that this draws. End it in .png or .svg.")
    with draft_of(output, file) as draft:
        draw(log, unit or log.unit or "C").savefig(draft, format=output.suffix[1:].lower())
    if log.unreadable_rows:
        click.echo(f"{log.unreadable_rows} rows could not be read, and are left out.", err=True)
    click.echo(output)
