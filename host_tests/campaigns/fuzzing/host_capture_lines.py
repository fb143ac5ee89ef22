"""What a board sends during `seebeck capture`: a header, and then lines of samples."""

import contextlib
import itertools

from seebeck_tools.attached.capture_lines import Decoder
from seebeck_tools.errors import UserError

SENT_MILLICELSIUS = (100_012, -40_000)


def digits(number, count):
    return bytes(ord("0") + (number >> 6 * place & 63) for place in reversed(range(count)))


def line(number):
    """In the form that `seebeck.instrument.capture.batches` describes."""
    body = digits(number, 4) + digits(25_000 + (1 << 16), 3) + digits(0, 1)
    body += b"".join(digits(each + (1 << 19), 4) + digits(7, 2) for each in SENT_MILLICELSIUS)
    checksum = sum((byte - ord("0")) * 67**place for place, byte in enumerate(reversed(body)))
    return b"!" + body + digits(checksum % 4096, 2)


SAMPLES = [b"\n".join([b"!capture 1,100,2,1000", *map(line, (0, 1, 2, 5, 6))])]
WORDS = [b"!capture 1,", b"!end", line(3), line(2999), line((1 << 24) - 1)]


def checker():
    return contextlib.nullcontext(check)


def check(data):
    lines = iter(data.decode(errors="replace").split("\n"))
    with contextlib.suppress(UserError):
        if decoder := next(filter(None, map(Decoder.from_header, lines)), None):
            samples = list(itertools.chain.from_iterable(map(decoder.samples, lines)))
            assert len(samples) == decoder.lines * decoder.batch, "one sample for every period"
            assert decoder.next_time_s >= 0
            sent = {None, *(each / 1000 for each in SENT_MILLICELSIUS)}
            assert {sample.celsius for sample in samples} <= sent, "a sample that was never sent"
