"""The saved settings, at boot. An input with no title line is given one, with the right CRC."""

import contextlib
from binascii import crc32

from campaigns.fuzzing import scpi_lines
from campaigns.fuzzing.simulated import HOT_CELSIUS, assert_is_hot, assert_no_failure
from support.harness import DATA, Thermometer

_FILE = (DATA / "formats" / "settings-1.txt").read_bytes()
_BODY = _FILE.partition(b"\n")[2]
RUNTIMES = ("cpython", "micropython")
SAMPLES = [b"*RCL 0\n", b"READ?\n", b"CAPT 500,(@1)\n", b"SYST:SAVE\n", _FILE, _BODY, _BODY]
WORDS = scpi_lines.WORDS + [b"\n" + line + b"\n" for line in scpi_lines.LINES]


@contextlib.contextmanager
def checker(runtime):
    def check(data):
        is_damaged = data.startswith(b"#") and data.split() != _FILE.split()
        if not data.startswith(b"#"):
            data = b"# seebeck settings 1 %08x\n%s" % (crc32(data), data)
        with Thermometer("pico-ads1220", HOT_CELSIUS, runtime=runtime) as board:
            path = board.board.flash / "seebeck_settings.txt"
            path.write_bytes(data)
            board.board.run_for(1500)
            board.board.write(b"STR OFF\n")
            board.board.run_for(100)
            output = board.board.read()
            assert not is_damaged or b"calibration_lost" in output.splitlines()[-1], output
            assert_no_failure(board)
            board.tell(scpi_lines.PUT_BACK)
            assert_is_hot(board.ask("READ? (@1:2)").split(","))
            assert path.read_bytes() == data

    yield check
