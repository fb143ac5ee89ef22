"""Ten simulated hours of a kiln with no computer, downloaded and plotted for docs/kiln.md.

The clock is set before the firing. The power is cut for a quarter of an hour, and later the
second probe breaks. The download dates the hours since the cut.
"""

import contextlib
import sys
import tempfile
from pathlib import Path

import numpy as np

from support.board_log import download, logging_profile, until_a_power_cut
from support.harness import seebeck

_START_S = 1_797_750_000  # 07:00 UTC
_CUT_H, _BACK_H, _BREAK_H, _MEND_H, _END_H = 4.0, 4.25, 6.0, 6.6, 10.0
_HOURS = (0, 1.5, _CUT_H, _BACK_H, 6.5, 8.2, 8.45, 9.0, _END_H)
_CELSIUS = (20, 120, 640, 570, 1050, 1222, 1222, 1020, 800)
_HOUR_MS = 3_600_000


@contextlib.contextmanager
def powered_on(flash, at_hours):
    def top(seconds):
        return float(np.interp(at_hours + seconds / 3600, _HOURS, _CELSIUS))

    with until_a_power_cut(logging_profile(period_ms=2000), flash, hot=top) as meter:
        meter.bench.junctions[1].hot_celsius = lambda seconds: 0.95 * top(seconds) + 1
        for junction in meter.bench.junctions:
            junction.noise_microvolts = 8
        yield meter


def fire(folder):
    """The path of the downloaded log."""
    with powered_on(folder, 0) as meter:
        meter.tell(f'LOG:CLOC {_START_S};:ROUT:CHAN:LAB "Top",(@1);LAB "Bottom",(@2)')
        meter.tell("CALC:LIM:UPP 1200,(@1);*SAV")
        meter.run(_CUT_H * _HOUR_MS + 35_000)
    with powered_on(folder, _BACK_H) as meter:
        meter.run((_BREAK_H - _BACK_H) * _HOUR_MS)
        mend = meter.bench.inject("open", 2)
        meter.run((_MEND_H - _BREAK_H) * _HOUR_MS)
        mend()
        meter.run((_END_H - _MEND_H) * _HOUR_MS)
        meter.tell(f"LOG:CLOC {_START_S + 3600 * _END_H}")  # as `seebeck download` would
        download(meter, folder / "firing.csv")
    return folder / "firing.csv"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        result = seebeck("plot", fire(Path(scratch)), "--rate", "-o", sys.argv[1])
    print(result.stdout + result.stderr, end="")
    sys.exit(result.returncode)
