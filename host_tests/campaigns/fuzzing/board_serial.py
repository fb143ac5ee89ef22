"""SCPI, Artisan's TC4 commands and typed keys, on the serial port of a board that has a log."""

import contextlib
import tomllib

from campaigns.fuzzing import scpi_lines
from campaigns.fuzzing.simulated import CTRL_C, HOT_CELSIUS, assert_is_hot, assert_no_failure
from seebeck_tools import paths
from seebeck_tools.profiles import parse_profile
from support.harness import Thermometer

_TYPED = b"\x01"  # what follows it comes a key at a time
RUNTIMES = ("cpython", "micropython")
SAMPLES = [_TYPED + line for line in scpi_lines.LINES[::12]] + scpi_lines.LINES
SAMPLES[:0] = [_TYPED + line for line in (b"help", b"status", b"unix\bt f", b"stream on\r\r")]
WORDS = scpi_lines.WORDS


@contextlib.contextmanager
def checker(runtime):
    table = tomllib.loads((paths.BOARDS / "pico-ads1220.toml").read_text("utf-8"))
    profile = parse_profile(table | {"log": {"every_s": 1}})
    with contextlib.ExitStack() as stack:
        board = None

        def check(data):
            nonlocal board
            if board is None:
                board = stack.enter_context(Thermometer(profile, HOT_CELSIUS, runtime=runtime))
                board.run(1500)
            if _answers_after(board.board, data):
                _check_up(board)
            else:
                assert scpi_lines.SLOWING.search(data), "no answer"
                stack.close()
                board = None

        yield check


def _answers_after(board, data):
    at_once, _, typed = data.replace(CTRL_C, b"").partition(_TYPED)
    board.write(at_once)
    for key in typed[:300]:
        board.write(bytes([key]))
        board.run_for(60)
    # A capture takes any line as its end. The letter ends an escape sequence that is left open.
    board.write(b"\r")
    board.run_for(60)
    board.write(b"x\nx\n*OPT?;*OPT?;:SYST:VERS?;VERS?\n")
    output = b""
    for wait_ms in [20] * 10 + [500] * (60 + len(data)):
        board.run_for(wait_ms)
        if b"0;0;1999.0;1999.0\r\n" in (output := output + board.read()):
            assert b"-300," not in output and b"restarts after" not in output, output
            return True
    return False


def _check_up(board):
    assert_no_failure(board)
    assert board.ask("SAMP:MISS? (@1:2);:ROUT:CHAN:LAB? (@1:2)").startswith("0,0;")  # in UTF-8
    board.tell(scpi_lines.PUT_BACK)
    assert_is_hot(board.ask("READ? (@1:2)").split(","))
