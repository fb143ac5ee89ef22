"""A board with the release on it, flashed with today's code."""

import pickle

import pytest

from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.raw_repl import RawRepl, read_until
from support.emulated import image, needs_pty, on_a_port
from support.harness import DATA, seebeck
from support.release import run_as_released

pytestmark = [needs_pty, pytest.mark.slow]

# The release's own files for the board, and what it answers with the sample's settings saved.
AS_RELEASED = """
import pathlib, pickle, shutil
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.simulator import Bench, start
flash = pathlib.Path("flash")
flash.mkdir()
shutil.copy("host_tests/data/formats/settings-1.txt", flash / "seebeck_settings.txt")
bench = Bench("pico-ads1220", hot_celsius=300.0)
with start(bench, flash=flash) as board:
    board.write(%r)
    board.run_for(1000)
    answer = board.read().splitlines()[-1]
pathlib.Path("released").write_bytes(pickle.dumps((board_files(bench.profile, "armv6m"), answer)))
"""
QUESTIONS = b"SYST:SETT?;:READ? (@1:2);:FETC:WARN?;:SYST:ERR?\n"


def test_flashing_over_the_release_keeps_its_settings_its_calibration_and_other_files(tmp_path):
    image()
    run_as_released(tmp_path, AS_RELEASED % QUESTIONS)
    files, released_answer = pickle.loads((tmp_path / "released").read_bytes())
    saved = (DATA / "formats" / "settings-1.txt").read_bytes()
    theirs = {"seebeck_settings.txt": saved, "seebeck_settings.txt.1": b"older", "notes.txt": b"hi"}
    board = start(Bench("pico-ads1220", hot_celsius=300.0), "rp2040", files=files | theirs)
    with on_a_port(board) as port:
        result = seebeck("flash", "--board", "pico-ads1220", "--port", port, timeout=1200)
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("0,1,T1,N,")

    board.write(QUESTIONS)
    assert read_until(board, b'error"\r\n').splitlines()[-1] == released_answer
    board.write(b"help hysteresis\n")
    assert b"How far back a reading" in read_until(board, b"channels.\r\n")
    repl = RawRepl(board)
    for name, content in theirs.items():
        assert repl.exec(f"print(open({name!r}, 'rb').read().hex())").strip() == content.hex()
    at_root, in_package = repl.exec(
        "import os; print(*sorted(os.listdir())); print(*os.listdir('lib/seebeck'))"
    ).splitlines()
    assert at_root.split() == sorted([*theirs, "lib", "main.py", "seebeck_board.json"])
    assert not {"commands", "console", "sampling", "instrument.mpy"} & set(in_package.split())
