"""Command lines on TCP port 5025. Without the password, none may change a setting."""

import contextlib

from campaigns.fuzzing import scpi_lines
from campaigns.fuzzing.simulated import NETWORK_RUNTIMES, check_up, networked, sent_and_ended

RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [b"POST / HTTP/1.1\r\n\r\n*RST", b"\x16\x03\x01", b'SYST:PASS:CDIS;STAT?;CEN "a guess"']
SAMPLES += [line for line in scpi_lines.LINES if b"SYST:PASS" not in line]
WORDS = scpi_lines.WORDS


@contextlib.contextmanager
def checker(runtime):
    with networked(runtime) as board:
        board.start()

        def check(data):
            try:
                sent_and_ended(board.connect(5025), data + b"\n")
            except TimeoutError:
                assert scpi_lines.SLOWING.search(data) or len(data) > 500, "no end"
            answers = sent_and_ended(board.connect(5025), b"SYST:SETT?;:SYST:VERS?\n")
            assert answers == b'"";1999.0\r\n', answers
            check_up(board)

        yield check
