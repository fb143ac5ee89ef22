"""One drag-and-drop file for a blank Pico: MicroPython, and a file system with our files."""

import struct
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from seebeck_tools.errors import UserError
from seebeck_tools.files.textfile import open_binary
from seebeck_tools.parts import require

FLASH_ADDRESS = 0x1000_0000
SECTOR_BYTES = 4096
_PAGE_BYTES = 256
_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_HAS_FAMILY = 0x2000
_RP2040_FAMILY = 0xE48BFF56
_MOST_IMAGE_BYTES = 32 << 20
# The Pico SDK's "binary info", from which picotool also reads where the file system lies.
_INFO_MARKERS = (0x7188EBF2, 0xE71AA390)
_BLOCK_DEVICE = 7


def read_pages(image: Path) -> dict[int, bytes]:
    """An RP2040 image's 256-byte pages, by address."""
    with open_binary(image) as file:
        data = file.read(_MOST_IMAGE_BYTES + 1)
    mend = "Download the .uf2 for your RP2040 board from micropython.org."
    if not data or len(data) % _BLOCK.size:
        raise UserError(f"{image} is not a whole UF2 file. {mend}")
    pages = {}
    for first, second, _, address, size, _, total, family, payload, last in _BLOCK.iter_unpack(
        data
    ):
        if (first, second, last) != _MAGIC or size != _PAGE_BYTES:
            raise UserError(f"{image} is not a UF2 file. {mend}")
        if family != _RP2040_FAMILY:
            raise UserError(f"{image} is not for the RP2040. {mend}")
        if total * _BLOCK.size != len(data):
            raise UserError(f"{image} is not a whole UF2 file. {mend}")
        pages[address] = payload[:_PAGE_BYTES]
    return pages


def file_system_extent(pages: Mapping[int, bytes]) -> tuple[int, int]:
    """The address and size that the image itself declares, which differ from board to board."""

    def unpack(layout: str, address: int) -> tuple[int, ...]:
        page = address - address % _PAGE_BYTES
        data = b"".join(pages.get(page + n * _PAGE_BYTES, bytes(_PAGE_BYTES)) for n in (0, 1))
        return struct.unpack_from(layout, data, address % _PAGE_BYTES)

    for header in range(FLASH_ADDRESS + 256, FLASH_ADDRESS + 512, 4):
        opening, first, end, _, closing = unpack("<5I", header)
        if (opening, closing) == _INFO_MARKERS:
            for pointer in range(first, min(end, first + 4096), 4):
                kind, _, _, address, size = unpack("<2H3I", unpack("<I", pointer)[0])
                if kind == _BLOCK_DEVICE:
                    return address, size
    raise UserError("That image declares no file system. Use a MicroPython image.")


def with_files(pages: Mapping[int, bytes], files: Mapping[str, bytes]) -> dict[int, bytes]:
    require("littlefs", "Building a Pico's file system")
    from littlefs import LittleFS

    address, size = file_system_extent(pages)
    # MicroPython's rp2 port writes 256 bytes at a time. Every release reads disk version 2.0.
    disk = LittleFS(
        block_size=SECTOR_BYTES,
        block_count=size // SECTOR_BYTES,
        prog_size=_PAGE_BYTES,
        disk_version=0x0002_0000,
    )
    for name, content in files.items():
        if "/" in name:
            disk.makedirs(str(PurePosixPath(name).parent), exist_ok=True)
        with disk.open(name, "wb") as file:
            file.write(content)
    image = bytes(disk.context.buffer)
    # Blank sectors too: littlefs could take an older file system's blocks for newer than ours.
    offsets = range(0, size, _PAGE_BYTES)
    return {**pages, **{address + at: image[at : at + _PAGE_BYTES] for at in offsets}}


def encode(pages: Mapping[int, bytes]) -> bytes:
    """The boot ROM erases by block number, not by address (erratum RP2040-E14).

    So every sector is filled out to 16 pages, and all blocks are numbered as one file.
    """
    sectors = sorted({address - address % SECTOR_BYTES for address in pages})
    addresses = [start + at for start in sectors for at in range(0, SECTOR_BYTES, _PAGE_BYTES)]
    blocks = []
    for number, address in enumerate(addresses):
        payload = pages.get(address, b"\xff" * _PAGE_BYTES)
        header = (_HAS_FAMILY, address, _PAGE_BYTES, number, len(addresses), _RP2040_FAMILY)
        blocks.append(_BLOCK.pack(*_MAGIC[:2], *header, payload, _MAGIC[2]))
    return b"".join(blocks)
