"""A segment of a board's log whose CRCs are right, though what they cover is not.

An input is a header's JSON, a line feed, and the body of a frame of entries.
"""

import contextlib

from campaigns.fuzzing import host_damaged_segment
from seebeck.instrument.outputs.log.layout import framed, frames_in
from seebeck_tools.errors import UserError

SAMPLES = [
    b"\n".join(body for body, _ in frames_in(segment)) for segment in host_damaged_segment.SAMPLES
]
WORDS = b"format run every_s period_ms clock_ms channels base [[ \xff\xff\xff\xff\x7f".split()


def checker():
    return contextlib.nullcontext(check)


def check(data):
    header, _, entries = data.partition(b"\n")
    with contextlib.suppress(UserError):
        host_damaged_segment.downloaded(framed(header, True) + framed(entries, False))
