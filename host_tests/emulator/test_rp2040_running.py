"""The running firmware on the emulated RP2040, where the heap, USB and the watchdog are real."""

import json

import pytest

from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.profiles import load_profile, parse_profile
from seebeck_tools.simulator.raw_repl import RawRepl, read_until
from support.emulated import INSTRUMENT_AND_ITS_LOOP, image
from support.harness import Thermometer

SPI_CHIPS = ("ads1220", "ads1118", "max31856", "max31855", "max6675")
I2C_CHIPS = ("ads1115", "mcp3424", "mcp3421", "mcp9600", "mcp9601", "tmp117", "mcp9808", "mcp9800")
ADDRESSES = {"mcp3421": 0x69, "mcp9601": 0x61, "tmp117": 0x49, "mcp9800": 0x4A}
PROBES = {
    **dict.fromkeys((*SPI_CHIPS, "mcp9600")),
    "ads1115": "tmp117",
    "mcp3424": "mcp9800",
    "mcp3421": "mcp9808",
    "mcp9601": "ds18b20",
}
EVERY_DRIVER = {
    "processor": "rp2040",
    "buses": {
        "spi0": {"sck": 18, "mosi": 19, "miso": 16},
        "i2c0": {"sda": 4, "scl": 5},
        "onewire0": {"data": 2},
    },
    "chips": {
        **{name: {"model": name, "bus": "spi0", "cs": 6 + n} for n, name in enumerate(SPI_CHIPS)},
        **{
            name: {"model": name, "bus": "i2c0"}
            | ({"address": ADDRESSES[name]} if name in ADDRESSES else {})
            for name in I2C_CHIPS
        },
        "ds18b20": {"model": "ds18b20", "bus": "onewire0"},
        "die": {"model": "rp2_die"},
    },
    "channels": [
        *(
            {"type": "K", "chip": chip} | ({"cold": cold} if cold else {})
            for chip, cold in PROBES.items()
        ),
        {"type": "K", "chip": "ads1220", "input": 1, "cold": "die"},
    ],
}
# The main loop, with every stage switched on. From the third period, allocating raises.
WITH_THE_HEAP_LOCKED = (
    INSTRUMENT_AND_ITS_LOOP
    + b"""
first = instrument.channels[0]
corrections, settings = first.corrections, first.settings
corrections.gain_ppm, corrections.cold_offset_millicelsius = 1_000_001, 1
corrections.probe_type, corrections.points = "K", [(0, 0), (900_000, 900_001)]
settings.median, settings.smoothing_percent, settings.high_millicelsius = 3, 50, 100_000
instrument.apply([first])
instrument.console.artisan.smooth([70])
instrument.console.stream.switch(True)
instrument.sampler.begin()

run_for(1900)
micropython.heap_lock()
run_for(900)
micropython.heap_unlock()
print("done")
"""
)


def test_every_driver_reads_right_and_allocates_nothing():
    image()
    profile = parse_profile(EVERY_DRIVER | {"settings": {"stream": "jsonl"}})
    files = board_files(profile, "armv6m") | {"main.py": WITH_THE_HEAP_LOCKED}
    with Thermometer(profile, hot=400.0, cold=-10.5, runtime="rp2040", files=files) as meter:
        *lines, last = (
            read_until(meter.board, b">>> ", 6000).decode().split("\r\nMicroPython")[0].splitlines()
        )
    assert last == "done"
    locked = [row for row in map(json.loads, lines) if row["time_ms"] == 2000]
    assert len(locked) == len(profile.channels)
    assert [row for row in locked if row["status"] != "ok"] == []
    for row in locked:
        model = profile.channels[row["channel"] - 1].chip
        # The MAX6675's line makes 16.397 + 0.411 mV into 409.95 °C above its cold junction.
        assert row["temperature"] == pytest.approx(399.45 if model == "max6675" else 400, abs=0.3)


@pytest.mark.slow
def test_saving_an_unread_port_the_watchdog_and_ctrl_c():
    image()
    profile = load_profile("pico-max31855")
    with Thermometer(profile, runtime="rp2040", stream="csv") as meter:
        board, alarm_levels = meter.board, meter.bench.pin_levels
        read_until(board, b",ok,none,\r\n")
        assert meter.ask("CALC:LIM:UPP 400;:SYST:SAVE;RES:CAUS?") == "POWER"

        board.write(b"STR ON\n")
        board.set_host_reads(False)
        board.run_for(8000)
        meter.bench.junctions[0].hot_celsius = 500.0
        board.run_for(1200)
        assert alarm_levels[15] == 1
        board.set_host_reads(True)
        assert all(line.count(",") == 9 for line in meter.run(1000))
        board.write(b"*WAI\n")
        meter.run(100)
        missed, dropped = meter.ask("SAMP:MISS?;:STR:DROP?").split(";")
        assert (missed, int(dropped) >= 5) == ("0", True)

        # A bus that never finishes its byte hangs the firmware inside MicroPython's own code.
        spi = board.mcu.spi[0]
        transmit, connections = spi.on_transmit, board.usb.connections
        spi.on_transmit = lambda byte: board.mcu.watchdog.timer.set(2000)  # spares five seconds
        while board.usb.connections == connections:
            board.run_for(10)
            assert board.mcu.clock.micros < 30e6
        spi.on_transmit = transmit
        after = read_until(board, b",high,\r\n")
        assert b"# the watchdog has reset the board" in after  # and the limit has been saved

        repl = RawRepl(board)
        connections = board.usb.connections
        assert repl.exec("import time; time.sleep(30); print('still here')") == "still here\r\n"
        assert board.usb.connections == connections
