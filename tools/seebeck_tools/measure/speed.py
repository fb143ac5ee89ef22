"""The benchmark. On the emulated RP2040 it rewrites the docs' table; with --port it prints one."""

import importlib.util
import re
import sys
import tempfile
import time
from pathlib import Path

import click

from seebeck.commands.store import sealed
from seebeck.instrument import SETTINGS_PATH
from seebeck_tools.deploy.bundle import board_files
from seebeck_tools.deploy.compiler import compile_file
from seebeck_tools.deploy.install import architecture_of, first_reading
from seebeck_tools.deploy.repl import Repl, raw_repl
from seebeck_tools.errors import UserError
from seebeck_tools.files.markdown import markdown_table, write_block
from seebeck_tools.measure import baseline
from seebeck_tools.profiles import Profile, load_profile
from seebeck_tools.simulator import Bench
from seebeck_tools.simulator.on_rp2040 import ARCHITECTURE, Board
from seebeck_tools.simulator.raw_repl import RawRepl, read_until

Figures = dict[str, float]
_CLOCK_HZ = 125e6
_LOAD_WINDOW_MS = 10_000  # long enough to hold one of the ADS1220's offset measurements
_EVERYTHING = (
    "CONF:TEMP TC,K,(@1:4);:FILT:MED 9;SMO 70;:CALC:LIM:UPP 250;LOW 5;LATC ON",
    "CAL:VOLT:GAIN 1.001;OFFS 2UV;:CAL:RJUN:OFFS 0.2",
    *(f"CAL:PROB 1,0,101,100,202,200,303,300,404,400,(@{number})" for number in range(1, 5)),
    "HELP;*IDN?;:SYST:SETT?;:CALC:DIFF? (@1,2)",
    "UNITS;C",
)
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


def _on_the_emulator() -> Figures:
    board = _emulated(load_profile("pico-ads1220").with_channels(period_ms=200), {})
    read_until(board, b"\r\n")
    figures = {"first_reading_s": board.mcu.clock.micros / 1e6}
    board.run_for(1000)
    board.read()
    cycles = board.mcu.core.cycles
    board.run_for(_LOAD_WINDOW_MS)
    figures["load_percent"] = 1e5 * (board.mcu.core.cycles - cycles) / _CLOCK_HZ / _LOAD_WINDOW_MS
    if (count := board.read().count(" °C".encode())) != _LOAD_WINDOW_MS // 100:
        raise UserError(f"{count} readings in {_LOAD_WINDOW_MS} ms is not ten a second.")
    figures["first_answer_ms"] = _answer_ms(board, b"CHAN;1200\n", b"1200\r\n")
    repl = RawRepl(board)
    return figures | _run(repl, "bench_firmware") | _run(repl, "bench_conversion") | _fully_loaded()


def _answer_ms(board: Board, command: bytes, ending: bytes = b"\r\n") -> float:
    board.read()
    began_us = board.mcu.clock.micros
    board.write(command)
    read_until(board, ending)
    return float(board.mcu.clock.micros - began_us) / 1000


def _fully_loaded() -> Figures:
    """Four probes with every filter, alarm and correction, after every kind of command."""
    saved = {SETTINGS_PATH: sealed(list(_EVERYTHING))}
    board = _emulated(load_profile("pico-mcp3424"), saved)
    read_until(board, b"T4", patience_ms=6000)
    _answer_ms(board, b"CHAN;1234\n", b"1234\r\n")
    answers_ms = []
    for command in (b"READ\n", b"FETC? (@1:4)\n") * 10:
        board.run_for(97)  # so that they meet every stage of a reading
        answers_ms.append(_answer_ms(board, command))
    figures = _run(RawRepl(board), "bench_firmware", "2600")
    return {
        "answer_ms": max(answers_ms),
        "loaded_bytes": figures["firmware_bytes"],
        "loaded_cycle_bytes": figures["cycle_bytes"],
    }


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
            48,
        ),
        ("Power-on to first reading, s", figures["first_reading_s"], "≤", 1.5),
        ("Load at 10 readings a second as text, %", figures["load_percent"], "≤", 5),
    ]
    if "loaded_bytes" in figures:
        targets += [
            (
                "Held with everything loaded, four probes, KB",
                figures["loaded_bytes"] / 1024,
                "≤",
                64,
            ),
            ("Allocated by its steady cycle, bytes", figures["loaded_cycle_bytes"], "≤", 0),
            ("Slowest answer to `READ` or `FETC?`, ms", figures["answer_ms"], "≤", 50),
        ]
    met = [value >= limit if sign == "≥" else value <= limit for _, value, sign, limit in targets]
    rows = [
        (label, f"{value:.3g}", f"{sign} {limit}{'' if is_met else ' (missed)'}")
        for (label, value, sign, limit), is_met in zip(targets, met, strict=True)
    ]
    if "first_answer_ms" in figures:
        first_ms = f"{figures['first_answer_ms']:.0f}"
        rows.append(("The first answer of all, which loads the commands, ms", first_ms, "none"))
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
