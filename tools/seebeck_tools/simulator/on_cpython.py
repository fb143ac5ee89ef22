"""The firmware under CPython."""

import math
import os
import sys
from pathlib import Path
from typing import IO, Any

from seebeck.instrument import files as board_files
from seebeck.instrument.connections import serial
from seebeck.instrument.outputs.log import segments
from seebeck_tools import paths
from seebeck_tools.simulator import network, stand_ins
from seebeck_tools.simulator.hardware import Hardware
from seebeck_tools.simulator.hosted import HostedRuntime
from seebeck_tools.simulator.loopback import Stack

_BLOCK_BYTES = 4096
_BLOCKS = 256  # about what the firmware leaves of a Pico's file system


class Folder:
    """Stands in for the board's `os` and `open`."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def open(self, name: str, mode: str = "r") -> IO[Any]:
        return (self._path / name).open(mode)

    def listdir(self, folder: str = "") -> list[str]:
        return os.listdir(self._path / folder)

    def mkdir(self, name: str) -> None:
        (self._path / name).mkdir()

    def remove(self, name: str) -> None:
        (self._path / name).unlink()

    def stat(self, name: str) -> os.stat_result:
        return (self._path / name).stat()

    def statvfs(self, name: str) -> tuple[int, ...]:
        """As far as the count of blocks available."""
        sizes = (path.stat().st_size for path in self._path.rglob("*") if path.is_file())
        free = max(0, _BLOCKS - sum(math.ceil(size / _BLOCK_BYTES) for size in sizes))
        return _BLOCK_BYTES, _BLOCK_BYTES, _BLOCKS, free, free

    def rename(self, old: str, new: str) -> None:
        (self._path / old).replace(self._path / new)


def replace_files_and_serial(files: Folder, hardware: Hardware) -> None:
    """The host shares `os`, `sys` and `select`, so their stand-ins go only where they are used."""
    for module, name, stand_in in (
        (board_files, "open", files.open),
        (board_files, "os", files),
        (segments, "open", files.open),
        (segments, "os", files),
        (serial, "sys", hardware.serial),
        (serial, "select", hardware.serial),
    ):
        stand_ins.replace(vars(module), name, stand_in)
    if "network" in hardware.circuit.profile.outputs:
        from seebeck.instrument.network import sockets

        stand_ins.replace(sys.modules, "network", network)
        for name in ("socket", "select"):
            stand_ins.replace(vars(sockets), name, Stack(hardware))


class Board(HostedRuntime):
    def _run_firmware(self) -> None:
        replace_files_and_serial(Folder(self.flash), self.bench.hardware)
        exec(compile(paths.FIRMWARE_MAIN.read_text("utf-8"), paths.FIRMWARE_MAIN, "exec"), {})
