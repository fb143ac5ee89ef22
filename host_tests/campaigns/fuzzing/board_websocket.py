"""WebSocket frames. An input that begins like JSON goes in a well-formed frame of its own."""

import contextlib
import json
import re

from websockets.frames import Frame, Opcode

from campaigns.fuzzing.simulated import (
    NETWORK_RUNTIMES,
    assert_is_hot,
    check_up,
    networked,
    sent_and_ended,
)
from support.networked import WebSocketClient

_GET_DATA = b'{"command":"getData","id":12,"roasterID":0}'
_MASKED_BY_ZEROS = bytes([0x81, 0x80 | len(_GET_DATA), 0, 0, 0, 0]) + _GET_DATA
RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [
    _MASKED_BY_ZEROS,
    b"\x89\x82abcd\x01\x02\x8a\x00" + _MASKED_BY_ZEROS + b"\x88\x02\x03\xe8",  # ping, pong, close
    b"\x82\x7e\x00\x08" + b'{"id":1}' + b"\x81\x7f" + bytes(7) + b"\x02{}",
    b'{"id":-1,"more":[1.5e3,null,{"a":"\\u00e9"}]}',
    _GET_DATA,
]
WORDS = [b'"id"', b"\x7e", b"\x7f", b"\x81", b"\x89", b"\xff" * 8]


@contextlib.contextmanager
def checker(runtime):
    with networked(runtime) as board:
        board.start()

        def check(data):
            if data.startswith((b"{", b"[")):
                data = Frame(Opcode.TEXT, data).serialize(mask=True)
            artisan = WebSocketClient(board.connect())
            assert_is_hot(artisan.get_data(1)["data"].values())
            answers = sent_and_ended(artisan.client, data)
            for answer in re.findall(rb'\{"id":-?\d+,"data":\{.*?\}\}', answers):
                assert_is_hot(json.loads(answer)["data"].values())
            check_up(board)

        yield check
