"""A board's raw REPL, through mpremote."""

import ast
import base64
import contextlib
import io
import time
from collections.abc import Iterator
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from seebeck_tools.attached.serial_ports import BAUD, close_port, is_pseudo_terminal, open_port
from seebeck_tools.errors import UserError

_CHUNK_BYTES = 1536
_ANSWER_S = 10
_SILENCE_S = 3
_WORK_S = 120  # an emulated board is some fifty times slower than a real one
_IF_SIMULATED = (
    "A simulated board needs no flashing, and stops if it is tried, except with --runtime rp2040."
)


class Repl:
    def __init__(self, transport: Any) -> None:
        self._transport = transport

    def exec(self, source: str) -> str:
        """What the code printed."""
        printed, error = self._transport.exec_raw(source, timeout=_WORK_S)
        if error:
            raise TransportExecError(printed, error.decode(errors="replace"))
        return str(printed.decode(errors="replace"))

    def eval(self, expression: str) -> Any:
        return ast.literal_eval(self.exec(f"print(repr({expression}))"))

    def write_file(self, path: str, content: bytes) -> None:
        """In base64, which is a third as long as the escapes that mpremote would send."""
        source = f"from binascii import a2b_base64\nf=open({path!r},'wb')\n"
        for start in range(0, len(content) + 1, _CHUNK_BYTES):
            chunk = base64.b64encode(content[start : start + _CHUNK_BYTES])
            closing = "f.close()" if start + _CHUNK_BYTES > len(content) else ""
            self.exec(f"{source}f.write(a2b_base64({chunk!r}))\n{closing}")
            source = ""

    def soft_reset(self) -> None:
        """A fresh interpreter, still in the raw REPL."""
        with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
            self._transport.enter_raw_repl(timeout_overall=_ANSWER_S)

    def restart(self) -> Iterator[str]:
        """Runs `main.py`, and yields the lines that come."""
        transport = self._transport
        transport.exit_raw_repl()
        transport.serial.write(b"\x04")
        transport.read_until(1, b"soft reboot\r\n", timeout_overall=_ANSWER_S)
        transport.serial.timeout = 1
        began_s, line, has_asked = time.monotonic(), b"", False
        try:
            while time.monotonic() - began_s < _WORK_S:
                if not has_asked and time.monotonic() - began_s > _SILENCE_S:
                    transport.serial.write(b"STR ON\n")  # it may be set to start silent
                    has_asked = True
                line += transport.serial.readline()
                if line.endswith(b"\n") or line.startswith(b">>>"):
                    yield line.decode(errors="replace").rstrip("\r\n")
                    line = b""
        finally:
            if has_asked:
                with contextlib.suppress(OSError):
                    transport.serial.write(b"SYST:LOC\n")


@contextlib.contextmanager
def raw_repl(port: str) -> Iterator[Repl]:
    """Stops what the board is running. A failure on the way comes out as one line."""
    is_simulated = is_pseudo_terminal(port)
    try:
        transport = SerialTransport(port, BAUD)
    except (TransportError, ValueError) as error:
        close_port(open_port(port, 0))  # mpremote drops the cause, and this raises with it
        raise UserError(f"{port} was busy for a moment. Try again.") from error
    try:
        repl = Repl(transport)
        transport.serial.timeout = 1  # or a silent pseudo-terminal would be waited on for ever
        try:
            repl.soft_reset()
        except TransportError as error:
            raise UserError(
                f"No MicroPython answers on {port}. Reset the board and try again, or install it "
                "with --image (see `seebeck flash --help`)."
            ) from error
        transport.serial.timeout = _WORK_S
        yield repl
    except TransportExecError as error:
        last_line = error.error_output.strip().splitlines()[-1]
        is_full = "ENOSPC" in last_line or last_line == "OSError: 28"
        mend = "Its flash is full: remove some files" if is_full else "Reset it"
        raise UserError(f"The board said {last_line}. {mend}, and run this again.") from error
    except (TransportError, OSError) as error:
        mend = _IF_SIMULATED if is_simulated else "Plug it in and run this again."
        raise UserError(f"Lost the board on {port}. {mend}") from error
    finally:
        close_port(transport.serial)
