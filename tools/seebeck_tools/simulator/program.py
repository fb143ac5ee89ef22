"""Runs a user's whole MicroPython program on a bench, so many simulated seconds at a time."""

import contextlib
import math
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

from seebeck_tools.errors import UserError
from seebeck_tools.simulator import simulated_asyncio, stand_ins
from seebeck_tools.simulator.hardware import BOOT_MS, Hardware, Reset
from seebeck_tools.simulator.program_files import Flash, Interpreter

_MOST_IGNORED_HALTS = 1000


class _Halt(BaseException):
    """Unwinds the program's thread. Each call on the hardware raises it, so no pin changes."""


class Program:
    """The program has a thread, which takes turns with the caller's.

    Tests use `run`, `globals`, `has_ended`, `resets` and `flash`.
    """

    def __init__(self, hardware: Hardware, path: Path, modules: Mapping[str, Any]) -> None:
        if stand_ins.running() is not hardware:
            raise RuntimeError("load one program to a bench, inside `with Bench(...)`")
        if not path.is_file():
            raise UserError(
                f"There is no program {path.absolute()}. Give the path of its main .py file."
            )
        self._hardware, self._path, self._modules = hardware, path.resolve(), modules
        self._scratch = tempfile.TemporaryDirectory(prefix="seebeck-", ignore_cleanup_errors=True)
        self.flash = Path(self._scratch.name)
        self._files = Flash(self.flash, self._path.parent)
        self.resets = 0
        self._failure: BaseException | None = None
        self._reset: tuple[Reset, float] | None = None
        self._is_closed = False
        self._caller_turn = threading.Semaphore(0)
        simulated_asyncio.discard_board_loop(hardware)
        hardware.on_reset, hardware.agenda.on_error = self._ask_for_reset, self._fail
        stand_ins.before_uninstall(self._close)
        self._boot(0)

    def run(self, seconds: float) -> None:
        """Lets that much simulated time pass. Raises whatever the program has failed to catch."""
        if not 0 <= seconds < math.inf:
            raise ValueError("seconds must be a finite number, 0 or more")
        if self._is_closed:
            raise RuntimeError("the program ended with its `with Bench(...)`")
        hardware = self._hardware
        end_us = hardware.circuit.world.now_us + 1e6 * seconds
        while True:
            pause = hardware.agenda.at(end_us, self._pause)
            self._take_turn()
            pause.cancel()
            if failure := self._failure:
                self._failure = None
                raise failure
            if not self._reset:
                return
            (cause, off_ms), self._reset = self._reset, None
            self._power_off()
            hardware.start_afresh(cause)
            self.resets += 1
            self._boot(off_ms + BOOT_MS)

    def _boot(self, delay_ms: float) -> None:
        self.globals: dict[str, Any] = {"__name__": "__main__"}
        self.has_ended = False
        self._halts = 0
        self._program_turn = threading.Semaphore(0)
        self._hardware.thread = threading.Thread(target=self._live, args=(delay_ms,), daemon=True)
        self._hardware.thread.start()

    def _take_turn(self) -> None:
        self._program_turn.release()
        self._caller_turn.acquire()

    def _power_off(self) -> None:
        self._hardware.agenda.at(-math.inf, self._halt)
        self._take_turn()

    def _close(self) -> None:
        self._is_closed = True
        self._power_off()
        self._hardware.agenda.clear()
        self._hardware.on_reset = None
        self._scratch.cleanup()

    # The rest runs in the program's thread.

    def _live(self, delay_ms: float) -> None:
        hardware = self._hardware
        self._program_turn.acquire()
        with contextlib.suppress(_Halt):
            if delay_ms:
                hardware.sleep_ms(delay_ms)
                hardware.first_ticks_ms = -math.floor(hardware.circuit.world.now_us / 1000)
            self._run_main()
            while True:  # at the prompt, timers, PWM and the watchdog go on
                try:
                    hardware.sleep_ms(math.inf)
                except _Halt:
                    raise
                except BaseException as failure:  # noqa: BLE001  from a timer's callback
                    self._fail(failure)
        simulated_asyncio.discard_board_loop(hardware)
        self._caller_turn.release()

    def _run_main(self) -> None:
        hardware = self._hardware
        hardware.agenda.serve()
        simulated_asyncio.board_loop(hardware)
        interpreter = Interpreter(self._path.parent, self._files, self._modules, hardware)
        try:
            interpreter.run(self._path, self.globals)
        except SystemExit:
            pass
        except BaseException as failure:  # noqa: BLE001  raised again in the caller's thread
            if not self._halts:
                self.has_ended = True
                self._fail(failure)
        self.has_ended = self.has_ended or not self._halts

    def _pause(self) -> None:
        self._caller_turn.release()
        self._program_turn.acquire()

    def _fail(self, failure: BaseException) -> None:
        if not self._halts:
            self._failure = failure
            self._pause()

    def _ask_for_reset(self, cause: Reset, off_ms: float) -> None:
        if not self._halts:
            self._reset = cause, off_ms
            self._pause()
        self._halt()

    def _halt(self) -> NoReturn:
        self._halts += 1
        if self._halts > _MOST_IGNORED_HALTS:  # by a bare `except` in a loop, so leave it asleep
            self._caller_turn.release()
            threading.Event().wait()
        self._hardware.agenda.at(-math.inf, self._halt)
        raise _Halt
