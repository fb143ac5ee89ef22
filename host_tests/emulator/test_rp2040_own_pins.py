"""MicroPython's own SoftSPI and SoftI2C, edge by edge, and the drag-and-drop file of a Pico W."""

import json

import pytest
from rp2040py.gpio_pin import FUNCTION_SIO

from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator import Bench, DataSheetViolation, start
from seebeck_tools.simulator.on_rp2040 import cached_images
from seebeck_tools.simulator.raw_repl import RawRepl, read_until
from support.emulated import INSTRUMENT_AND_ITS_LOOP, image
from support.harness import Thermometer, seebeck
from support.own_pins import mixed

pytestmark = pytest.mark.slow

WITH_THE_HEAP_LOCKED = (
    INSTRUMENT_AND_ITS_LOOP
    + b"""
instrument.console.stream.switch(True)
instrument.sampler.begin()

run_for(1900)
micropython.heap_lock()
run_for(1000)
micropython.heap_unlock()
print("unlocked")
run_for(2000)
print("done")
"""
)


def test_soft_buses_read_right_allocate_nothing_and_free_themselves():
    image()
    profile = mixed()
    profile.settings["format"] = "jsonl"
    files = board_files(profile, "armv6m") | {"main.py": WITH_THE_HEAP_LOCKED}
    with Thermometer(profile, hot=400.0, cold=-10.5, runtime="rp2040", files=files) as meter:
        printed = read_until(meter.board, b"unlocked\r\n", 8000)
        meter.bench.inject("sda_held", chip="mcp3421")
        printed += read_until(meter.board, b"done\r\n", 3000)
        pins = meter.board.mcu.gpio
    rows = [json.loads(line) for line in printed.splitlines() if line.startswith(b"{")]
    for time_ms in (2000, 4000):
        read = {row["channel"]: row["temperature"] for row in rows if row["time_ms"] == time_ms}
        assert read == pytest.approx(dict.fromkeys(range(1, 8), 400), abs=0.3)
    faults = [(row["channel"], row["status"]) for row in rows if row["status"] != "ok"]
    # Whichever of the two chips meets the held line first frees it.
    assert faults in ([(1, "no_device")], [(1, "cold_junction")])
    spare, alarm = pins[profile.buses["spi2"].spare_pin], pins[19]
    assert (spare.function_select, spare.output_enable) == (FUNCTION_SIO, False)
    assert (alarm.function_select, alarm.output_enable) == (FUNCTION_SIO, True)


def test_soft_i2c_at_its_usual_speed_cuts_short_the_pulse_after_a_stretch():
    image()
    repl = RawRepl(start(Bench(mixed()), "rp2040", files={}))
    identity = (
        "from machine import Pin, SoftI2C\n"
        "print(SoftI2C(Pin(26), Pin(21), freq={}).readfrom_mem(0x60, 0x20, 2)[0])"
    )
    assert repl.exec(identity.format(mixed().buses["i2c1"].frequency_hz)).strip() == "65"
    with pytest.raises(DataSheetViolation, match="too short"):
        repl.exec(identity.format(50_000))


def test_the_combined_uf2_of_a_pico_w_boots_to_a_reading(tmp_path):
    """The emulated board has no radio, and so nothing that could reach a network."""
    images = [path for path in cached_images() if "PICO_W" in path.name]
    if not images:
        pytest.skip("there is no MicroPython image for a Pico W")
    path, combined = tmp_path / "kiln.toml", tmp_path / "kiln.uf2"
    assert seebeck("init", path, "--board", "pico w", "--chip", "max31856").returncode == 0
    result = seebeck("flash", "--board", path, "--image", images[-1], "--uf2", combined)
    assert result.returncode == 0 and "Warning" not in result.stderr
    board = start(Bench(load_profile(path), hot_celsius=300.0), "rp2040", image=combined)
    assert float(read_until(board, b"\r\n").split()[4]) == pytest.approx(300, abs=0.02)
    about = "import os, sys; print(sys.implementation._machine, os.statvfs('/')[2])"
    assert RawRepl(board).exec(about).strip() == "Raspberry Pi Pico W with RP2040 212"
