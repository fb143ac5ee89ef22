"""The board's own files."""

import os

from seebeck.compat import const

PROFILE_PATH = "seebeck_board.json"
SETTINGS_PATH = "seebeck_settings.txt"
_SIZE_AT = const(6)


def exists(path: str) -> bool:
    return path in os.listdir()


def size_of(path: str) -> int:
    return int(os.stat(path)[_SIZE_AT])


def read(path: str, most_bytes: int = -1, start: int = 0) -> bytes:
    with open(path, "rb") as file:
        # MicroPython would take room for the most, however short the file.
        size = max(0, file.seek(0, 2) - start)
        file.seek(start)
        content: bytes = file.read(size if most_bytes < 0 else min(size, most_bytes))
    return content


def replace(path: str, content: bytes) -> None:
    """The rename is atomic on littlefs, so a power cut leaves the old file or the new."""
    with open(path + ".new", "wb") as file:
        file.write(content)
    os.rename(path + ".new", path)


def keep_a_copy(path: str) -> None:
    """Not a rename: a power cut would then leave no file, and no word of the loss."""
    number = 1
    while exists("%s.%d" % (path, number)):
        number += 1
    with open(path, "rb") as old, open("%s.%d" % (path, number), "wb") as copy:
        while chunk := old.read(512):
            copy.write(chunk)
