"""A segment of the log: at boot, in LOG:DATA?, and as /log.csv.

An input that begins with `{` is frames parted by `|`, each of which is given the right CRC.
"""

import base64
import contextlib
import csv
import re

from campaigns.fuzzing.simulated import (
    NETWORK_RUNTIMES,
    assert_is_hot,
    check_up,
    errors_of,
    networked,
)
from seebeck.instrument.outputs.log.layout import framed, frames_in
from support.harness import DATA
from support.http_body import body_of
from support.networked import request_for

_SEGMENT = b"".join(path.read_bytes() for path in sorted(DATA.glob("formats/board-log-1/*")))
_BODIES = b"|".join(body for body, _ in frames_in(_SEGMENT))
RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [b'{"format":2}', _SEGMENT, _BODIES.replace(b"1797768000000", b"null", 1), _BODIES]
WORDS = [b"|", b"|{}|", b"[]", b"[[]]", b"\xff\xff\xff\xff\x0f", b"run", b"format", b"base"]


@contextlib.contextmanager
def checker(runtime):
    def check(data):
        if data.startswith(b"{"):
            data = b"".join(framed(body, body[:1] == b"{") for body in data.split(b"|"))
        with networked(runtime) as board:
            (folder := board.board.flash / "seebeck_log").mkdir()
            (folder / "00000001").write_bytes(data)
            board.run(2500)
            errors = errors_of(board)
            assert all("newer release" in error for error in errors), errors
            assert base64.b64decode(board.ask("LOG:DATA? 1"))[:4096].startswith(data[:4096])
            board.pass_time(20_000, 20_000)
            board.ask("LOG:SEGM?")  # which writes the first entries of this run
            rows = _rows(body_of(board.connect().send(request_for("/log.csv")).read()))
            assert_is_hot([] if errors else [rows[-1]["temperature"]])
            check_up(board)

    yield check


def _rows(body):
    rows = list(csv.DictReader(body.decode().split("\n"), strict=True))
    for row in rows:
        assert None not in (*row, *row.values()), row
        assert re.fullmatch(r"(\d{4}-\d\d-\d\dT.{18})?", row["time"]), row
        assert not any(row[key].startswith(tuple("=+-@")) for key in ("name", "type")), row
    return rows
