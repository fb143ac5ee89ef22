"""The display on the emulated RP2040, where drawing takes time and the heap is real."""

import json

import pytest

from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.profiles import parse_profile
from seebeck_tools.simulator.raw_repl import read_until
from support.emulated import INSTRUMENT_AND_ITS_LOOP, image
from support.harness import Thermometer
from support.screens import LARGE, MEDIUM, shows

# Each converter at its shortest period. None on I2C can keep up with 100 ms.
FAST_ADCS_AND_A_SLOW_SHARED_BUS = {
    "processor": "rp2040",
    "settings": {"unit": "F", "stream": "jsonl"},
    "buses": {
        "spi0": {"sck": 18, "mosi": 19, "miso": 16},
        "i2c0": {"sda": 4, "scl": 5, "frequency_hz": 100_000},
    },
    "chips": {
        "apart": {"model": "ads1220", "bus": "spi0", "cs": 17},
        "sharing": {"model": "mcp3421", "bus": "i2c0", "bits": 16},
        "terminals": {"model": "mcp9808", "bus": "i2c0"},
    },
    "channels": [
        {"name": "Étuve", "type": "K", "chip": "apart", "cold": "terminals", "period_ms": 100},
        {"name": "Flue", "type": "K", "chip": "sharing", "cold": "terminals", "period_ms": 144},
    ],
    "display": {"model": "ssd1306", "bus": "i2c0"},
}
# The sensor's first conversion costs periods with no display too, so the count begins after it.
# Each layout then draws its first picture and two more, while allocating raises. The second gets
# the first probe, which spares a boot. A rate would take five minutes, so it is given.
WITH_THE_HEAP_LOCKED = (
    INSTRUMENT_AND_ITS_LOOP
    + b"""
from seebeck.instrument.outputs.display.one_probe import zones_for
channels, display = instrument.channels, instrument._polled_outputs[0]
instrument.console.stream.switch(True)
instrument.sampler.begin()

def run_locked(ms):
    display._steps = None
    while not display._steps:
        instrument.poll()
    micropython.heap_lock()
    run_for(ms)
    micropython.heap_unlock()
    while instrument.serial._end:  # or the report would land inside a reading's line
        instrument.serial.send()
    print("missed", [each.missed_periods for each in channels], "failed", display.has_failed)

run_for(800)
for channel in channels:
    channel.missed_periods = 0
channels[0].trend.per_hour = 60_000
run_locked(1400)
display._canvas = type(display._canvas)()
display._zones = zones_for(channels, "F", 8)
run_locked(1400)
"""
)


@pytest.mark.slow
def test_the_right_picture_with_no_missed_period_and_no_allocation():
    image()
    profile = parse_profile(FAST_ADCS_AND_A_SLOW_SHARED_BUS)
    files = board_files(profile, "armv6m") | {"main.py": WITH_THE_HEAP_LOCKED}
    with Thermometer(profile, hot=-100.0, runtime="rp2040", files=files) as meter:
        board, oven = meter.board, meter.bench.junctions[0]
        printed = read_until(board, b'"time_ms":1200,', 8000)
        oven.hot_celsius = 1000.0
        printed += read_until(board, b"missed", 2000)
        listed = meter.bench.display.picture()
        printed += read_until(board, b'"time_ms":2700,', 2000)
        oven.hot_celsius = 1222.2
        printed += read_until(board, b">>> ", 2000)
        alone = meter.bench.display.picture()
    lines = printed.decode().splitlines()
    assert lines.count("missed [0, 0] failed False") == 2, lines
    readings = [json.loads(line) for line in lines if line.startswith("{")]
    assert {row["status"] for row in readings} == {"ok"}
    times_ms = [row["time_ms"] for row in readings if row["channel"] == 1]
    assert times_ms[times_ms.index(800) :][:28] == [*range(800, 3600, 100)]
    assert shows(listed, "1832", MEDIUM) and shows(listed, "-148", MEDIUM)
    assert all(shows(listed, text) for text in ("Etuve", "Flue", "+108/h", "°F"))
    assert shows(alone, "2232", LARGE)
    assert all(shows(alone, text) for text in ("Etuve", "+108°F/h", "peak 2232"))
