"""The firmware under CPython."""

import importlib
from typing import IO, Any

from seebeck_tools import paths
from seebeck_tools.simulator import stand_ins
from seebeck_tools.simulator.hosted import HostedRuntime


class Board(HostedRuntime):
    def _run_firmware(self) -> None:
        # These modules are shared with the host, so the stand-ins go only where they are used.
        serial = self.bench.hardware.serial
        for module, name, stand_in in (
            ("console.port", "sys", serial),
            ("console.port", "select", serial),
            ("board", "open", self._open),
        ):
            stand_ins.replace(vars(importlib.import_module(f"seebeck.{module}")), name, stand_in)
        exec(compile(paths.FIRMWARE_MAIN.read_text("utf-8"), paths.FIRMWARE_MAIN, "exec"), {})

    def _open(self, name: str, mode: str = "r") -> IO[Any]:
        return (self.flash / name).open(mode)
