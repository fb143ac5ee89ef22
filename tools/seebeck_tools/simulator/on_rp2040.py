"""Stock MicroPython on an emulated RP2040, with the chip models on its buses."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from rp2040py.boards import build_rp2040
from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.simulator import Simulator
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from seebeck_tools.deploy import uf2
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.errors import UserError
from seebeck_tools.simulator.bench import Bench
from seebeck_tools.simulator.rp2040_usb import UsbHost
from seebeck_tools.simulator.rp2040_wiring import wire_up
from seebeck_tools.simulator.runtime import Runtime

ARCHITECTURE = "armv6m"
_INSTRUCTIONS_A_TICK = 64  # alarms still fire on time; this only saves work


def find_image() -> Path:
    """Never downloads."""
    if named := os.environ.get("MICROPYTHON_UF2"):
        return Path(named)
    cache = Path.home() / ".cache" / "rp2040py"
    versions = {
        tuple(map(int, match.groups())): path
        for path in cache.glob("RPI_PICO-*.uf2")
        if (match := re.search(r"-v(\d+)\.(\d+)\.(\d+)", path.name))
    }
    if not versions or max(versions) < (1, 24):
        raise UserError(
            "The emulator needs MicroPython 1.24 or later. Download the .uf2 from "
            f"micropython.org/download/RPI_PICO into {cache}, or name it in MICROPYTHON_UF2."
        )
    return versions[max(versions)]


class Board(Runtime):
    """Holds the profile's firmware, or else the given `files`, or else the given `image` alone."""

    def __init__(
        self, bench: Bench, files: Mapping[str, bytes] | None = None, image: Path | None = None
    ) -> None:
        super().__init__(bench)
        if bench.profile.processor.port != "rp2":
            raise UserError(
                f"{bench.profile.name} is for an {bench.profile.processor.name}, which is not "
                "emulated. Use a pico profile, or --runtime micropython."
            )
        pages = uf2.read_pages(image or find_image())
        if image is None:
            files = board_files(bench.profile, ARCHITECTURE) if files is None else files
            pages = uf2.with_files(pages, files)
        self.mcu: Any = build_rp2040("pico")
        mcu = self.mcu
        mcu.logger = ConsoleLogger(LogLevel.ERROR)
        mcu.load_bootrom(BOOTROM_B1)
        for address, page in pages.items():
            offset = address - uf2.FLASH_ADDRESS
            mcu.flash[offset : offset + len(page)] = page
        mcu.core.pc = uf2.FLASH_ADDRESS
        self._simulator = Simulator(rp2040=mcu)
        self._deadline = mcu.clock.create_alarm(self._pause)
        self.usb = UsbHost(mcu)
        wire_up(mcu, bench)

    def run_for(self, milliseconds: float) -> None:
        self._simulator.stopped = False
        self._deadline.schedule(milliseconds * 1e6)
        while not self._simulator.stopped:
            execute_batch(self._simulator, _INSTRUCTIONS_A_TICK)
        self.bench.world.advance_to(self.mcu.clock.micros)

    def write(self, data: bytes) -> None:
        self.usb.write(data)

    def read(self) -> bytes:
        return self.usb.read()

    def set_host_reads(self, reads: bool) -> None:
        self.usb.set_reading(reads)

    def _pause(self) -> None:
        self._simulator.stopped = True
