"""Entry point of the `seebeck` command. Each module in `commands` is one subcommand."""

import importlib
import io
import pkgutil
import signal
import sys

import click

from seebeck_tools import commands
from seebeck_tools.errors import UserError


class LazyGroup(click.Group):
    """Imports a subcommand only when it runs, so that quick commands start quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        names = (module.name for module in pkgutil.iter_modules(commands.__path__))
        return sorted(name for name in names if not name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except UserError as error:
            raise click.ClickException(str(error)) from error
        except KeyboardInterrupt:
            ctx.exit(130)


@click.group(cls=LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="seebeck")
def seebeck() -> None:
    """Simulate, flash, watch and calibrate a thermocouple thermometer, and look up the standard.

    \b
    Example:
      seebeck simulate --board pico-ads1220 --hot 300 --count 4
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A pipe on Windows gets a code page, which lacks some of the signs that we print.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
    seebeck(prog_name="seebeck")
