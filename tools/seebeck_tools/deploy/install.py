"""Puts a profile's firmware on a board that has MicroPython."""

import hashlib
import math
import re
from collections.abc import Callable, Iterable, Mapping
from itertools import count
from pathlib import PurePosixPath

from seebeck.instrument.outputs.log.segments import FOLDER as LOG_FOLDER
from seebeck_tools.deploy.bundle import MAIN_FILE, OWN_ENDINGS, PACKAGE_FOLDER, board_files
from seebeck_tools.deploy.compiler import ARCHITECTURES
from seebeck_tools.deploy.radio import check_radio_pins
from seebeck_tools.deploy.repl import Repl
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile
from seebeck_tools.profiles.profile import BOARD_FILE

_OLDEST_MICROPYTHON = (1, 24)
_MPY_FORMAT = 0x306  # 6.3
_SPARE_BLOCKS = 4  # for folders whose journals grow
_HELPERS = """
import hashlib, os, sys
def walk(folder):
    for name, kind, *_ in os.ilistdir(folder):
        if kind == 0x4000:
            yield from walk(folder + "/" + name)
        else:
            yield folder + "/" + name
def prune(folder):
    for name, kind, *_ in list(os.ilistdir(folder)):
        if kind == 0x4000:
            prune(folder + "/" + name)
    if not os.listdir(folder):
        os.rmdir(folder)
def digest(path):
    total = hashlib.sha256()
    try:
        with open(path, "rb") as file:
            while chunk := file.read(1024):
                total.update(chunk)
    except OSError:
        return None
    return total.digest()[:8].hex()
def size(path):
    try:
        return os.stat(path)[6]
    except OSError:
        return None
def make_folders(paths):
    for path in paths:
        try:
            os.mkdir(path)
        except OSError as error:
            if error.errno != 17:
                raise
"""


def architecture_of(repl: Repl, profile: Profile | None) -> str:
    """What to compile for, once the board's MicroPython and processor have passed."""
    repl.exec("import sys\nabout = sys.implementation")
    name, version, machine, mpy = repl.eval(
        "(about.name, about.version[:3], getattr(about, '_machine', ''), getattr(about, '_mpy', 0))"
    )
    if name != "micropython" or version < _OLDEST_MICROPYTHON:
        raise UserError(
            f"The board has {name} {'.'.join(map(str, version))}. "
            "Install MicroPython 1.24 or later from micropython.org/download."
        )
    processor = machine.rpartition(" with ")[2].lower().removesuffix("-riscv")
    processor = re.sub("[^a-z0-9]", "", processor)
    # Some boards name the chip's variant, such as ESP32-PICO-D4 or ESP32-C3FH4.
    if family := re.match(r"esp32([schp]\d)?", processor):
        processor = family[0]
    if profile and processor != profile.processor.name:
        raise UserError(
            f"{profile.name} is for an {profile.processor.name}, and this board is "
            f"{machine or 'something else'}. Choose another profile from `seebeck boards`."
        )
    if profile:
        check_radio_pins(profile, machine)
    if mpy & 0x3FF != _MPY_FORMAT or mpy >> 10 & 15 not in ARCHITECTURES:
        raise UserError(
            "This MicroPython cannot load native code in .mpy format 6.3. "
            "Install a standard 1.x build from micropython.org/download."
        )
    return ARCHITECTURES[mpy >> 10 & 15]


def install(
    repl: Repl,
    profile: Profile,
    tell: Callable[[str], None],
    track: Callable[[list[str]], Iterable[str]] = iter,
) -> None:
    files = board_files(profile, architecture_of(repl, profile))
    repl.exec(_HELPERS)
    at_root = repl.eval("os.listdir()")
    if shadows := {"seebeck", "seebeck.py", "seebeck.mpy"} & set(at_root):
        raise UserError(f"The board's /{shadows.pop()} would hide /{PACKAGE_FOLDER}. Rename it.")
    folders = {str(parent) for path in files for parent in PurePosixPath(path).parents} - {"."}
    changed = _differing(repl, files)
    if LOG_FOLDER in at_root and changed:
        _take_room_from_the_log(repl, {path: len(files[path]) for path in changed}, folders, tell)
    repl.exec(f"make_folders({sorted(folders)})")
    # A .py file would be imported in place of its .mpy. Other kinds of file are not ours.
    present = repl.eval(f"list(walk({PACKAGE_FOLDER!r}))")
    stale = [path for path in present if path not in files and path.endswith(OWN_ENDINGS)]
    if not changed and not stale:
        tell("The board is up to date.")
        return

    # Without its profile the firmware does not start, so it never runs half old and half new.
    if BOARD_FILE in at_root:
        stale.insert(0, BOARD_FILE)
    changed = [path for path in changed if path != BOARD_FILE]
    repl.exec(f"for path in {stale}: os.remove(path)")
    if MAIN_FILE in changed and MAIN_FILE in at_root and repl.eval(f"os.stat({MAIN_FILE!r})[6]"):
        copy = next(name for n in count(1) if (name := f"main_saved_{n}.py") not in at_root)
        repl.exec(f"os.rename({MAIN_FILE!r}, {copy!r})")
        tell(f"The board's own main.py is now {copy}.")
    for path in track(changed):
        repl.write_file(path, files[path])
    _verify(repl, {path: files[path] for path in changed})
    repl.exec(f"prune({PACKAGE_FOLDER!r})")  # an empty folder takes 8 KB
    repl.write_file(BOARD_FILE, files[BOARD_FILE])
    _verify(repl, {BOARD_FILE: files[BOARD_FILE]})
    tell(f"Copied and verified {len(changed) + 1} of {len(files)} files.")


def first_reading(repl: Repl) -> str:
    """Restarts the board."""
    said: list[str] = []
    for line in repl.restart():
        if line.startswith((">>>", "Traceback", "MicroPython v")) or said:
            said.append(line)
            if line.startswith(">>>"):
                break
        elif re.match(r'\s*\d+[.,]|\{"time_ms|\S+:[\w-]', line):
            return line
    raise UserError(
        f"The firmware gave no reading. {' '.join(said[:-1])} Check the board's boot.py, "
        "then run this again."
    )


def _take_room_from_the_log(
    repl: Repl, sizes: Mapping[str, int], folders: set[str], tell: Callable[[str], None]
) -> None:
    """If the firmware grows by more than the log leaves free, the log's oldest part gives way."""
    block_bytes, _, _, _, free_blocks = repl.eval("os.statvfs('.')[:5]")

    def blocks(size: int | None) -> int:
        return math.ceil((size or 0) / int(block_bytes))

    old_sizes = repl.eval(f"[size(path) for path in {list(sizes)}]")
    growth = [blocks(new) - blocks(old) for new, old in zip(sizes.values(), old_sizes, strict=True)]
    new_folders = repl.eval(f"[size(path) for path in {sorted(folders)}]").count(None)
    # A file's old blocks are freed only once its new ones are written.
    needed = sum(max(0, each) for each in growth) + blocks(max(sizes.values())) + 2 * new_folders
    lacking = needed + _SPARE_BLOCKS - free_blocks
    names = sorted(repl.eval(f"os.listdir({LOG_FOLDER!r})"))
    segments = [name for name in names if name.isdigit()]
    if 0 < lacking < len(segments):  # or else other files are to blame
        oldest = [f"{LOG_FOLDER}/{name}" for name in names if name < segments[lacking]]
        repl.exec(f"for path in {oldest}: os.remove(path)")
        tell(f"The oldest {lacking} of the log's {len(segments)} parts are dropped, to make room.")


def _differing(repl: Repl, files: Mapping[str, bytes]) -> list[str]:
    digests = repl.eval(f"[digest(path) for path in {list(files)}]")
    return [
        path
        for path, digest in zip(files, digests, strict=True)
        if digest != hashlib.sha256(files[path]).hexdigest()[:16]
    ]


def _verify(repl: Repl, files: Mapping[str, bytes]) -> None:
    if damaged := _differing(repl, files):
        raise UserError(f"{damaged[0]} did not arrive whole. Try another cable, and flash again.")
