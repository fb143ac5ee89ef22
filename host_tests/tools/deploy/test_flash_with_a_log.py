"""Flashing a board whose log has filled its flash, on real littlefs."""

import contextlib
import hashlib
import io
from types import SimpleNamespace

import pytest

from seebeck.instrument.outputs.log import segments
from seebeck_tools.deploy import install
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.deploy.repl import Repl
from support.board_log import BLOCK_BYTES, Disk, FlashChip, logging_profile


class ReplOn(Repl):
    """Runs the installer's code under CPython, with the disk for its files."""

    def __init__(self, disk):
        def ilistdir(folder):
            return [(e.name, 0x4000 if e.type == 2 else 0x8000) for e in disk.scandir(folder)]

        shared = ("listdir", "mkdir", "remove", "stat", "statvfs")
        board_os = SimpleNamespace(
            **{name: getattr(disk, name) for name in shared}, ilistdir=ilistdir
        )
        self._names = {"os": board_os, "hashlib": hashlib, "open": disk.open}
        self.write_file = disk.put

    def exec(self, source):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(source.replace("import hashlib, os, sys", ""), self._names)
        return printed.getvalue()


@pytest.mark.parametrize("new_modules", [1, 30])
def test_the_log_is_kept_and_its_oldest_gives_way_only_to_much_more_firmware(
    new_modules, monkeypatch
):
    files = board_files(logging_profile(), "armv6m")
    disk, said = Disk(FlashChip(), files), []
    with disk.as_the_boards():
        writer = segments.Writer(1)
        for number in range(130):
            writer.begin_segment()
            writer.add(bytes([number]) * BLOCK_BYTES)
        before = [segments.Segment(number)[0:8192] for number in segments.numbers()]
    files = {name: content + b"!" * name.endswith(".mpy") for name, content in files.items()}
    files |= {f"lib/seebeck/new/{n}.mpy": bytes(3000) for n in range(new_modules)}
    monkeypatch.setattr(install, "architecture_of", lambda *_: "armv6m")
    monkeypatch.setattr(install, "board_files", lambda *_: files)
    install.install(ReplOn(disk), logging_profile(), said.append)
    with disk.as_the_boards():
        after = [segments.Segment(number)[0:8192] for number in segments.numbers()]
    dropped = len(before) - len(after)
    assert after == before[dropped:] and said[-1].startswith("Copied and verified")
    if new_modules == 1:
        assert (dropped, len(said)) == (0, 1)
    else:
        assert 0 < dropped < new_modules and f"The oldest {dropped} of" in said[0]
