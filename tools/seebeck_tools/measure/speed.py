"""The benchmark. On the emulated RP2040 it rewrites the docs' table; with --port it prints one."""

import importlib.util
import re
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from seebeck import __version__
from seebeck.instrument.files import SETTINGS_PATH
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.deploy.compiler import compile_file
from seebeck_tools.deploy.install import architecture_of, first_reading
from seebeck_tools.deploy.repl import Repl, raw_repl
from seebeck_tools.errors import UserError
from seebeck_tools.files.markdown import markdown_table, write_block
from seebeck_tools.measure import baseline
from seebeck_tools.measure.commands import HEAVY, answer_ms, every_command_ms
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.simulator import Bench, start
from seebeck_tools.simulator.on_rp2040 import ARCHITECTURE, Board
from seebeck_tools.simulator.raw_repl import RawRepl, read_until

Figures = dict[str, float]
_CLOCK_HZ = 125e6
_LOAD_WINDOW_MS = 10_000  # long enough to hold one of the ADS1220's offset measurements
_POINTS = "1CEL,0CEL,101CEL,100CEL,202CEL,200CEL,303CEL,300CEL,404CEL,400CEL"
_WEIGH_THE_METER = """
import gc
gc.collect()
before = gc.mem_alloc()
import seebeck.instrument.meter.table
gc.collect()
print(gc.mem_alloc() - before)
"""
_ON_BOARD = Path(__file__).with_name("on_board")


def _bench_files(architecture: str) -> dict[str, bytes]:
    adafruit = importlib.util.find_spec("adafruit_max31855")
    if not adafruit or not adafruit.origin:
        raise UserError("The benchmark's peer is missing. Run `pip install '.[test]'`.")
    with tempfile.TemporaryDirectory() as folder:
        baseline_path = Path(folder, "bench_baseline.py")
        baseline_path.write_text(baseline.source())
        sources = [*_ON_BOARD.glob("*.py"), baseline_path, Path(adafruit.origin)]
        return {f"bench/{path.stem}.mpy": compile_file(path, architecture) for path in sources}


def _run(repl: Repl | RawRepl, module: str, arguments: str = "") -> Figures:
    repl.soft_reset()
    output = repl.exec(
        f"import sys; sys.path.append('/bench')\nimport {module}\n{module}.run({arguments})"
    )
    return {name: float(value) for name, value in re.findall(r"figure (\w+) (\S+)", output)}


def _emulated(profile: Profile, more_files: dict[str, bytes]) -> Board:
    files = board_files(profile, ARCHITECTURE) | _bench_files(ARCHITECTURE) | more_files
    return Board(Bench(profile, hot_celsius=lambda seconds: 300 + seconds), files)


def _with_everything_saved(profile: Profile) -> Board:
    """Every filter, alarm and correction on each probe, in the file that a save writes."""
    every = f"(@1:{len(profile.channels)})"
    lines = [
        f"FILT:MED 9,{every};SMO 70,{every}",
        f"CALC:LIM:UPP 250,{every};LOW 5,{every};LATC ON,{every}",
        f"CAL:VOLT:GAIN 1.001,{every};OFFS 2UV,{every};:CAL:RJUN:OFFS 0.2,{every}",
        *(f"CAL:PROB {_POINTS},(@{number})" for number in range(1, len(profile.channels) + 1)),
        "*SAV",
    ]
    with tempfile.TemporaryDirectory() as flash:
        with start(Bench(profile), flash=Path(flash)) as simulated:
            simulated.write("".join(f"{line}\n" for line in lines).encode())
            simulated.run_for(1000)
        return _emulated(profile, {SETTINGS_PATH: Path(flash, SETTINGS_PATH).read_bytes()})


def _first_reading_s(board: Board) -> float:
    read_until(board, "°C".encode())
    return float(board.mcu.clock.micros / 1e6)


def _streaming() -> Figures:
    board = _emulated(load_profile("pico-ads1220").with_channels(period_ms=200), {})
    figures = {"first_reading_s": _first_reading_s(board)}
    board.run_for(1000)
    board.read()
    cycles = board.mcu.core.cycles
    board.run_for(_LOAD_WINDOW_MS)
    figures["load_percent"] = 1e5 * (board.mcu.core.cycles - cycles) / _CLOCK_HZ / _LOAD_WINDOW_MS
    if (count := board.read().count(" °C".encode())) != _LOAD_WINDOW_MS // 100:
        raise UserError(f"{count} readings in {_LOAD_WINDOW_MS} ms is not ten a second.")
    figures["first_answer_ms"] = answer_ms(board, "*IDN?", f",{__version__}\r\n".encode())
    repl = RawRepl(board)
    return figures | _run(repl, "bench_firmware") | _run(repl, "bench_conversion")


def _with_saved_settings() -> Figures:
    board = _with_everything_saved(load_profile("pico-ads1220"))
    return {"saved_first_reading_s": _first_reading_s(board)}


def _fully_loaded() -> Figures:
    board = _with_everything_saved(load_profile("pico-mcp3424"))
    read_until(board, b"T4")
    answer_ms(board, "*OPC?", b"1\r\n")
    times_ms = every_command_ms(board)
    click.echo("\n".join(f"{ms:6.1f} ms  {line}" for line, ms in times_ms.items()), err=True)
    repl = RawRepl(board)
    figures = _run(repl, "bench_firmware", "2600")
    meter_bytes = float(repl.exec(_WEIGH_THE_METER))
    return {line: times_ms[line] for line in HEAVY} | {
        "answer_ms": max(ms for line, ms in times_ms.items() if line not in HEAVY),
        "median_answer_ms": statistics.median(times_ms.values()),
        "loaded_bytes": figures["firmware_bytes"],
        "meter_bytes": figures["firmware_bytes"] + meter_bytes,
        "loaded_cycle_bytes": figures["cycle_bytes"],
    }


def _on_the_emulator() -> Figures:
    with ProcessPoolExecutor() as pool:
        parts = [pool.submit(part) for part in (_fully_loaded, _streaming, _with_saved_settings)]
        return {name: value for part in parts for name, value in part.result().items()}


def _on_a_board(port: str) -> Figures:
    """Uses the profile that the board was flashed with."""
    with raw_repl(port) as repl:
        files = _bench_files(architecture_of(repl, None))
        if "seebeck_board.json" not in repl.eval("__import__('os').listdir()"):
            raise UserError("The board has no Seebeck on it. Run `make flash` first.")
        repl.exec("import os\nif 'bench' not in os.listdir(): os.mkdir('bench')")
        for path, content in files.items():
            repl.write_file(path, content)
        figures = _run(repl, "bench_firmware") | _run(repl, "bench_conversion")
        repl.exec(f"import os\nfor path in {list(files)}: os.remove(path)")
        repl.exec("if not os.listdir('bench'): os.rmdir('bench')")
        began_s = time.monotonic()
        first_reading(repl)
        figures["first_reading_s"] = time.monotonic() - began_s
    return figures | {"load_percent": figures["timed_load_percent"]}


def _tables(figures: Figures) -> tuple[str, bool]:
    """As Markdown, and whether every target is met."""
    best_us = min(figures["bytecode_us"], figures["native_us"])
    timings = [
        (
            label,
            f"{figures[f'{key}_us']:.1f}",
            f"{best_us / figures[f'{key}_us']:.2f}",
            f"{figures[f'{key}_bytes']:.0f}",
        )
        for key, label in (
            ("adafruit", "Adafruit's `temperature_NIST`"),
            ("bytecode", "Float32 Horner, as bytecode"),
            ("native", "Float32 Horner, as native code"),
            ("millicelsius", "**`millicelsius`**"),
            ("empty", "An empty viper function"),
            ("convert_into", "**`convert_into`**, a sample"),
        )
    ]
    ours_us = figures["millicelsius_us"]
    conversion_bytes = figures["millicelsius_bytes"] + figures["convert_into_bytes"]
    targets = [
        ("`millicelsius`, times the baseline's speed", best_us / ours_us, "≥", 15),
        ("`millicelsius`, times Adafruit's", figures["adafruit_us"] / ours_us, "≥", 90),
        ("`convert_into`, times the baseline's", best_us / figures["convert_into_us"], "≥", 60),
        ("Allocated by a conversion, bytes", conversion_bytes, "≤", 0),
        ("Allocated by the steady cycle, bytes", figures["cycle_bytes"], "≤", 0),
        ("Held by `import seebeck` and type K, KB", figures["library_bytes"] / 1024, "≤", 12),
        (
            "Held by the streaming firmware, two probes, KB",
            figures["firmware_bytes"] / 1024,
            "≤",
            96,
        ),
        ("Power-on to first reading, s", figures["first_reading_s"], "≤", 1.5),
        ("Load at 10 readings a second as text, %", figures["load_percent"], "≤", 6),
    ]
    if "loaded_bytes" in figures:
        targets += [
            (
                "Power-on to first reading with saved settings, s",
                figures["saved_first_reading_s"],
                "≤",
                1.5,
            ),
            (
                "Held with four probes and every ordinary command, KB",
                figures["loaded_bytes"] / 1024,
                "≤",
                96,
            ),
            (
                "The same with a bench meter's commands too, KB",
                figures["meter_bytes"] / 1024,
                "≤",
                96,
            ),
            ("Allocated by their steady cycle, bytes", figures["loaded_cycle_bytes"], "≤", 0),
            ("The first command of all, ms", figures["first_answer_ms"], "≤", 30),
            ("The median command, after a pause, ms", figures["median_answer_ms"], "≤", 30),
            ("The slowest command but those below, ms", figures["answer_ms"], "≤", 30),
        ]
        targets += [(f"`{line}`, ms", figures[line], "≤", 30) for line in HEAVY]
    met = [value >= limit if sign == "≥" else value <= limit for _, value, sign, limit in targets]
    rows = [
        (label, f"{value:.3g}", f"{sign} {limit}{'' if is_met else ' (missed)'}")
        for (label, value, sign, limit), is_met in zip(targets, met, strict=True)
    ]
    text = "\n\n".join(
        (
            markdown_table(("Code", "µs", "Times the baseline", "Heap bytes"), timings),
            f"A `millicelsius` call takes {ours_us / figures['empty_us']:.1f} times as long as "
            "the empty function, which is the limit for any one call.",
            markdown_table(("Figure", "Measured", "Target"), rows),
        )
    )
    return text, all(met)


@click.command()
@click.option("--port", help="A flashed board, in place of the emulator.")
@click.argument("page", type=Path)
def main(port: str | None, page: Path) -> None:
    try:
        text, all_met = _tables(_on_a_board(port) if port else _on_the_emulator())
    except UserError as error:
        raise click.ClickException(str(error)) from error
    click.echo(text)
    if not port:
        write_block(page, "speed", text)
        sys.exit(0 if all_met else 1)


if __name__ == "__main__":
    main()
