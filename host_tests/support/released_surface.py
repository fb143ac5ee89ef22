"""Uses all that release 1.0 lists as public, and nothing else. Prints what it got, as JSON.

It runs against that release and against today's code, in a checkout of the release.
"""

import csv
import importlib
import io
import json
import re
import subprocess
import sys
from array import array
from pathlib import Path

import seebeck
from seebeck import Probe, RangeError, Thermocouple
from seebeck_tools.simulator import Bench, DataSheetViolation, start

BOARDS = sorted(path.stem for path in Path("boards").glob("*.toml"))
FAULTS = ("open", "short", "over_range", "under_range", "cold_junction", "no_device", "timeout")
SUBCOMMANDS = "boards calibrate convert doctor flash generate info log monitor plot simulate table"
FIELDS = "status celsius millicelsius cold_celsius cold_millicelsius nanovolts warnings"
DRIVERS = {
    "ADS1220 ADS1118 MAX31856 MAX31855 MAX6675": "spi cs",
    "ADS1115 MCP3424 MCP3421 MCP9600 MCP9601 TMP117 MCP9808 MCP9800": "i2c",
    "DS18B20": "onewire",
    "RP2_DIE ESP32_DIE": "",
}
OPTIONS = {
    "ADS1220": {"gain": 32},
    "MCP3424": {"address": 0x69, "bits": 16},
    "MAX31856": {"gain": 32, "linearise": False},
    "MAX31855": {"variant": "J", "tolerate_short": True},
}


def conversions():
    for letter in "BCEJKNRST":
        wire, out = Thermocouple(letter), array("i", [0, 0, 0])
        marked = wire.convert_into(out, array("i", [2_000_000, 99_000_000, -20_000_000]), 25_000)
        try:
            refusal = wire.celsius(99.0)
        except RangeError as error:
            refusal = isinstance(error, ValueError)
        yield [
            (wire.type, wire.lowest_millicelsius, wire.highest_millicelsius, marked, refusal),
            (wire.millicelsius(2_000_000, 25_000), wire.nanovolts(300_000), out[0]),
            (wire.celsius(2.0, 25.0), wire.millivolts(300.0)),
            (out[1] == Thermocouple.OVER_RANGE, out[2] == Thermocouple.UNDER_RANGE),
        ]


def driver(name):
    return getattr(importlib.import_module(f"seebeck.chips.{name.lower()}"), name)


def probes():
    with Bench("pico-ads1220", hot_celsius=300.0, cold_celsius=20.0) as bench:
        import time

        from machine import SPI, Pin

        wiring = {"spi": SPI(0), "cs": Pin(17, Pin.OUT), "i2c": None, "onewire": None}
        for names, wires in DRIVERS.items():
            for name in names.split():
                given = {key: wiring[key] for key in wires.split()} | OPTIONS.get(name, {})
                driver(name)(**given).set_mains(50)
        chip = driver("ADS1220")(wiring["spi"], wiring["cs"])
        for probe in (Probe(chip, "K"), Probe(chip=chip, letter="K", input=1, cold=20.0)):
            reading = probe.read()
            probe.read(reading)
            yield [getattr(reading, name) for name in FIELDS.split()], type(reading.ticks_ms) is int
            while not (polled := probe.poll()):
                time.sleep_ms(1)
            yield polled.status
        for fault in FAULTS:
            mend = bench.inject(fault, channel=2)
            yield fault, Probe(chip, "K", 1).read().celsius is None
            mend()
    yield issubclass(DataSheetViolation, BaseException), isinstance(seebeck.__version__, str)


def console():
    """The example of each command in the release's table, then each format of the stream."""
    from seebeck import __version__

    page = Path("docs/console.md").read_text("utf-8")
    examples = re.findall(r"^\| .* \| `([^`]+)` \|$", page, re.M)
    examples += [f"STR:FORM {name};:STR ON" for name in ("CSV", "JSONL", "PLOT")]
    answers = {}
    for line in examples:
        with start(Bench("pico-ads1220", hot_celsius=300.0), "cpython") as board:
            board.run_for(1500)
            board.write(b"*CLS\n")
            board.run_for(100)
            board.read()
            board.write(line.encode() + b"\n")
            board.run_for(900)
            answer = board.read().decode().replace(__version__, "VERSION").splitlines()
            board.write(b"STR OFF;:SYST:ERR?\n")
            board.run_for(50)
            answers[line] = [answer, board.read().decode().splitlines()[-1].split(",")[0]]
    return answers


def run(*arguments):
    command = [sys.executable, "-m", "seebeck_tools", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def command_line():
    Path("volts.csv").write_text("time,emf (mV),cold\n0,4.096,25\n1,OPEN,25\n2,99,25\n")
    converted = run("convert", "--type", "K", "volts.csv").stdout
    simulated = run("simulate", "--board", "pico-max31856", "--count", "2", "--format", "jsonl")
    return {
        "number": run("convert", "--type", "K", "--mv", "4.096", "--cold", "25").stdout.split()[0],
        "rows": list(csv.reader(io.StringIO(converted))),
        "table": run("table", "J", "--step", "100", "--format", "csv").stdout,
        "simulated": [json.loads(line) for line in simulated.stdout.splitlines()],
        "exit codes": [run(*words).returncode for words in (["nonsense"], ["boards", "none"])],
    }


def options():
    import click

    from seebeck_tools.cli import seebeck as group

    commands = (group.get_command(click.Context(group), name) for name in SUBCOMMANDS.split())
    return [f"{each.name} {flag}" for each in commands for p in each.params for flag in p.opts]


if __name__ == "__main__":
    results = {
        "library": [list(conversions()), list(probes())],
        "console": console(),
        "command line": command_line(),
        "options": [each for each in options() if " -" in each],
        "profiles": {name: len(Bench(name).junctions) for name in BOARDS},
    }
    print(json.dumps(results))
