"""`seebeck init`"""

import os
import shlex
import sys
from pathlib import Path

import click

from seebeck_tools.errors import UserError


@click.command()
@click.argument("file", type=Path)
@click.option("--board", metavar="NAME", help="Such as pico, pico_w or esp32.  [default: pico]")
@click.option("--chip", metavar="NAME", help="The one that the probe goes to, such as max31855.")
@click.option("--sck", metavar="PIN", help="SPI's clock. A PIN is like 13, GP13 or IO13.")
@click.option("--mosi", metavar="PIN", help="To the chip's SDI or DIN, if it has one.")
@click.option("--miso", metavar="PIN", help="From the chip's SO, SDO or DOUT.")
@click.option("--cs", metavar="PIN", help="To the chip's CS.")
@click.option("--sda", metavar="PIN", help="I2C's data.")
@click.option("--scl", metavar="PIN", help="I2C's clock.")
@click.option("--address", metavar="HEX", help="The chip's, on I2C.  [default: its lowest]")
@click.option("--type", metavar="TYPE", help="The thermocouple's, or a curve file.  [default: K]")
@click.option("--variant", metavar="LETTER", help="The letter in a MAX31855's part number.")
@click.option("--probes", metavar="COUNT", help="On a chip with several inputs.  [default: 1]")
@click.option("--cold", metavar="NAME", help="The cold junction: a sensor, ice, or a fixed °C.")
@click.option("--cold-address", metavar="HEX", help="That sensor's, on I2C.")
@click.option("--data", metavar="PIN", help="To a DS18B20's DQ.")
@click.option("--unit", metavar="C|F|K", help="Of temperatures.  [default: C]")
@click.option("--alarm", metavar="DEGREES", help="The high limit, in that unit.  [default: none]")
@click.option("--alarm-pin", metavar="PIN", help="Goes high on an alarm or a fault.")
@click.option("--mains", metavar="50|60", help="In hertz, for a MAX31856.  [default: 60]")
@click.option("--log", metavar="SECONDS", help="Record on the board, this often; yes means 10.")
@click.option("--display", metavar="NAME", help="An OLED module: ssd1306 or sh1106.")
@click.option("--display-sda", metavar="PIN", help="To the display's SDA.")
@click.option("--display-scl", metavar="PIN", help="To the display's SCL.")
@click.option("--network", metavar="NAME", help="Use Wi-Fi, and be NAME.local on it.")
@click.option("--defaults", is_flag=True, help="Ask nothing: take the default for the rest.")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def command(file: Path, defaults: bool, force: bool, **options: str | None) -> None:
    """Write a profile for your own board, chip and pins.

    At a terminal it asks for whatever the options leave out. In a script, --chip is enough.

    \b
    Examples:
      seebeck init kiln.toml
      seebeck init kiln.toml --chip max31855 --sck GP2 --miso GP3 --cs GP4 --defaults
      seebeck init kiln.toml --chip max31856 --log yes --display ssd1306 --defaults
    """
    from seebeck_tools.files.drafts import draft_of
    from seebeck_tools.profiles import parse_profile
    from seebeck_tools.starter.interview import Interview
    from seebeck_tools.starter.questions import Questions
    from seebeck_tools.starter.writing import profile_text, wiring_lines

    is_at_terminal = sys.stdin.isatty()
    _check_place(file)
    may_replace = force or _is_agreed(file, is_at_terminal and not defaults)
    questions = Questions(options, not defaults and (is_at_terminal or not options["chip"]))
    tables = Interview(questions, file.parent).tables()
    profile = parse_profile(tables, str(file))
    if not may_replace:
        _is_agreed(file, may_ask=False)  # it may have appeared during the questions
    with draft_of(file) as draft:
        draft.write_text(profile_text(tables, profile), "utf-8")
    for warning in profile.warnings:
        click.echo(f"Warning: {warning}", err=True)
    quoted = f'"{file}"' if sys.platform == "win32" else shlex.quote(str(file))
    click.echo(f"Wrote {file}. Wire it like this:\n")
    click.echo("\n".join(wiring_lines(profile)))
    click.echo(f"\nTry it:    seebeck simulate --board {quoted}")
    click.echo(f"Flash it:  seebeck flash --board {quoted}")
    if "network" in profile.outputs:
        click.echo("Then join: seebeck wifi")


def _check_place(file: Path) -> None:
    """Before any question, so that no answers are wasted."""
    from seebeck_tools.profiles import shipped_names

    if str(file).lower() in shipped_names():
        raise UserError(f"--board {file} would mean the shipped profile. Name it {file}.toml.")
    if os.path.isdir(file):
        raise UserError(f"{file} is a folder. Name a file, such as {file / 'kiln.toml'}.")
    if not os.path.isdir(file.parent) or not os.access(file.parent, os.W_OK):
        raise UserError(f"Cannot write in the folder {file.parent}. Check the path.")


def _is_agreed(file: Path, may_ask: bool) -> bool:
    """Whether the file exists, and may be replaced. It is an error if it may not be."""
    if not os.path.lexists(file):
        return False
    if may_ask and click.confirm(f"{file} exists. Replace it?", err=True):
        return True
    raise UserError(f"{file} exists, and was left alone. Give another name, or add --force.")
