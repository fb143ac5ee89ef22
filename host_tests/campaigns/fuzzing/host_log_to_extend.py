"""A CSV log that exists already, as `seebeck log` and `seebeck download` add to it."""

import contextlib
from pathlib import Path

from campaigns.fuzzing import host_log_to_plot
from seebeck_tools.attached.log_file import COLUMNS, LogFile, add_entries, latest_in
from seebeck_tools.errors import UserError

SAMPLES = [sample for sample in host_log_to_plot.SAMPLES if sample.startswith(b"time,")]
WORDS = host_log_to_plot.WORDS
READING = {"channel": 1, "name": "Added", "temperature": 1.0, "cold": None, "status": "ok"}
ENTRY = {"channel": 1, "name": "Added", "status": "ok", "board_ms": 5, "run": 77_777}


def checker():
    return contextlib.nullcontext(check)


def check(data):
    path = Path("log.csv")
    for add in (log_to, download_to):
        path.write_bytes(data)
        try:
            add(path, data)
        except UserError:
            assert path.read_bytes() == data
        else:
            assert path.read_bytes().splitlines()[-1].split(b",")[2] == b"Added"
        assert list(Path().iterdir()) == [path], "a draft was left"


def log_to(path, data):
    with LogFile(path) as log:
        log.add(READING | {"warnings": [], "time_ms": 5})
    assert path.read_bytes().startswith(data)


def download_to(path, data):
    latest_in(path)
    add_entries(path, [ENTRY])
    assert all(map(is_kept, data.splitlines(), path.read_bytes().splitlines()))
    assert latest_in(path).board_ms[ENTRY["run"], 1] == ENTRY["board_ms"]


def is_kept(old, new):
    """A row with cells too many gains its four empty ones before those."""
    commas = [at for at, byte in enumerate(old) if byte == ord(",")][len(COLUMNS) - 1 :]
    return new.startswith(old) or any(new == old[:at] + b",,,," + old[at:] for at in commas)
