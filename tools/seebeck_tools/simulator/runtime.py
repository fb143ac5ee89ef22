"""A simulated board with the firmware running on it, whatever interprets that."""

import importlib
from abc import ABC, abstractmethod
from typing import Any, Self

from seebeck_tools.simulator.bench import Bench

RUNTIMES = ("cpython", "micropython", "rp2040")


class Runtime(ABC):
    """Time passes only inside `run_for`, so a test changes the bench between calls."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    @abstractmethod
    def run_for(self, milliseconds: float) -> None: ...

    @abstractmethod
    def write(self, data: bytes) -> None:
        """Sends bytes to the board's serial port."""

    @abstractmethod
    def read(self) -> bytes:
        """Takes what the board has sent."""

    @abstractmethod
    def set_host_reads(self, reads: bool) -> None:
        """False is a port that is open, with nobody reading it."""

    @property
    def has_stopped(self) -> bool:
        """Whether the firmware has ended, on a runtime with no REPL to fall back to."""
        return False

    def close(self) -> None:  # noqa: B027
        """Frees whatever the runtime holds."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def start(bench: Bench, runtime: str = "cpython", **options: Any) -> Runtime:
    """Powers the board on."""
    module = importlib.import_module(f"seebeck_tools.simulator.on_{runtime}")
    board: Runtime = module.Board(bench, **options)
    return board
