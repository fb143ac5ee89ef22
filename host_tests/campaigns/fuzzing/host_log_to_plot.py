"""A CSV log, a capture or a board's own CSV stream, as `seebeck plot` reads it."""

import contextlib
import warnings
from pathlib import Path

import numpy as np

from seebeck_tools.attached.traces import read_log
from seebeck_tools.errors import UserError
from support.harness import DATA

SAMPLES = [
    *((DATA / "formats" / name).read_bytes() for name in ("log-1.csv", "capture-1.csv")),
    b"time_ms,channel,name,temperature,unit,status\n0,1,T1,20.5,C,ok\n1000,1,T1,,C,open\n",
    b"time,channel,name,type,temperature,unit,cold,status,alarm,warnings,board_ms,log_format,"
    b"mean,lowest,highest,run\n"
    b",1,Kiln,K,100.000,C,25.000,ok,none,,0,1,100.000,99.000,101.000,40\n"
    b",,,,,,,restarted,,,0,1,,,,41\n"
    b"2026-12-20T10:00:00.000+01:00,1,Kiln,K,212.000,F,77.000,ok,none,,0,1,212,210,214,41\n",
]
WORDS = b"time time_s time_ms run board_ms ok open F K NaT 0001-01-01 9999-12-31 +24:00".split()


@contextlib.contextmanager
def checker():
    with warnings.catch_warnings(action="error"):  # numpy only warns where it guesses
        yield check


def check(data):
    path = Path("log.csv")
    path.write_bytes(data)
    for by_clock in (None, True, False):
        with contextlib.suppress(UserError):
            for trace in read_log(path, by_clock).traces.values():
                assert np.isfinite(trace.seconds).all()
                assert not np.isinf(trace.celsius).any()
                assert all(np.isnan(trace.celsius[rows]).all() for rows in trace.faults.values())
                trace.peak()
                trace.hourly_rates()
