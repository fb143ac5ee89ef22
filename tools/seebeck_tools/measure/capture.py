"""Captures from each chip on the emulated RP2040, and rewrites the docs' table."""

import math
import re
import statistics
import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from seebeck.reading import OK
from seebeck_tools.attached.capture_lines import SKIPPED, Decoder, Sample
from seebeck_tools.deploy.bundle import MAIN_FILE, board_files
from seebeck_tools.deploy.compiler import compile_file
from seebeck_tools.files.markdown import markdown_table, write_block
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.on_rp2040 import ARCHITECTURE
from seebeck_tools.simulator.raw_repl import read_until
from seebeck_tools.simulator.runtime import Runtime

TIME_CONSTANT_S = 0.020
FROM_CELSIUS, TO_CELSIUS = 100.0, 600.0
# Every correction is on, as they cost time. The probe's points change nothing.
_CALIBRATION = "CAL:VOLT:GAIN 1.00001;OFFS 0.1UV;:CAL:PROB 0,0,200,200,400,400,600,600,800,800"
_TARGETS = {"pico-ads1220": 1000, "pico-ads1118": 800, "pico-ads1115": 800}
_RATES = {"pico-ads1220": 1000, "pico-ads1118": 810, "pico-ads1115": 810}  # the highest
_LEAD_IN_S, _SECONDS = 0.2, 2  # so that the count takes in two readings of the cold junction
_WATCHER = Path(__file__).with_name("on_board") / "bench_capture.py"
_NOISE_MICROVOLTS = {"pico-ads1220": 2.9, "pico-ads1118": 7.8, "pico-ads1115": 7.8}
_STEP_MS = 50


class Recorder:
    """The host's end of a capture, on a simulated board and in its time."""

    def __init__(self, board: Runtime, parameters: str) -> None:
        self.board = board
        self.samples: list[Sample] = []
        self.other_lines: list[str] = []
        self.decoder: Decoder | None = None
        self._partial_line = b""
        self._kept_alive_us = 0.0
        board.write(f"CAPT {parameters}\n".encode())
        for _ in range(60):
            self.run(_STEP_MS)
            if self.decoder:
                return
        raise TimeoutError(f"no capture began: {self.other_lines}")

    def run(self, milliseconds: float, keeps_alive: bool = True) -> None:
        world = self.board.bench.world
        end_us = world.now_us + 1000 * milliseconds
        while (left_ms := (end_us - world.now_us) / 1000) > 0.001:
            if keeps_alive and self.decoder and world.now_us - self._kept_alive_us > 500_000:
                self._kept_alive_us = world.now_us
                self.board.write(b"\n")
            self.board.run_for(min(_STEP_MS, left_ms))
            *lines, self._partial_line = (self._partial_line + self.board.read()).split(b"\r\n")
            for line in map(bytes.decode, lines):
                samples = list(self.decoder.samples(line)) if self.decoder else []
                self.samples += samples
                if not samples:
                    self.decoder = self.decoder or Decoder.from_header(line)
                    self.other_lines.append(line)


def step_celsius(since_s: float) -> float:
    decay = math.exp(-max(since_s, 0) / TIME_CONSTANT_S)
    return TO_CELSIUS + (FROM_CELSIUS - TO_CELSIUS) * decay


def step_errors_percent(samples: Sequence[Sample]) -> tuple[float, float]:
    """Of the fitted time constant; and of the worst sample, as a share of the step."""
    height = TO_CELSIUS - FROM_CELSIUS
    good = [(each.time_s, each.celsius) for each in samples if each.celsius is not None]
    left = [(time_s, (TO_CELSIUS - celsius) / height) for time_s, celsius in good]
    times_s, logs = zip(*((t, math.log(s)) for t, s in left if 0.1 < s < 0.9), strict=True)
    slope, intercept = statistics.linear_regression(times_s, logs)
    worst = max(abs(celsius - step_celsius(time_s + intercept / slope)) for time_s, celsius in good)
    return 100 * abs(-1 / slope / TIME_CONSTANT_S - 1), 100 * worst / height


def _capture(profile: str) -> tuple[list[Sample], int, int]:
    """The samples, the heap that the capture holds, and what it allocates as it runs."""
    bench = Bench(profile, FROM_CELSIUS)
    probe = bench.junctions[0]
    probe.noise_microvolts = _NOISE_MICROVOLTS[profile]
    files = board_files(bench.profile, ARCHITECTURE)
    files["bench_capture.mpy"] = compile_file(_WATCHER, ARCHITECTURE)
    files[MAIN_FILE] = b"import bench_capture\nbench_capture.run()\n"
    with start(bench, "rp2040", files=files) as board:
        read_until(board, "°C".encode())
        board.write(f"{_CALIBRATION};*OPC?\n".encode())
        read_until(board, b"1\r\n")
        recorder = Recorder(board, str(_RATES[profile]))
        step_s = bench.world.now_us / 1e6 + _LEAD_IN_S + 0.2
        probe.hot_celsius = lambda seconds: step_celsius(seconds - step_s)
        recorder.run(1000 * (_LEAD_IN_S + _SECONDS) + 70)
        board.write(b"*CLS\n")
        said = read_until(board, b" bytes")
    held_bytes, allocated_bytes = re.findall(rb"figure (\d+) (-?\d+)", said + b" ")[0]
    return recorder.samples, int(held_bytes), int(allocated_bytes)


def _column(profile: str) -> tuple[dict[str, str], bool]:
    samples, held_bytes, allocated_bytes = _capture(profile)
    rate = _RATES[profile]
    late_us = [1e6 * (each.time_s - at / rate) for at, each in enumerate(samples)]
    window = slice(int(_LEAD_IN_S * rate), int(_LEAD_IN_S * rate) + _SECONDS * rate)
    counts, late_us = Counter(each.status for each in samples[window]), late_us[window]
    constant_percent, worst_percent = step_errors_percent(samples)
    missed = counts[OK] < _TARGETS[profile] * _SECONDS
    figures = {
        "Rate asked for": str(rate),
        "`ok` readings a second": f"{counts[OK] / _SECONDS:g}" + " (missed)" * missed,
        "Target": f"≥ {_TARGETS[profile]}",
        "Marked `skipped`, a second": f"{counts[SKIPPED] / _SECONDS:g}",
        "Start after its due time: median and most, µs": (
            f"{statistics.median(late_us):.0f} and {max(late_us):.0f}"
        ),
        "Error of the step's fitted time constant, %": f"{constant_percent:.2f}",
        "Worst sample's error, % of the step": f"{worst_percent:.2f}",
        "Heap held while it runs, KB": f"{held_bytes / 1024:.1f}",
        "Allocated while it runs, bytes": str(allocated_bytes),
    }
    return figures, not missed and max(
        constant_percent, worst_percent
    ) <= 2 and allocated_bytes <= 0


def main(page: Path) -> None:
    with ProcessPoolExecutor(len(_RATES)) as pool:
        columns, met = zip(*pool.map(_column, _RATES), strict=True)
    rows = [(label, *(column[label] for column in columns)) for label in columns[0]]
    table = markdown_table(("Figure", *(f"`{profile}`" for profile in _RATES)), rows)
    print(table)
    write_block(page, "capture", table)
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
