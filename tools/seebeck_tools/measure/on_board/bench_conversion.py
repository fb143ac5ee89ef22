"""Times one type K conversion, ours and its peers'. Runs on the board."""

import gc
import sys
import time
from array import array

import micropython

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SAMPLES = 320


def _report(name: str, value: float) -> None:
    print("figure", name, value)


def _time(name: str, function: "Any", inputs: "list[Any]", rounds: int) -> None:
    """With enough rounds that what allocates fills the heap, and pays for emptying it."""
    some = inputs[::20]
    gc.collect()
    before_bytes = gc.mem_alloc()
    for voltage, cold in some:
        function(voltage, cold)
    allocated_bytes = gc.mem_alloc() - before_bytes
    _report(name + "_bytes", allocated_bytes / len(some))
    gc.collect()
    began_us = time.ticks_us()
    for _ in range(rounds):
        for voltage, cold in inputs:
            function(voltage, cold)
    _report(name + "_us", time.ticks_diff(time.ticks_us(), began_us) / rounds / len(inputs))


@micropython.viper
def _empty(voltage: object, cold: object) -> int:
    return 0


def _adafruit() -> "Any":
    """Its arithmetic alone: the two bus reads that it would make are left out."""

    class NoBus:
        SPIDevice = None

    sys.modules["adafruit_bus_device"] = sys.modules["adafruit_bus_device.spi_device"] = NoBus  # type: ignore[assignment]
    theirs = __import__("adafruit_max31855").MAX31855

    class Readings:
        temperature = reference_temperature = 0.0
        temperature_NIST = theirs.temperature_NIST

    chip = Readings()

    def convert(chip_celsius: float, cold_celsius: float) -> "Any":
        chip.temperature = chip_celsius
        chip.reference_temperature = cold_celsius
        return chip.temperature_NIST

    return convert


def run() -> None:
    gc.collect()
    before_bytes = gc.mem_alloc()
    k = __import__("seebeck").Thermocouple("K")
    gc.collect()
    _report("library_bytes", gc.mem_alloc() - before_bytes)

    # -195 to 1365 °C in a shuffled order, while the cold junction drifts from 20 to 30 °C.
    hots = [-195_000 + 1_560_000 * (n * 37 % _SAMPLES) // _SAMPLES for n in range(_SAMPLES)]
    colds = range(20_000, 20_000 + 31 * _SAMPLES, 31)
    inputs = [(k.nanovolts(hot) - k.nanovolts(cold), cold) for hot, cold in zip(hots, colds)]
    _time("empty", _empty, inputs, 1)
    _time("millicelsius", k.millicelsius, inputs, 1)

    samples = array("i", [nanovolts for nanovolts, _ in inputs])
    out = array("i", samples)
    gc.collect()
    before_bytes = gc.mem_alloc()
    began_us = time.ticks_us()
    for cold in range(24_000, 26_000, 500):
        k.convert_into(out, samples, cold)
    spent_us = time.ticks_diff(time.ticks_us(), began_us)
    allocated_bytes = gc.mem_alloc() - before_bytes
    _report("convert_into_bytes", allocated_bytes)
    _report("convert_into_us", spent_us / 4 / _SAMPLES)

    baseline = __import__("bench_baseline")
    floats = [(nanovolts / 1e6, cold / 1e3) for nanovolts, cold in inputs]
    as_the_chip_reads = [(millivolts / 0.041276 + cold, cold) for millivolts, cold in floats]
    for name, function, values, rounds in (
        ("bytecode", baseline.as_bytecode, floats, 3),
        ("native", baseline.as_native, floats, 3),
        ("adafruit", _adafruit(), as_the_chip_reads, 1),
    ):
        for index in range(0, _SAMPLES, 40):
            if abs(function(values[index][0], values[index][1]) - hots[index] / 1000) > 0.2:
                raise ValueError(name + " is not converting")
        _time(name, function, values, rounds)
