"""The real mpremote against stock MicroPython on the emulated RP2040."""

import re
import subprocess
import sys

import pytest

from seebeck_tools import paths
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.raw_repl import RawRepl, read_until
from support import kernel_bits
from support.doc_examples import blocks
from support.emulated import image, needs_pty, on_a_port
from support.harness import seebeck

pytestmark = [needs_pty, pytest.mark.slow]

SPI_AND_I2C = """
processor = "rp2040"
settings = { stream = "csv" }
buses.spi0 = { sck = 18, mosi = 19, miso = 16 }
buses.i2c0 = { sda = 4, scl = 5 }
chips.fine = { model = "ads1220", bus = "spi0", cs = 17, gain = 32 }
chips.coarse = { model = "ads1115", bus = "i2c0" }
channels = [
  { type = "C", chip = "fine", cold = 0.0 },
  { type = "K", chip = "coarse", cold = "fine" },
]
"""


def test_flash_takes_a_bare_micropython_to_right_readings(tmp_path):
    image()
    path = tmp_path / "both.toml"
    path.write_text(SPI_AND_I2C)
    bench = Bench(load_profile(path), hot_celsius=-100.0)
    bench.junctions[0].millivolts = 37.0702  # the top of type C, as a table would round it
    ours = board_files(bench.profile, "armv6m")
    theirs = {"main.py": b"print('mine')", "main_saved_1.py": b"older", "notes.txt": b"keep me"}
    # What a flash that was cut off leaves, over an install from source. Files are slow to send.
    half_done = {name: ours[name] for name in ours if re.search("/(tables|commands)/", name)}
    half_done |= {"lib/seebeck/tables/c.mpy": b"", "lib/seebeck/kernel.py": b"raise SystemExit"}
    board = start(bench, "rp2040", files=theirs | half_done)

    with on_a_port(board) as port:
        result = seebeck("flash", "--board", path, "--port", port, timeout=600)
    assert result.returncode == 0, result.stderr
    assert result.stdout == "0,1,T1,C,2315.000,C,0.000,ok,none,\n"
    assert "main.py is now main_saved_2.py" in result.stderr
    assert f"verified {len(ours) - len(half_done) + 2} of {len(ours)} files" in result.stderr

    over_i2c = re.search(rb",2,T2,K,(-[\d.]+),C,25.000,ok", read_until(board, b",25.000,ok"))
    assert float(over_i2c[1]) == pytest.approx(-100, abs=0.13)  # half a step at 30.5 µV/°C
    kept = RawRepl(board).exec(
        f"for name in {[*theirs, 'main_saved_2.py'][1:]}: print(open(name).read())"
    )
    assert kept.split("\r\n")[:3] == ["older", "keep me", "print('mine')"]


def test_the_combined_uf2_boots_to_a_reading(tmp_path):
    path, combined = tmp_path / "fahrenheit.toml", tmp_path / "combined.uf2"
    path.write_text(SPI_AND_I2C.replace('stream = "csv"', 'unit = "F"'))
    assert seebeck("flash", "--board", path, "--image", image(), "--uf2", combined).returncode == 0
    bench = Bench(load_profile(path))
    bench.junctions[0].millivolts = 37.0702
    first = read_until(start(bench, "rp2040", image=combined), b"\r\n").decode()
    assert first == "    0.000 s  T1  C 4199.000 °F  cold  32.000\r\n"


def test_the_mip_package_installs_runs_the_docs_example_and_gives_cpythons_bits():
    image()
    board = start(Bench("pico-max31855", hot_celsius=300), "rp2040", files={})
    with on_a_port(board) as port:
        command = [sys.executable, "-m", "mpremote", "connect", port, "mip", "install"]
        subprocess.run([*command, "package.json"], cwd=paths.CHECKOUT, check=True, timeout=600)
    board.write(b"\x02")
    repl = RawRepl(board)
    example, printed = (block.text for block in blocks(paths.CHECKOUT / "docs/library.md")[:2])
    status, celsius = repl.exec(example).split()
    assert (status, float(celsius)) == ("ok", pytest.approx(float(printed.split()[1]), abs=1e-4))
    source = kernel_bits.script(steps=12)
    assert repl.exec(source).replace("\r\n", "\n") == kernel_bits.output_under_cpython(source)
