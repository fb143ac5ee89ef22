"""Times `seebeck convert` on this computer, and rewrites the docs' table. Needs Unix."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from seebeck_tools.files.markdown import markdown_table, write_block


def _convert(*arguments: str) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MB."""
    began_s = time.perf_counter()
    command = [sys.executable, "-m", "seebeck_tools", "convert", "--type", "K", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    if status:
        sys.exit("The conversion failed.")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - began_s, peak_bytes / 1e6


def main(page: Path) -> None:
    single_s = statistics.median(_convert("--mv", "4.096")[0] for _ in range(9))
    rows = [("`--mv 4.096`, the median of nine", f"{single_s:.2f}", "", "0.3 s")]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "voltages.csv")
        for count, target in ((1_000_000, "10 s, 150 MB"), (10_000_000, "150 MB")):
            with path.open("w", encoding="utf-8") as file:
                file.write("time (s),emf (mV),cold (°C)\n")
                file.writelines(
                    f"{n},{n % 50_000 / 1000},{20 + n % 80 / 8}\n" for n in range(count)
                )
            seconds, megabytes = _convert(str(path))
            rows.append((f"A file of {count:,} rows", f"{seconds:.1f}", f"{megabytes:.0f}", target))
    table = markdown_table(("`seebeck convert`", "Seconds", "Peak MB", "Target"), rows)
    print(table)
    write_block(page, "host", table)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
