"""Puts a simulated board on a pseudo-terminal, in real time."""

import contextlib
import os
import select
import sys
import time
from collections.abc import Callable

from seebeck_tools.errors import UserError
from seebeck_tools.simulator.runtime import Runtime

_STEP_MS = 5


def serve(board: Runtime, announce: Callable[[str], None], is_wanted: Callable[[], bool]) -> None:
    """Announces the port's path, then runs while `is_wanted()` and the firmware lasts."""
    if sys.platform == "win32":
        raise UserError("Windows has no pseudo-terminals. Leave out --pty, or use WSL.")
    import tty

    ours, theirs = os.openpty()  # holding their end too keeps the port alive between clients
    try:
        tty.setraw(theirs)
        os.set_blocking(ours, False)
        announce(os.ttyname(theirs))
        unsent = b""
        due_s = time.monotonic()
        while is_wanted() and not board.has_stopped:
            if select.select([ours], [], [], max(0, due_s - time.monotonic()))[0]:
                board.write(os.read(ours, 4096))
            board.run_for(_STEP_MS)
            # An emulator that has fallen behind does not race to catch up.
            due_s = max(due_s + _STEP_MS / 1000, time.monotonic() - 0.1)
            if not unsent:
                unsent = board.read()
            with contextlib.suppress(BlockingIOError):
                unsent = unsent[os.write(ours, unsent) :] if unsent else b""
            board.set_host_reads(not unsent)
    finally:
        os.close(ours)
        os.close(theirs)
