"""A board that keeps a log, and a flash chip with real littlefs for it to keep it on."""

import contextlib
import csv
import tomllib
from collections import Counter
from dataclasses import replace
from pathlib import PurePosixPath
from unittest import mock

from littlefs import FileHandle, LittleFS, LittleFSError, lfs
from littlefs.context import UserContext

from seebeck.instrument import files as board_files
from seebeck.instrument.outputs.log import reader, segments
from seebeck_tools import paths
from seebeck_tools.attached.download import Download
from seebeck_tools.attached.log_file import add_entries, latest_in
from seebeck_tools.profiles import parse_profile
from support.harness import Thermometer

BLOCK_BYTES = 4096
PICO_W_BLOCKS = 212
_FLAG = lfs.LFSFileFlag
_MICROPYTHONS_FLAGS = {  # littlefs-python's own "a" creates no file
    "rb": _FLAG.rdonly,
    "wb": _FLAG.wronly | _FLAG.creat | _FLAG.trunc,
    "ab": _FLAG.wronly | _FLAG.creat | _FLAG.append,
}


def logging_profile(every_s=10, board="pico-ads1220", **channel_changes):
    table = tomllib.loads((paths.BOARDS / f"{board}.toml").read_text("utf-8"))
    profile = parse_profile(table | {"log": {"every_s": every_s}}).with_channels(**channel_changes)
    return replace(profile, settings=profile.settings | {"starts_streaming": False})


@contextlib.contextmanager
def until_a_power_cut(profile, flash, **options):
    """A closing simulator lets the firmware tidy up, as a power cut would not. This undoes that."""
    with Thermometer(profile, flash=flash, **options) as meter:
        yield meter
        at_the_cut = {path: path.read_bytes() for path in flash.glob("seebeck_log/*")}
    for path in flash.glob("seebeck_log/*"):
        path.unlink()
    for path, content in at_the_cut.items():
        path.write_bytes(content)


def download(meter, path, unit="C"):
    """As `seebeck download` does, but in simulated time and with no clock set. Gives every row."""
    fetched = Download(latest_in(path))
    fetched.fetch(meter)
    add_entries(path, fetched.rows(unit))
    return rows_of(path)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def entries_on(disk):
    """Read by the board's own code, from a file system that no board is running on."""

    with disk.as_the_boards():
        return [
            e for number in segments.numbers() for e in reader.entries_in(segments.Segment(number))
        ]


class FlashChip(UserContext):
    """Counts erases. `before_change(start, data)` may note or delay it, or return an error."""

    def __init__(self, blocks=PICO_W_BLOCKS, image=None):
        super().__init__(blocks * BLOCK_BYTES, image and bytearray(image))
        self.erases = Counter()
        self.before_change = lambda start, data: None

    def read(self, cfg, block, off, size):
        start = block * BLOCK_BYTES + off
        return self.buffer[start : start + size]

    def prog(self, cfg, block, off, data):
        return self._change(block * BLOCK_BYTES + off, bytes(data))

    def erase(self, cfg, block):
        self.erases[block] += 1
        return self._change(block * BLOCK_BYTES, b"\xff" * BLOCK_BYTES)

    def _change(self, start, data):
        if error := self.before_change(start, data):
            return error
        self.buffer[start : start + len(data)] = data
        return 0


class Disk:
    """littlefs as MicroPython's rp2 port sets it up, behind the board's `os` and `open`."""

    def __init__(self, chip, files=None):
        self.chip = chip
        self._fs = LittleFS(
            chip,
            block_size=BLOCK_BYTES,
            block_count=len(chip.buffer) // BLOCK_BYTES,
            read_size=32,
            prog_size=256,
            cache_size=1024,
            lookahead_size=32,
            block_cycles=100,
        )
        for name, content in (files or {}).items():
            self.put(name, content)

    def put(self, name, content):
        if "/" in name:
            self._fs.makedirs(str(PurePosixPath(name).parent), exist_ok=True)
        with self.open(name, "wb") as file:
            file.write(content)

    @contextlib.contextmanager
    def open(self, name, mode):
        with _as_os_errors():
            handle = lfs.file_open(self._fs.fs, name, _MICROPYTHONS_FLAGS[mode])
            with FileHandle(self._fs.fs, handle) as file:
                yield file

    def __getattr__(self, name):
        return _as_os_errors()(getattr(self._fs, name))

    def stat(self, name):
        return (0,) * 6 + (_as_os_errors()(self._fs.stat)(name).size,)

    def statvfs(self, name):
        free = self._fs.block_count - self._fs.used_block_count
        return BLOCK_BYTES, BLOCK_BYTES, self._fs.block_count, free, free

    @contextlib.contextmanager
    def as_the_boards(self):
        """For the log's code with no board around it."""

        with contextlib.ExitStack() as stack:
            for module in (board_files, segments):
                stack.enter_context(mock.patch.dict(vars(module), os=self, open=self.open))
            yield


@contextlib.contextmanager
def _as_os_errors():
    try:
        yield
    except LittleFSError as error:
        raise OSError(-error.code, "") from error
    except (FileExistsError, FileNotFoundError) as error:  # littlefs-python gives these no number
        raise OSError(-error.__cause__.code, "") from error
