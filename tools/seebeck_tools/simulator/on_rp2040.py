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
from seebeck_tools.simulator.rp2040_radio import Radio
from seebeck_tools.simulator.rp2040_usb import UsbHost
from seebeck_tools.simulator.rp2040_wiring import wire_up
from seebeck_tools.simulator.runtime import Runtime

ARCHITECTURE = "armv6m"
_INSTRUCTIONS_A_TICK = 64  # alarms still fire on time; this only saves work


def cached_images() -> dict[Path, tuple[int, ...]]:
    """Every Pico and Pico W image that is new enough, with its version, from old to new."""
    versions = {
        path: tuple(map(int, match.groups()))
        for path in _cache().glob("*.uf2")
        if (match := re.match(r"RPI_PICO(?:_W)?-(?:\d+-)?v(\d+)\.(\d+)\.(\d+)", path.name))
    }
    in_order = sorted(versions, key=lambda path: (versions[path], path))
    return {path: versions[path] for path in in_order if versions[path] >= (1, 24)}


def find_image(needs_radio: bool = False) -> Path:
    """The newest for a Pico, or failing that for a Pico W. Never downloads."""
    if named := os.environ.get("MICROPYTHON_UF2"):
        return Path(named)
    board = "RPI_PICO_W" if needs_radio else "RPI_PICO"
    suitable = [path for path in cached_images() if path.name.startswith(board)]
    images = sorted(suitable, key=lambda path: path.name.startswith("RPI_PICO-"))
    if not images:
        raise UserError(
            "The emulator needs MicroPython 1.24 or later. Download the .uf2 from "
            f"micropython.org/download/{board} into {_cache()}, or name it in MICROPYTHON_UF2."
        )
    return images[-1]


def _cache() -> Path:
    return Path.home() / ".cache" / "rp2040py"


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
        has_network = "network" in bench.profile.outputs
        pages = uf2.read_pages(image or find_image(has_network))
        if image is None:
            files = board_files(bench.profile, ARCHITECTURE) if files is None else files
            pages = uf2.with_files(pages, files)
        # Even for a Pico W's image: rp2040py's own bridge would relay to the computer's network.
        self.mcu: Any = build_rp2040("pico")
        mcu = self.mcu
        self.radio = Radio(mcu) if has_network else None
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
