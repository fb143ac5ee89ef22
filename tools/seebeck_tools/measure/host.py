"""Times `seebeck convert` and `plot` on this computer, and rewrites the docs' table. Needs Unix."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from pathlib import Path

from seebeck_tools.attached.log_file import COLUMNS
from seebeck_tools.files.markdown import markdown_table, write_block


def _timed(*arguments: str) -> tuple[float, float, float]:
    """Seconds by the clock, seconds of the processor's, and the peak of resident memory in MB."""
    began_s = time.perf_counter()
    command = [sys.executable, "-m", "seebeck_tools", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit(f"seebeck {arguments[0]} failed.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - began_s, usage.ru_utime + usage.ru_stime, peak_bytes / 1e6


def _row(title: str, target: str, *arguments: str, runs: int = 1) -> tuple[str, ...]:
    figures = zip(*(_timed(*arguments) for _ in range(runs)), strict=True)
    seconds, processor_s, megabytes = map(statistics.median, figures)
    times = (f"{each:.{1 if each >= 1 else 2}f}" for each in (seconds, processor_s))
    return title, *times, f"{megabytes:.0f}", target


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


def main(page: Path) -> None:
    convert = ("convert", "--type", "K")
    title = "`convert --mv 4.096`, the median of nine"
    rows = [_row(title, "0.3 s", *convert, "--mv", "4.096", runs=9)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "voltages.csv")
        for count, target in ((1_000_000, "10 s, 150 MB"), (10_000_000, "150 MB")):
            with path.open("w", encoding="utf-8") as file:
                file.write("time (s),emf (mV),cold (°C)\n")
                file.writelines(
                    f"{n},{n % 50_000 / 1000},{20 + n % 80 / 8}\n" for n in range(count)
                )
            rows.append(_row(f"`convert`, a file of {count:,} rows", target, *convert, str(path)))
        write_firing(path := Path(folder, "firing.csv"), 700_000)
        title = "`plot --rate`, a log of 700,000 rows, the median of three"
        rows.append(_row(title, "5 s", "plot", "--rate", str(path), runs=3))
    table = markdown_table(("`seebeck`", "Seconds", "CPU seconds", "Peak MB", "Target"), rows)
    print(table)
    write_block(page, "host", table)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
