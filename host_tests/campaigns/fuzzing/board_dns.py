"""The name server's answer, about the time server. The simulator sends no datagram anywhere."""

import contextlib
from unittest.mock import patch

from campaigns.fuzzing.simulated import NETWORK_RUNTIMES, check_up, networked
from seebeck_tools.simulator.loopback import Udp

_QUESTION = b"\x04time\x04test\x00\x00\x01\x00\x01"
_ALIAS = b"\xc0\x0c\x00\x05\x00\x01\x00\x00\x00\x3c\x00\x04\x01a\xc0\x11"
_ADDRESS = b"\x00\x01\x00\x01\x00\x00\x00\x3c\x00\x04\x7f\x00\x00\x7b"
RUNTIMES = NETWORK_RUNTIMES
# Each lacks its first two bytes, which repeat the question's.
SAMPLES = [
    b"\x81\x83\x00\x01" + bytes(6) + _QUESTION,
    b"\x84\x00\x00\x00\x00\x01" + bytes(4) + _QUESTION[:-4] + _ADDRESS,
    b"\x81\x80\x00\x01\x00\x02" + bytes(4) + _QUESTION + _ALIAS + b"\xc0\x27" + _ADDRESS,
]
WORDS = [b"\xc0\x0c", b"\xff\xff", _ALIAS, _QUESTION]


@contextlib.contextmanager
def checker(runtime):
    spy = patch.object(Udp, "sendto", autospec=True, side_effect=Udp.sendto)
    with spy as sendto, networked(runtime) as board:
        real_answer_to = board.start().lan.answer_to

        def check(data):
            board.lan.answer_to = lambda question, port: (
                question[:2] + data if port == 53 else real_answer_to(question, port)
            )
            board.tell("NETW:JOIN")
            sendto.reset_mock()
            board.pass_time(2500, 2500)
            asked = {port: host for _, _, (host, port) in (c.args for c in sendto.call_args_list)}
            if 123 in asked:
                assert b"\x00\x04" + bytes(map(int, asked[123].split("."))) in data, asked
            assert board.network_state()["clock"] == ("ok" if 123 in asked else "unknown_name")
            check_up(board)

        yield check
