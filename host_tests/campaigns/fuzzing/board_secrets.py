"""The file of secrets, at boot. Whatever it holds, the network starts and takes new ones.

An input that begins with `NETW` is sent as a command instead, and then stored.
"""

import contextlib

from campaigns.fuzzing.simulated import (
    CTRL_C,
    NETWORK_RUNTIMES,
    assert_no_failure,
    check_up,
    errors_of,
    networked,
)
from support.harness import DATA

RUNTIMES = NETWORK_RUNTIMES
SAMPLES = [b'NETW:SECR alert_url,"http://alerts.test:80/topic";SECR scpi_password,porcelain']
SAMPLES += [b'{"format": 2}', (DATA / "formats" / "secrets-1.json").read_bytes()]
WORDS = [b"format", b"alert_url", b"wifi_name", b":80", b"@"]


@contextlib.contextmanager
def checker(runtime):
    def check(data):
        with networked(runtime, network={"mqtt": "mqtt://127.0.0.1:1883"}) as board:
            if data.startswith(b"NETW"):
                board.board.write(data.replace(CTRL_C, b"") + b"\nNETW:JOIN\n")
                board.board.run_for(1000)
                board.board.read()
                assert_no_failure(board)
            else:
                (board.board.flash / "seebeck_secrets.json").write_bytes(data)
            board.run(2500)
            errors = errors_of(board)
            assert all("seebeck_secrets.json is" in error for error in errors), errors
            assert board.get("/readings").status == 200
            if not any("newer" in error for error in errors):
                board.tell("NETW:SECR wifi_name,Studio;JOIN")
                assert "wifi_name" in board.ask("NETW:SECR?")
            check_up(board)

    yield check
