"""Watches the real main loop from inside. Runs on the board."""

import gc
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STEADY_MS = 2000


def run(settling_ms: int = 800) -> None:
    gc.collect()
    at_start_bytes = gc.mem_alloc()
    from seebeck.instrument.connections.serial import Serial
    from seebeck.instrument.heap import tidy

    began_ms: Any = None
    woke_us: Any = None
    held_bytes = settled_bytes = busy_us = 0

    def watched_sleep(self: Serial, wait_ms: int) -> None:
        nonlocal began_ms, woke_us, held_bytes, settled_bytes, busy_us
        if began_ms is None:
            began_ms = time.ticks_ms()
        running_ms = time.ticks_diff(time.ticks_ms(), began_ms)
        if settled_bytes:
            busy_us += time.ticks_diff(time.ticks_us(), woke_us)
        elif running_ms >= settling_ms:
            gc.collect()
            held_bytes = gc.mem_alloc() - at_start_bytes
            tidy()
            gc.disable()
            settled_bytes = gc.mem_alloc()
        if running_ms >= settling_ms + _STEADY_MS:
            allocated_bytes = gc.mem_alloc() - settled_bytes
            gc.enable()
            print("\nfigure cycle_bytes", allocated_bytes)
            print("figure firmware_bytes", held_bytes)
            print("figure timed_load_percent", busy_us / _STEADY_MS / 10)
            raise KeyboardInterrupt
        time.sleep_ms(wait_ms)
        woke_us = time.ticks_us()

    Serial.sleep = watched_sleep  # type: ignore[method-assign]
    __import__("main")
