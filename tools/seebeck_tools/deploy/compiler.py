"""Compiles one module for a processor, with an mpy-cross that is known to get it right."""

import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

from seebeck_tools.errors import UserError
from seebeck_tools.parts import require

# By the number that MicroPython reports. Each Arm core loads the code of those before it.
ARCHITECTURES = {4: "armv6m", 5: "armv7m", 6: "armv7m", 7: "armv7m", 10: "xtensawin", 11: "rv32imc"}
# Before it, an mpy-cross built by an old GCC, as PyPI's for x86 Linux are, miscounts the
# registers that it saves, and so wrecks the stack pointer in every RISC-V viper function.
OLDEST_VERSION = (1, 26)
_MEND = "Run `pip install --upgrade mpy-cross`."


@cache
def compile_file(source: Path, architecture: str) -> bytes:
    return compile_with(installed_compiler(), source, architecture)


def compile_text(name: str, source: str, architecture: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.py")
        path.write_text(source, "utf-8")
        return compile_with(installed_compiler(), path, architecture)


@cache
def installed_compiler() -> Path:
    require("mpy_cross", "Compiling the firmware")
    import mpy_cross

    mpy_cross.fix_perms()
    return trusted(Path(mpy_cross.mpy_cross))


def trusted(compiler: Path) -> Path:
    """Asks the program itself, since pip can be made to install any version."""
    said = _run(compiler, "--version")
    version = re.search(r"MicroPython v?(\d+)\.(\d+)", said)
    if not version or (int(version[1]), int(version[2])) < OLDEST_VERSION:
        raise UserError(
            "Seebeck needs mpy-cross {}.{} or later, as older ones write code that crashes some "
            "boards, and this is {}. {}".format(*OLDEST_VERSION, said.partition(";")[0], _MEND)
        )
    return compiler


def compile_with(compiler: Path, source: Path, architecture: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "module.mpy")
        # -O3 leaves out line numbers, which would take 2 KB of the heap. The stem is a name
        # that MicroPython keeps anyway.
        _run(compiler, "-O3", f"-march={architecture}", "-s", source.stem, "-o", target, source)
        return target.read_bytes()


def _run(compiler: Path, *arguments: str | Path) -> str:
    try:
        result = subprocess.run([compiler, *arguments], capture_output=True, check=False)
    except OSError as error:
        raise UserError(f"mpy-cross cannot run on this computer: {error}. {_MEND}") from error
    said = " ".join((result.stdout + result.stderr).decode(errors="replace").split())
    if result.returncode:
        raise UserError(f"mpy-cross {' '.join(map(str, arguments))} failed: {said}")
    return said
