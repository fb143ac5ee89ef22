"""Changes one operator, number, call or guard at a time, and lists what no test notices.

`make mutation` runs all of it. An argument names one module, such as `chips/ads1115`, or one of its
lines, such as `probe:57`. mutmut would skip the viper functions and the register constants, which
are what matters here.

A change meets only tests that run its line in this process, and only a few seconds of those. So
one that is listed may yet be noticed by the whole suite.
"""

import importlib
import multiprocessing
import os
import signal
import sys
import time
from collections import Counter, defaultdict
from itertools import takewhile
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol
from coverage import Coverage

from campaigns.mutants import graft, mutants_of
from seebeck_tools import paths
from seebeck_tools.simulator import Bench

_TESTS = Path(__file__).parents[1] / "firmware"
_CHIPS = sorted(f"chips/{path.stem}" for path in paths.FIRMWARE_PACKAGE.glob("chips/[a-z]*.py"))
_LOG = ("interval", "journal", "layout", "recorder", "segments")
_ACCESS = ("origins", "protection", "replies", "scpi", "web")
# Modules, and the tests that are meant to hold them.
_GROUPS = [
    (["kernel", "thermocouple"], ["test_conversion.py", "test_curves.py"]),
    (
        ["probe", "instrument/i2c_bus", *_CHIPS],
        ["chips", "test_probe.py", "test_lead_*", "test_read_*", "test_proc*", "test_curves.py"],
    ),
    (["calibration", "fixed_point"], ["test_fixed_point.py", "test_chip_vectors.py", "test_proc*"]),
    (["instrument/sampling/alarm"], ["sampling"]),
    ([f"instrument/outputs/log/{name}" for name in _LOG], ["test_log*"]),
    (
        [f"instrument/network/{name}" for name in _ACCESS],
        ["test_access.py", "test_web.py", "test_clients.py"],
    ),
]
_TOO_SLOW = "micropython linked campaign every_profile others_alone are_loaded doctor"
_CPU_S_A_MUTANT = 3


def _path_of(name):
    return paths.FIRMWARE_PACKAGE / f"{name}.py"


def _passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def _in_a_child(work):
    """Its result, or None if it died. What tests leave behind stays in the child."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    if not (child := os.fork()):
        try:
            sender.send(work())
        finally:
            os._exit(0)
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        return None
    finally:
        os.waitpid(child, 0)


def _survey(items, names):
    """The CPU seconds of each test, and for each module, which tests run each line."""
    coverage = Coverage(
        data_file=None, config_file=False, include=[str(_path_of(name)) for name in names]
    )
    seconds = []
    for number, item in enumerate(items):
        with coverage.collect():
            coverage.switch_context(str(number))
            began_s = time.process_time()
            if not _passes(item):
                return sys.exit(print(f"{item.nodeid} fails with no change at all"))
            seconds.append(time.process_time() - began_s)
    data = coverage.get_data()
    return seconds, {name: data.contexts_by_lineno(str(_path_of(name))) for name in names}


class Mutator:
    """Takes over from pytest once it has collected the tests, and forks for each mutant."""

    def __init__(self, lines_by_name):
        self._lines_by_name = lines_by_name
        self._catches = Counter()

    def pytest_runtest_makereport(self, item, call):
        outcome = "failed" if call.excinfo else "passed"  # with no traceback, which takes long
        return pytest.TestReport(item.nodeid, item.location, {}, outcome, None, call.when)

    def pytest_runtestloop(self, session):
        self._items, names = session.items, list(self._lines_by_name)
        with Bench("pico-ads1220"):  # for `machine`
            modules = [importlib.import_module(f"seebeck.{n.replace('/', '.')}") for n in names]
        self._seconds, runners = _in_a_child(lambda: _survey(self._items, names))
        for name, module in zip(names, modules, strict=True):
            self._catches.clear()
            self._mutate(name, module, runners[name])
        return True

    def _mutate(self, name, module, runners_by_line):
        named = {n for n, item in enumerate(self._items) if Path(name).name in item.name}
        of_any_line = named.union(*(map(int, each) for each in runners_by_line.values()))
        lines, count, survivors = self._lines_by_name[name], 0, 0
        for mutant in mutants_of(_path_of(name)):
            if lines and mutant.line not in lines:
                continue
            count += 1
            numbers = self._in_order(map(int, runners_by_line.get(mutant.line) or of_any_line))
            if self._survives(module, mutant, numbers):
                survivors += 1
                print(f"{name}:{mutant.line}:{mutant.description}", flush=True)
        print(f"{name}: {count - survivors} of {count} caught", flush=True)

    def _in_order(self, numbers):
        """Each function gets a share of the time, quickest case first. Proven catchers get more."""
        spent_s, order = Counter(), {}
        for number in sorted(numbers, key=self._seconds.__getitem__):
            function, catches = self._items[number].function, self._catches[number]
            spent_s[function] += self._seconds[number]
            order[number] = self._seconds[number] / 4 / catches if catches else spent_s[function]
        return sorted(order, key=order.get)

    def _survives(self, module, mutant, numbers):
        def first_catcher():
            with Bench("pico-ads1220"):
                graft(mutant.code, module)
            for number in takewhile(lambda _: time.process_time() < _CPU_S_A_MUTANT, numbers):
                # A hang, whether busy or idle, ends the child and so counts as caught.
                signal.setitimer(signal.ITIMER_PROF, 2 + 3 * self._seconds[number])
                signal.setitimer(signal.ITIMER_REAL, 20 + 10 * self._seconds[number])
                if not _passes(self._items[number]):
                    return number
            return "none"

        catcher = _in_a_child(first_catcher)
        self._catches[catcher] += 1
        return catcher == "none"


def main(arguments):
    lines_by_name = defaultdict(set)
    for argument in arguments or [name for names, _ in _GROUPS for name in names]:
        name, _, line = argument.partition(":")
        lines_by_name[name] |= {int(line)} if line else set()
    patterns = {each for names, tests in _GROUPS if lines_by_name.keys() & names for each in tests}
    files = {str(path) for each in patterns for path in _TESTS.rglob(each) if path.suffix != ".pyc"}
    unwanted = " or ".join(_TOO_SLOW.split())
    options = ["-qs", *sorted(files), "-m", "not slow", "-k", f"not ({unwanted})"]
    return pytest.main(options, [Mutator(lines_by_name)])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
