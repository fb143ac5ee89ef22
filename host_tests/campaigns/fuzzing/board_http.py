"""HTTP requests, and the opening of a WebSocket."""

import contextlib
import re

from campaigns.fuzzing.simulated import (
    NETWORK_RUNTIMES,
    assert_is_hot,
    check_up,
    networked,
    sent_and_ended,
)
from support.networked import CHROME, UPGRADE, Reply, request_for

_PATHS = [
    "/",
    "/page.json",
    "/readings",
    "/metrics",
    "/log.bin?1",
    "/log.csv",
    "/log.csv?from=1&a=%41+",
]
_HOST = "Host: kiln.local:80\r\nOrigin: http://kiln.local:80\r\n"
RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [request_for(path, _HOST).encode() for path in _PATHS] + [
    request_for("/readings", _HOST + CHROME, "HEAD").encode(),
    request_for("/", "Host: 192.168.1.20\r\nContent-Length: 2\r\n", "POST").encode() + b"{}",
    request_for("/WebSocket", _HOST + UPGRADE).encode(),
]
WORDS = b"HEAD Host: Origin: Upgrade: Connection: User-Agent: ? & % %ff %0 / .. HTTP/1.0".split()


@contextlib.contextmanager
def checker(runtime):
    with networked(runtime) as board:
        board.start().pass_time(61_000, 61_000)  # for the log's first write

        def check(data):
            answer = sent_and_ended(board.connect(), data)
            if re.search(rb"\n\r?\n", data[:4000]):  # the request has an end
                assert re.match(rb"HTTP/1\.[01] [1-5]\d\d ", answer), answer[:100]
            latest = Reply(sent_and_ended(board.connect(), request_for("/readings"))).json()
            assert_is_hot([reading["temperature"] for reading in latest])
            check_up(board)

        yield check
