"""What the alert server answers. An alert counts as delivered only after an HTTP status of 2xx."""

import contextlib
import re

from campaigns.fuzzing.simulated import NETWORK_RUNTIMES, StandIn, check_up, networked

_TAKEN = b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n{}"
RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [b"HTTP/1.0 429 Too Many Requests\r\n\r\n", b"HTTP/1.1 204 \r\n\r\n", _TAKEN]


@contextlib.contextmanager
def checker(runtime):
    server = StandIn()
    secrets = {"alert_url": "http://{}:{}/topic".format(*server.place)}
    with networked(runtime, server, period_ms=5000, secrets=secrets) as board:
        board.tell("*CLS;:STR OFF")

        def is_delivered_by(data):
            with server.answering(board, data, within_s=20):
                board.pass_time(100)
                return board.network_state()["alerts"] == "ok"

        def check(data):
            if is_delivered_by(data):
                assert re.match(rb"\s*HTTP/\S*\s+2", data), "taken as delivered"
            else:
                assert is_delivered_by(_TAKEN)
            check_up(board)
            board.tell("NETW:JOIN")  # which posts a greeting

        yield check
