"""What the tests share: the command as a user runs it, and a board seen through its console."""

import contextlib
import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from seebeck_tools import paths
from seebeck_tools.facts import facts_of
from seebeck_tools.profiles import Profile, load_profile, parse_profile
from seebeck_tools.simulator import Bench, start

DATA = Path(__file__).parents[1] / "data"
SEEBECK = [sys.executable, "-m", "seebeck_tools"]


def seebeck(*arguments, **options):
    command = [*SEEBECK, *map(str, arguments)]
    options = {"timeout": 300} | options
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def refusal(*arguments, **options):
    """The message of a command that must fail cleanly."""
    result = seebeck(*arguments, **options)
    assert result.returncode in (1, 2), result
    assert "Traceback" not in result.stderr, result.stderr
    return result.stderr


def profile_of(model, cold=None, letter="K", processor="rp2040", period_ms=2000, **options):
    """One chip with a probe on every input. `cold` is a sensor's model, or a temperature."""
    buses = {
        "spi": ("spi1", {"sck": 14, "mosi": 15, "miso": 12}),
        "i2c": ("i2c0", {"sda": 4, "scl": 5}),
        "onewire": ("onewire0", {"data": 2}),
    }
    table = {"processor": processor, "settings": {"period_ms": period_ms}, "buses": {}, "chips": {}}
    models = {"adc": model} | ({"sensor": cold} if isinstance(cold, str) else {})
    for number, (name, chip_model) in enumerate(models.items()):
        facts = facts_of(chip_model)
        table["chips"][name] = chip = {"model": chip_model, **(options if name == "adc" else {})}
        if facts.bus:
            chip["bus"], pins = buses[facts.bus]
            table["buses"][chip["bus"]] = pins
        if facts.bus == "spi":
            chip["cs"] = 17 + number
        if facts.addresses:
            chip["address"] = facts.addresses[number]
    cold_key = {} if cold is None else {"cold": "sensor" if isinstance(cold, str) else cold}
    table["channels"] = [
        {"type": letter, "chip": "adc", "input": number, **cold_key}
        for number in range(len(facts_of(model).input_pins))
    ]
    return parse_profile(table)


class Thermometer:
    """A simulated board. It boots at the first `run`, so faults can be there from the start."""

    def __init__(self, profile, hot=300.0, cold=25.0, runtime="cpython", stream="jsonl", **options):
        profile = profile if isinstance(profile, Profile) else load_profile(profile)
        profile = replace(profile, settings=profile.settings | {"format": stream})
        self.bench = Bench(profile, hot, cold)
        self.period_ms = max(channel.period_ms for channel in profile.channels)
        self.board = start(self.bench, runtime, **options)
        self._partial_line = b""

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.board.close()

    def run(self, milliseconds):
        """The whole lines that come in that time."""
        self.board.run_for(milliseconds)
        *lines, self._partial_line = (self._partial_line + self.board.read()).split(b"\r\n")
        return [line.decode() for line in lines]

    def readings(self, periods=1, channel=None):
        lines = self.run(periods * self.period_ms)
        rows = [json.loads(line) for line in lines]
        return [row for row in rows if channel in (None, row["channel"])]

    def latest(self, periods=2, channel=1):
        return self.readings(periods, channel)[-1]

    def tell(self, command):
        """Sends a line that has no answer."""
        self.board.write(command.encode() + b"\r\n")
        assert self.run(30) == []

    def ask(self, command, patience_ms=5000):
        self.board.write(command.encode() + b"\r\n")
        for _ in range(patience_ms // 5):
            if lines := self.run(5):
                (answer,) = lines
                return answer
        raise TimeoutError(f"no answer to {command}")


def silent_profile(folder):
    """The path of pico-ads1220 with its stream off."""
    text, path = (paths.BOARDS / "pico-ads1220.toml").read_text("utf-8"), folder / "silent.toml"
    path.write_text(text.replace('stream = "text"', 'stream = "off"'), "utf-8")
    return path


@contextlib.contextmanager
def simulated_port(*arguments, board="pico-ads1220"):
    """The path that `seebeck simulate --pty` prints."""
    command = [*SEEBECK, "simulate", "--board", board, "--pty", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as simulator:
        try:
            yield simulator.stdout.readline().strip()
        finally:
            simulator.terminate()
