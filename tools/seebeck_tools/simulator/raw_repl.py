"""Runs Python on an emulated board, in simulated time."""

from seebeck_tools.simulator.runtime import Runtime

_STEP_MS = 2
_PATIENCE_MS = 60_000


def read_until(board: Runtime, ending: bytes, patience_ms: float = _PATIENCE_MS) -> bytes:
    received = b""
    for _ in range(int(patience_ms / _STEP_MS)):
        board.run_for(_STEP_MS)
        received += board.read()
        if ending in received:
            return received
    raise TimeoutError(f"the board did not send {ending!r}; it sent {received[-300:]!r}")


class RawRepl:
    """Stops whatever runs, and starts the interpreter afresh without `main.py`."""

    def __init__(self, board: Runtime) -> None:
        self._board = board
        board.write(b"\r\x03")
        read_until(board, b">>> ")
        board.write(b"\r\x01")
        self.soft_reset()

    def soft_reset(self) -> None:
        self._board.write(b"\x04")
        read_until(self._board, b"soft reboot\r\nraw REPL; CTRL-B to exit\r\n>")

    def exec(self, source: str) -> str:
        """What the code printed."""
        self._board.write(source.encode() + b"\x04")
        printed, error, _ = read_until(self._board, b"\x04>").removeprefix(b"OK").split(b"\x04")
        if error:
            raise RuntimeError(error.decode())
        return printed.decode()
