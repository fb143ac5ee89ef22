"""Mixed commands on MicroPython's Unix port, in a small heap. `make command-soak` sends 100,000.

Two connections take turns with every example in the table, half of them garbled.
"""

import random
import re
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from seebeck_tools import paths
from seebeck_tools.deploy.compiler import compile_file
from seebeck_tools.simulator import Bench, on_micropython, start
from support.commands import mutated_lines

HEAP_KB = 320  # this port's pointers have 64 bits, so that is less room than a Pico has
_ROUNDS = 10
_MAIN = """
import gc, time
from seebeck.instrument.board import build
from seebeck.instrument.connections.transport import Transport

class Script(Transport):
    line, at = b"", 0
    def read_byte(self):
        self.at += 1
        return self.line[self.at - 1] if self.at <= len(self.line) else -1
    def _write(self, data, start, end):
        return end - start

instrument = build()
scripts = [Script(2), Script(2)]
for script in scripts:
    instrument.connect(script)
instrument.sampler.begin()

def send(script, line):
    script.line, script.at, script.has_input = line, 0, True
    while script.has_input:
        wait_ms = instrument.poll()
        if not script.is_listening:
            time.sleep_ms(wait_ms)

def soak():
    with open("lines", "rb") as lines:
        for count, line in enumerate(lines):
            if line == b"weigh\\n":
                for script in scripts:
                    send(script, b"*RST;CAL:CLE (@1:2);*CLS;READ? (@1:2);STR OFF\\n")
                gc.collect()
                print("held", gc.mem_alloc())
            else:
                send(scripts[count & 1], line)
soak()
print("done")
"""


def _compiled_as_for_a_board(package):
    """All but the viper, which this port compiles for itself. Compiling takes far more heap."""
    shutil.copytree(paths.FIRMWARE_PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
    for source in list(package.rglob("*.py")):
        if source.name != "cpython.py" and "@micropython.viper" not in source.read_text("utf-8"):
            source.with_suffix(".mpy").write_bytes(compile_file(source, "armv6m"))
            source.unlink()
    return package


def held_bytes(count):
    """What the heap holds after each tenth of the commands, with the settings put back."""
    chance, command = random.Random(7), on_micropython.unix_port_command()
    with tempfile.TemporaryDirectory() as folder:
        flash = Path(folder)
        (flash / "main.py").write_text(_MAIN)
        rounds = (mutated_lines(chance, count // _ROUNDS, [b"\n"]) for _ in range(_ROUNDS))
        (flash / "lines").write_bytes(b"".join(b"".join(each) + b"weigh\n" for each in rounds))
        small_heap = [*command, "-X", f"heapsize={HEAP_KB}k"]
        package = _compiled_as_for_a_board(flash / "lib" / "seebeck")
        bench = Bench("pico-ads1220")
        with (
            patch.object(paths, "FIRMWARE_PACKAGE", package),
            patch.object(on_micropython.Board, "main_file", flash / "main.py"),
            patch.object(on_micropython, "unix_port_command", lambda: small_heap),
            start(bench, "micropython", flash=flash) as board,
        ):
            board.run_for(1000 * count)
            printed = board.read().decode()
    assert printed.endswith("done\n"), printed[-2000:]
    return [int(number) for number in re.findall(r"held (\d+)", printed)]


if __name__ == "__main__":
    held = held_bytes(int(sys.argv[1]))
    print("Bytes held after each tenth:", *held)
    sys.exit(max(held[_ROUNDS // 2 :]) > max(held[: _ROUNDS // 2]))
