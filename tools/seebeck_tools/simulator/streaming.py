"""Runs a simulated board and hands on the lines of its stream."""

import time
from collections.abc import Iterator

from seebeck_tools.errors import UserError
from seebeck_tools.simulator.runtime import Runtime

_STEP_MS = 10  # a network client waits for the next


def stream_lines(board: Runtime, in_real_time: bool) -> Iterator[str]:
    began_s = time.monotonic()
    partial_line = b""
    while not board.has_stopped:
        board.run_for(_STEP_MS)
        if in_real_time:
            time.sleep(max(0, began_s + board.bench.world.now_us / 1e6 - time.monotonic()))
        *lines, partial_line = (partial_line + board.read()).split(b"\n")
        for line in lines:
            yield line.decode("utf-8", "replace").rstrip("\r")
    raise UserError("The firmware has stopped. Its last words, if any, are above.")
