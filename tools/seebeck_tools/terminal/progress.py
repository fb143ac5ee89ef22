"""Progress bars, shown on standard error and only at a terminal."""

import sys

from rich.console import Console
from rich.progress import Progress


def progress_bar(is_wanted: bool = True) -> Progress:
    return Progress(
        console=Console(stderr=True),
        transient=True,
        disable=not (is_wanted and sys.stderr.isatty()),
        redirect_stdout=False,
    )
