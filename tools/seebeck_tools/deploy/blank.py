"""Gets MicroPython itself onto a blank board, from an image that the user gives."""

import struct
import subprocess
import sys
from pathlib import Path

from seebeck_tools.deploy import uf2
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.deploy.radio import check_image
from seebeck_tools.errors import UserError
from seebeck_tools.files.drafts import draft_of
from seebeck_tools.files.textfile import open_binary
from seebeck_tools.parts import require
from seebeck_tools.profiles import Profile

_ESP_IMAGE_MAGIC = 0xE9
# The chip's number in an image's header, and where its boot ROM looks for the bootloader.
_ESP_CHIPS = {"esp32": (0, 0x1000), "esp32s3": (9, 0), "esp32c3": (5, 0)}
_PARTITION_TABLE = (0x8000, b"\xaa\x50")


def write_uf2(profile: Profile, image: Path, target: Path) -> None:
    if profile.processor.name != "rp2040":
        raise UserError(
            f"--uf2 is for RP2040 boards, and {profile.name} is for an {profile.processor.name}. "
            "Install MicroPython on it, then flash without --uf2."
        )
    pages = uf2.read_pages(image)
    check_image(profile, b"".join(pages[address] for address in sorted(pages)))
    pages = uf2.with_files(pages, board_files(profile, "armv6m"))
    with draft_of(target, image) as draft:
        draft.write_bytes(uf2.encode(pages))


def write_esp32(profile: Profile, image: Path, port: str, erase: bool) -> None:
    require("esptool", "Installing MicroPython on an ESP32")
    chip = profile.processor.name
    chip_id, address = _ESP_CHIPS[chip]
    table_address, table_magic = _PARTITION_TABLE
    with open_binary(image) as file:
        start = file.read(table_address - address + 2)
    # An image of the application alone has the same header, but no partition table.
    is_whole = len(start) == table_address - address + 2 and start.endswith(table_magic)
    if not is_whole or struct.unpack_from("<B11xH", start) != (_ESP_IMAGE_MAGIC, chip_id):
        raise UserError(
            f"{image} is not a whole image for the {chip}. "
            "Download the .bin for your board from micropython.org/download."
        )
    command = [sys.executable, "-m", "esptool", "--chip", chip, "--port", port, "write-flash"]
    command += ["--erase-all"] * erase + [hex(address), str(image.resolve())]
    if subprocess.run(command, stdout=sys.stderr, check=False).returncode:
        raise UserError("esptool failed. Hold BOOT while you plug the board in, and try again.")
