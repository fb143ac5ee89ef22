"""Times `seebeck convert` and `plot` on this computer, and rewrites the docs' tables."""

import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from seebeck_tools.attached.log_file import COLUMNS
from seebeck_tools.files.markdown import markdown_table, write_block
from seebeck_tools.measure.timing import SEEBECK, Cost, timed


def _cost(*arguments: str, runs: int = 1) -> Cost:
    figures = zip(*(timed([*SEEBECK, *arguments]) for _ in range(runs)), strict=True)
    return Cost(*map(statistics.median, figures))


def _row(title: str, target: str, cost: Cost) -> tuple[str, ...]:
    times = (f"{each:.{1 if each >= 1 else 2}f}" for each in cost[:2])
    return title, *times, f"{cost.peak_megabytes:.0f}", target


def write_firing(path: Path, count: int) -> None:
    """Two noisy probes over ten hours, with an alarm and a broken wire, as `log` writes them."""
    began, noise = datetime.fromisoformat("2026-01-31T08:00+01:00"), random.Random(1)
    with path.open("w", encoding="utf-8") as file:
        file.write(",".join(COLUMNS) + "\n")
        for n in range(count):
            part, channel = n / count, n % 2 + 1
            celsius = 1260 - 10 * channel - 1500 * abs(part - 0.8) + noise.gauss(0, 0.3)
            cells = f"{celsius:.3f},C,25.000,ok,{'high' if celsius >= 1240 else 'none'}"
            if channel == 2 and 0.3 < part < 0.32:
                cells = ",C,25.000,open,fault"
            stamp = (began + timedelta(hours=10 * part)).isoformat(timespec="milliseconds")
            file.write(f"{stamp},{channel},T{channel},K,{cells},,{round(36e6 * part)},1\n")


def _repeat_rows(path: Path, times: int) -> None:
    once = path.rename(path.with_suffix(".once"))
    with once.open("rb") as rows, path.open("wb") as file:
        header_bytes = file.write(rows.readline())
        for _ in range(times):
            rows.seek(header_bytes)
            shutil.copyfileobj(rows, file)


def _beside_others(figures: dict[str, float], peak_megabytes: float) -> tuple[str, bool]:
    """The tables, and whether every target is met."""
    errors = (figures["its90_error"], figures["nptdms_error"])
    timings = [
        ("**`its90.celsius`**", f"{figures['its90_s']:.3f}", f"{errors[0]:.7f}"),
        ("`nptdms.thermocouples`", f"{figures['nptdms_s']:.3f}", f"{errors[1]:.3f}"),
        ("**`seebeck convert`**, file to file", f"{figures['convert_s']:.2f}", ""),
        ("A script with polars and npTDMS, file to file", f"{figures['polars_s']:.2f}", ""),
    ]
    targets = [
        ("Arrays: times npTDMS's speed", figures["nptdms_s"] / figures["its90_s"], "≥", 4.0),
        ("Arrays: worst error, millionths of a degree", 1e6 * errors[0], "≤", 1.0),
        ("A file: times the script's time", figures["convert_s"] / figures["polars_s"], "≤", 1.5),
        ("A file: peak MB, at either length", peak_megabytes, "≤", 150.0),
    ]
    met = [value >= limit if sign == "≥" else value <= limit for _, value, sign, limit in targets]
    verdicts = [
        (label, f"{value:.3g}", f"{sign} {limit:g}{'' if is_met else ' (missed)'}")
        for (label, value, sign, limit), is_met in zip(targets, met, strict=True)
    ]
    tables = (
        markdown_table(("A million values", "Seconds", "Worst error, °C"), timings),
        markdown_table(("Figure", "Measured", "Target"), verdicts),
    )
    return "\n\n".join(tables), all(met)


def main(page: Path) -> None:
    convert = ("convert", "--type", "K")
    one_value = _cost(*convert, "--mv", "4.096", runs=9)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "voltages.csv")
        million = [sys.executable, "-m", "seebeck_tools.measure.million", str(path)]
        figures = json.loads(subprocess.check_output(million))
        short = _cost(*convert, str(path))
        _repeat_rows(path, 10)
        long = _cost(*convert, str(path))
        write_firing(path := Path(folder, "firing.csv"), 700_000)
        plot = _cost("plot", "--rate", str(path), runs=3)
    rows = [
        _row("`convert --mv 4.096`, the median of nine", "0.3 s", one_value),
        _row("`convert`, a file of 10,000,000 rows", "", long),
        _row("`plot --rate`, a log of 700,000 rows, the median of three", "5 s", plot),
    ]
    commands = markdown_table(("`seebeck`", "Seconds", "CPU seconds", "Peak MB", "Target"), rows)
    beside, all_met = _beside_others(figures, max(short.peak_megabytes, long.peak_megabytes))
    print(commands, beside, sep="\n\n")
    write_block(page, "host", commands)
    write_block(page, "million", beside)
    sys.exit(0 if all_met else 1)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
