"""What a whole command costs on this computer. Needs Unix."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

SEEBECK = (sys.executable, "-m", "seebeck_tools")


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_megabytes: float


def timed(command: list[str]) -> Cost:
    with tempfile.TemporaryFile("w+", encoding="utf-8") as messages:
        began_s = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began_s, status
        if status:
            messages.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{messages.read()}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)
