"""What the `board_*` targets share: a board that reaches only their stand-ins, and its check-up."""

import contextlib
import errno
import socket
from unittest.mock import patch

from seebeck_tools.simulator.loopback import Tcp
from support.networked import PASSWORD, Networked, everything_on

HOT_CELSIUS = 300
CTRL_C = b"\x03"  # which rightly stops the firmware
NETWORK_RUNTIMES = ("cpython", "linked")
_FAILURE = "-300,"  # as the loop, the outputs and the server report what they have caught


class StandIn:
    """A server on loopback, which says whatever it is given."""

    def __init__(self):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._listener.setblocking(False)
        self.place = self._listener.getsockname()

    @contextlib.contextmanager
    def answering(self, board, data, within_s):
        """Waits for the board to connect and speak, sends `data`, and hangs up at the end."""
        for _ in range(2 * within_s):
            board.pass_time(500, 500)
            with contextlib.suppress(BlockingIOError):
                client = self._listener.accept()[0]
                break
        else:
            raise AssertionError("the board does not try again")
        with client:
            board.pass_time(100)
            client.setblocking(False)
            assert client.recv(4096)
            client.sendall(data)
            yield


@contextlib.contextmanager
def networked(runtime, stand_in=None, network=(), period_ms=1000, **options):
    """Not yet started. Garbled input may name any address, so it can connect only to `stand_in`."""
    real_connect = Tcp.connect

    def connect(tcp, place):
        if not stand_in or tuple(place) != stand_in.place:
            raise OSError(errno.EHOSTUNREACH, "")
        real_connect(tcp, place)

    profile = everything_on(period_ms, ("display",), **dict(network))
    options = {"secrets": {"scpi_password": PASSWORD}, "hot": HOT_CELSIUS} | options
    with (
        patch.object(Tcp, "connect", connect),
        Networked(profile, runtime=runtime, **options) as board,
    ):
        yield board


def errors_of(board):
    """Empties the serial port's queue."""
    return list(iter(lambda: _next_error(board.board), '+0,"No error"'))


def _next_error(board):
    """It may repeat what was sent, which need not be UTF-8."""
    board.write(b"SYST:ERR?\n")
    answer = b""
    while not answer.endswith(b"\r\n"):
        board.run_for(5)
        answer += board.read()
    return answer.decode(errors="replace").strip()


def assert_no_failure(board):
    failures = [error for error in errors_of(board) if error.startswith(_FAILURE)]
    assert not failures, failures


def assert_is_hot(temperatures):
    assert all(abs(float(each) - HOT_CELSIUS) < 0.1 for each in temperatures), temperatures


def check_up(board):
    """It has reported nothing, has missed no period, and still reads the truth."""
    error, missed, temperatures = board.ask("SYST:ERR?;:SAMP:MISS? (@1:2);:FETC? (@1:2)").rsplit(
        ";", 2
    )
    assert (error, missed) == ('+0,"No error"', "0,0"), (error, missed)
    assert_is_hot(temperatures.split(","))


def sent_and_ended(client, data):
    """All that the board answers to a client that sends `data`, and then nothing more."""
    with client.socket:
        client.send(data)
        with contextlib.suppress(OSError):  # the board has hung up already
            client.socket.shutdown(socket.SHUT_WR)
        return client.read(step_ms=20)
