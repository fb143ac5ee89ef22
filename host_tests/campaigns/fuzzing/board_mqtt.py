"""What the MQTT broker sends."""

import contextlib

from campaigns.fuzzing.simulated import NETWORK_RUNTIMES, StandIn, check_up, networked

_ACCEPTED = b"\x20\x02\x00\x00"
_SUBSCRIBED = _ACCEPTED + b"\x90\x03\x00\x01\x00"
_BIRTH = b"\x30\x1c\x00\x14homeassistant/statusonline"
_LARGE = b"\x30\xe8\x07\x00\x14homeassistant/status".ljust(1003, b"x")
RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [b"\x20\x02\x00\x05", _SUBSCRIBED + _LARGE, _SUBSCRIBED + _BIRTH + b"\xd0\x00"]
WORDS = [b"\xff\xff\xff\x7f", b"\xff" * 5, b"\x80\x00", _BIRTH]


@contextlib.contextmanager
def checker(runtime):
    broker = StandIn()
    network = {"mqtt": "mqtt://{}:{}".format(*broker.place)}
    with networked(runtime, broker, network, period_ms=5000) as board:
        board.tell("*CLS;:STR OFF")

        def state_after(data):
            with broker.answering(board, data, within_s=40):
                board.pass_time(1500, 500)
                return board.network_state()["mqtt"]

        def check(data):
            is_accepted = _ACCEPTED[-2:] in data[2:7] and data[0] == _ACCEPTED[0]
            assert state_after(data) != "ok" or is_accepted
            assert state_after(_SUBSCRIBED) == "ok"
            check_up(board)

        yield check
