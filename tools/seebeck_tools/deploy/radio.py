"""Notices a profile that does not suit a Pico with a radio, or a MicroPython without one."""

import re
import sys

from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile
from seebeck_tools.profiles.processors import BOARDS

_PICO_W = r"Raspberry Pi (Pico ?2? W) with RP2"  # as in `sys.implementation._machine`


def check_radio_pins(profile: Profile, machine: str) -> None:
    """`machine` is MicroPython's name for its board."""
    named = re.search(_PICO_W, machine)
    uses = profile.pin_uses()
    clashes = [f"{uses[pin]} is GP{pin}" for pin in BOARDS["pico_w"].reserved if pin in uses]
    if not named or not clashes:
        return
    board = "pico2_w" if "2" in named[1] else "pico_w"
    words = (
        f"{profile.name}: {' and '.join(clashes)}, which a {named[1]} wires to its radio, not to "
        f'its edge or its LED. Choose another pin, and write processor = "{board}".'
    )
    if profile.processor.board:
        raise UserError(words)
    print(f"Warning: {words}", file=sys.stderr)  # release 1.0 flashed such a profile


def check_image(profile: Profile, image: bytes) -> None:
    if named := re.search(_PICO_W.encode(), image):
        check_radio_pins(profile, named[0].decode())
    elif profile.processor.board == "pico_w":
        print(
            f"Warning: {profile.name} is for a Pico W, and that image is not, so its radio and LED "
            "may not work. Use the one at micropython.org/download/RPI_PICO_W.",
            file=sys.stderr,
        )
