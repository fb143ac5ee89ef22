"""`seebeck download`"""

from functools import partial
from pathlib import Path

import click

from seebeck_tools.commands._options import port_option
from seebeck_tools.errors import UserError


@click.command()
@click.argument("file", type=Path)
@port_option
def command(file: Path, port: str | None) -> None:
    """Add the log that the board keeps to a CSV FILE, while sampling goes on.

    Only what FILE lacks is added, and the board keeps its log. The profile needs a [log] table.

    \b
    Example:
      seebeck download firing.csv
    """
    from seebeck.instrument.outputs.log.journal import TROUBLES
    from seebeck_tools.attached.download import Download
    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.log_file import add_entries, latest_in
    from seebeck_tools.terminal.progress import progress_bar

    tell = partial(click.echo, err=True)
    download = Download(latest_in(file))
    with Link(port) as link, progress_bar() as bar:
        if not link.has_log:
            raise UserError(
                f"The board on {link.port} keeps no log. "
                "Add a [log] table to its profile, as `seebeck init` offers to, "
                "and run `seebeck flash`."
            )
        download.fetch(link, partial(bar.track, description="Downloading"))
        state = link.ask("LOG:STAT?")
        every_s = link.profile().outputs["log"]["every_s"]
    add_entries(file, download.rows(link.unit))
    tell(f"{download.entries} entries added to {file}.")
    if not download.entries and state == "ok":
        tell(f"The board has nothing new. It makes an entry every {every_s} s.")
    if download.undated_entries:
        tell(
            f"{download.undated_entries} of them have no time, as no computer set the clock "
            "before that run ended. Their board_ms counts from power-on."
        )
    if download.damaged_segments:
        tell(
            f"The board's log is damaged, and {download.damaged_segments} parts of it are left out."
        )
    for _, words in link.earlier_errors:
        if "the log has stopped" not in words:
            tell(words)
    if state != "ok":
        tell(f"The board's log has stopped: {TROUBLES.get(state, state)}.")
