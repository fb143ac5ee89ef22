"""The time server's answer. The clock may follow only one that RFC 4330, section 5, accepts."""

import contextlib
import struct

from campaigns.fuzzing.simulated import NETWORK_RUNTIMES, check_up, networked

_TICKET = b"<ticket>"  # stands for the eight bytes that a server repeats
_SECONDS_AT_1970 = 2_208_988_800
_SET_S = 1_700_000_000
_HEAD = b"\x24\x02" + bytes(22) + _TICKET
RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [
    _HEAD + bytes(16),  # a server that has no time to give
    b"\xe4\x00" + bytes(10) + b"RATE" + bytes(8) + _TICKET + bytes(16),
    _HEAD + struct.pack("!II", 1_800_000_000 + _SECONDS_AT_1970, 1 << 31) * 2,
]
WORDS = [bytes(8), b"\xff" * 8]


@contextlib.contextmanager
def checker(runtime):
    with networked(runtime) as board:
        real_answer_to = board.start().lan.answer_to

        def check(data):
            board.lan.answer_to = lambda question, port: (
                data.replace(_TICKET, question[40:48], 1)
                if port == 123
                else real_answer_to(question, port)
            )
            board.tell(f"LOG:CLOC {_SET_S};:NETW:JOIN")
            board.pass_time(2500, 2500)
            clock_s = float(board.ask("LOG:CLOC?"))
            assert 0 <= clock_s - _SET_S < 5 or abs(clock_s - _unix_s(data)) < 5, clock_s
            check_up(board)

        yield check


def _unix_s(answer):
    first, stratum, ticket, seconds, fraction = struct.unpack("!BB22x8s8xII", answer[:48])
    assert (first >> 6 != 3, first & 7, 1 <= stratum <= 15, ticket) == (True, 4, True, _TICKET)
    assert seconds or fraction, "a time of zero was taken as good"
    return (seconds - _SECONDS_AT_1970) % 2**32
