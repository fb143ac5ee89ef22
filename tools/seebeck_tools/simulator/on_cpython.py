"""The firmware under CPython."""

import importlib
import os
from pathlib import Path
from types import ModuleType
from typing import IO, Any

from seebeck_tools import paths
from seebeck_tools.simulator import stand_ins
from seebeck_tools.simulator.hosted import HostedRuntime


class Folder:
    """Stands in for the board's `os` and `open`."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def open(self, name: str, mode: str = "r") -> IO[Any]:
        return (self._path / name).open(mode)

    def listdir(self) -> list[str]:
        return os.listdir(self._path)

    def rename(self, old: str, new: str) -> None:
        (self._path / old).replace(self._path / new)


class Board(HostedRuntime):
    def _run_firmware(self) -> None:
        # The host shares these modules, so the stand-ins go only where they are used.
        serial, files = self.bench.hardware.serial, Folder(self.flash)

        def import_with_files(name: str, *_: object) -> ModuleType:
            module = importlib.import_module(name)
            if name in ("seebeck.board", "seebeck.commands.store"):
                vars(module).update(open=files.open, os=files)
            return module

        for module, name, stand_in in (
            ("console.port", "sys", serial),
            ("console.port", "select", serial),
            ("app", "os", files),
            ("transient", "__import__", import_with_files),
        ):
            stand_ins.replace(vars(importlib.import_module(f"seebeck.{module}")), name, stand_in)
        exec(compile(paths.FIRMWARE_MAIN.read_text("utf-8"), paths.FIRMWARE_MAIN, "exec"), {})
