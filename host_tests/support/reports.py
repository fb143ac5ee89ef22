"""Reports from simulated chips. Run as a module, it writes the sample afresh."""

import contextlib
import gc
import io
import sys
import traceback

from mpremote.transport import TransportExecError

from seebeck import thermocouple
from seebeck_tools.deploy.repl import Repl
from seebeck_tools.profiles.profile import BOARD_FILE
from seebeck_tools.report.recording import record
from seebeck_tools.report.stored import as_bytes
from seebeck_tools.simulator import Bench, stand_ins
from support.harness import DATA

REPORTS = DATA / "reports"
SAMPLE = REPORTS / "simulated-pico-mixed8.json"


class SimulatedRepl(Repl):
    """CPython in place of a board's interpreter, inside `with bench`."""

    def __init__(self, bench, board_file=None):
        files = {BOARD_FILE: board_file or bench.profile.board_json()}
        self._names = {"open": lambda path: io.StringIO(files[path])}
        stand_ins.replace(vars(sys.modules["machine"]), "freq", lambda: 0)
        stand_ins.replace(vars(gc), "collect", lambda: 0)  # CPython's would take most of the time
        stand_ins.replace(vars(thermocouple), "_loaded", {})  # as after a soft reset

    def exec(self, source):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            try:
                exec(source, self._names)
            except Exception as error:
                raise TransportExecError(b"", traceback.format_exc()) from error
        return printed.getvalue()


def report_of(bench):
    with bench:
        return record(SimulatedRepl(bench), "simulated", bench.profile)


def sample():
    """Three kinds of bus, with an open probe and a chip that is not there."""
    bench = Bench("pico-mixed8", hot_celsius=300.0)
    bench.inject("open", channel=2)
    bench.inject("no_device", chip="coarse")
    return report_of(bench)


if __name__ == "__main__":
    SAMPLE.write_bytes(as_bytes(sample()))
