"""`seebeck flash`"""

import time
from functools import partial
from pathlib import Path

import click

from seebeck_tools.commands._options import board_option, port_option
from seebeck_tools.errors import UserError

_FIRST_BOOT_S = 5  # in which MicroPython formats its file system


@click.command()
@board_option
@port_option
@click.option("--image", type=Path, help="A MicroPython .uf2 or .bin, for a blank board.")
@click.option("--uf2", "uf2_path", type=Path, help="Write a drag-and-drop file for a blank Pico.")
@click.option("--erase", is_flag=True, help="With --image, wipe an ESP32 first, files and all.")
def command(
    board: str, port: str | None, image: Path | None, uf2_path: Path | None, erase: bool
) -> None:
    """Copy the firmware to a board, restart it and print its first reading.

    Saved settings, calibration and the board's log are kept, and so is a main.py that is not ours.
    If it is cut off, run it again.

    \b
    Examples:
      seebeck flash --board pico-ads1220
      seebeck flash --board pico-ads1220 --image RPI_PICO.uf2 --uf2 thermometer.uf2
      seebeck flash --board esp32-ads1220 --image ESP32_GENERIC.bin --erase
    """
    from seebeck_tools.attached.link import Link
    from seebeck_tools.attached.serial_ports import find_port, port_tracker
    from seebeck_tools.deploy import blank
    from seebeck_tools.deploy.install import first_reading, install
    from seebeck_tools.deploy.repl import raw_repl
    from seebeck_tools.profiles import load_profile
    from seebeck_tools.terminal.progress import progress_bar

    tell = partial(click.echo, err=True)
    profile = load_profile(board)
    if (uf2_path or erase) and not image:
        raise UserError(
            f"{'--uf2' if uf2_path else '--erase'} needs --image. Download MicroPython for your "
            "board from micropython.org/download, and give that file as --image."
        )
    if image and uf2_path:
        blank.write_uf2(profile, image, uf2_path)
        tell(
            f"Hold BOOTSEL, plug the Pico in, and drag {uf2_path} onto its drive. "
            "That replaces every file on it."
        )
        return
    if image and profile.processor.port == "rp2":
        raise UserError("A Pico takes its image by drag and drop. Add --uf2 FILE to make one.")
    port = find_port(port)
    if image:
        find_again = port_tracker(port)
        blank.write_esp32(profile, image, port, erase)
        time.sleep(_FIRST_BOOT_S)
        port = find_again()
        tell(f"MicroPython is installed. The board is on {port}.")
    with raw_repl(port) as repl:
        with progress_bar() as bar:
            install(repl, profile, tell, partial(bar.track, description="Copying"))
        click.echo(first_reading(repl))
    if {"log", "network"} & profile.outputs.keys():
        with Link(port) as link:  # which sets the clock
            for _, words in link.earlier_errors:
                tell(words)
    if "network" in profile.outputs:
        tell("`seebeck wifi` joins it to a network. Secrets that it has already are kept.")
