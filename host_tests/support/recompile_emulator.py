"""Compiles the emulator's core for this Python, from the C files that come with it.

PyPI's build keeps to the stable ABI, and runs at a third of the speed. Python prefers a module
that is named for its own version, so PyPI's files stay as they are.
"""

import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import files
from pathlib import Path

# Read here, because sysconfig is not safe to use from several threads before Python 3.12.
LINKER, FLAGS, SUFFIX = sysconfig.get_config_vars("LDSHARED", "CCSHARED", "EXT_SUFFIX")
HEADERS = sysconfig.get_path("include")


def _compile(source, folder):
    options = f"{FLAGS} -O2 -w -fwrapv -fno-strict-aliasing -DNDEBUG".split()
    module = Path(folder, source.stem + SUFFIX)
    command = [*shlex.split(LINKER), *options, "-I", HEADERS]
    subprocess.run([*command, source, "-o", module], check=True, capture_output=True)
    return module


def main():
    sources = [Path(each.locate()) for each in files("rp2040py") if each.suffix == ".c"]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        try:
            modules = list(pool.map(lambda source: _compile(source, folder), sources))
        except (OSError, subprocess.CalledProcessError):
            print("With no C compiler or no Python headers, the emulator is slow.", file=sys.stderr)
            return
        for source, module in zip(sources, modules, strict=True):  # all or none: they share types
            shutil.copy(module, source.parent)


if __name__ == "__main__":
    main()
