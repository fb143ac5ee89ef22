"""What the CPython and Unix-port runtimes share: a thread that takes turns with the caller."""

import contextlib
import tempfile
import threading
from abc import abstractmethod
from collections.abc import Callable
from pathlib import Path

from seebeck_tools.profiles.profile import BOARD_FILE
from seebeck_tools.simulator.bench import Bench
from seebeck_tools.simulator.hardware import BOOT_MS, Reset
from seebeck_tools.simulator.runtime import Runtime

_CTRL_C = 3


class PowerOff(BaseException):
    """Unwinds the firmware's thread."""


class WatchdogReset(BaseException):
    """Unwinds the firmware, to start it again."""


class HostedRuntime(Runtime):
    """`flash` is a folder that stands for the board's file system; by default a temporary one."""

    def __init__(self, bench: Bench, flash: Path | None = None) -> None:
        super().__init__(bench)
        self._scratch = tempfile.TemporaryDirectory(prefix="seebeck-")
        self.flash = flash or Path(self._scratch.name)
        (self.flash / BOARD_FILE).write_text(bench.profile.board_json())
        self._serial = bench.hardware.serial
        self._deadline_us = 0.0
        self._interruption: BaseException | None = None
        self._failure: BaseException | None = None
        self._has_stopped = False
        self._firmware_turn = threading.Semaphore(0)
        self._caller_turn = threading.Semaphore(0)
        bench.__enter__()
        bench.hardware.wait_until = self._wait_until
        self._thread = threading.Thread(target=self._live, daemon=True)
        bench.hardware.thread = self._thread  # so the host's own threads keep to real time
        self._thread.start()

    @abstractmethod
    def _run_firmware(self) -> None: ...

    @property
    def has_stopped(self) -> bool:
        return self._has_stopped

    def run_for(self, milliseconds: float) -> None:
        self._deadline_us = self.bench.world.now_us + 1000 * milliseconds
        if not self._has_stopped:
            self._firmware_turn.release()
            self._caller_turn.acquire()
        if self._failure:
            failure, self._failure = self._failure, None
            raise failure
        self.bench.world.advance_to(self._deadline_us)

    def write(self, data: bytes) -> None:
        for byte in data:
            if byte == _CTRL_C:
                self._serial.received.clear()
                self._interruption = KeyboardInterrupt()
            else:
                self._serial.received.append(byte)

    def read(self) -> bytes:
        data = bytes(self._serial.sent)
        self._serial.sent.clear()
        return data

    def set_host_reads(self, reads: bool) -> None:
        self._serial.host_reads = reads

    def close(self) -> None:
        self._interruption = PowerOff()
        self._firmware_turn.release()
        self._thread.join()
        self.bench.hardware.lan.close_sockets()
        self.bench.__exit__()
        self._scratch.cleanup()

    def _live(self) -> None:
        self._firmware_turn.acquire()
        try:
            while not isinstance(self._interruption, PowerOff) and self._ends_in_a_reset():
                self._start_again()
        except PowerOff:
            pass
        except BaseException as failure:  # noqa: BLE001  raised again in the caller's thread
            self._failure = failure
        self._has_stopped = True
        self._caller_turn.release()

    def _ends_in_a_reset(self) -> bool:
        hardware = self.bench.hardware
        try:
            self._run_firmware()
        except WatchdogReset as reset:
            # A real reset runs no `finally`, so what the firmware's did is undone.
            (hardware.watchdog_mark,) = reset.args
            return True
        return False

    def _start_again(self) -> None:
        """What was unread is lost. What comes while the board boots waits for it."""
        self._serial.received.clear()
        self.bench.hardware.start_afresh(Reset.WATCHDOG)
        booted_us = self.bench.world.now_us + 1000 * BOOT_MS
        while self.bench.world.now_us < booted_us:
            with contextlib.suppress(KeyboardInterrupt):  # there is nothing to stop yet
                self.bench.hardware.wait(booted_us)

    def _wait_until(self, then_us: float, is_woken: Callable[[], bool]) -> None:
        world, hardware = self.bench.world, self.bench.hardware
        bites_us = hardware.watchdog_fed_us + 1000 * hardware.watchdog_timeout_ms
        while True:
            if interruption := self._interruption:
                self._interruption = None
                raise interruption
            if is_woken():
                return
            world.advance_to(min(then_us, bites_us, self._deadline_us))
            if world.now_us >= bites_us:
                raise WatchdogReset(hardware.watchdog_mark)
            if then_us <= self._deadline_us:
                return
            self._caller_turn.release()
            self._firmware_turn.acquire()
