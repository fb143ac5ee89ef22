"""A segment of a board's log with damage that its CRCs should show, as `download` decodes it."""

import base64
import contextlib
from types import SimpleNamespace

from seebeck_tools.attached.download import Download
from seebeck_tools.attached.log_file import Latest
from support.harness import DATA

SAMPLES = [path.read_bytes() for path in sorted((DATA / "formats" / "board-log-1").iterdir())]


def downloaded(segment):
    answers = {"LOG:SEGM?": "1,1", "LOG:DATA? 1": base64.b64encode(segment).decode()}
    download = Download(Latest())
    download.fetch(SimpleNamespace(ask=answers.get))
    return list(download.rows("C")), download.damaged_segments


@contextlib.contextmanager
def checker():
    written = [row for sample in SAMPLES for row in downloaded(sample)[0]]
    assert written

    def check(data):
        rows, _ = downloaded(data)
        assert all(row in written for row in rows), "an entry that was never written"

    yield check
