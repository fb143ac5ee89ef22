"""A simulated board on a pseudo-terminal, for the commands that talk to one."""

import contextlib
import csv
import time

from seebeck_tools.attached.link import Link
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator import Bench, start
from support.emulated import on_a_port


@contextlib.contextmanager
def plugged_in(profile="pico-ads1220", hot=300.0, setup=(), **options):
    bench = Bench(load_profile(profile).with_channels(period_ms=400), hot)
    with start(bench, **options) as board, on_a_port(board) as port:
        with Link(port) as link:
            for line in setup:
                link.tell(line)
        yield bench, port


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines())) if path.exists() else []


def wait_until(condition):
    deadline_s = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline_s
        time.sleep(0.05)


def ask(port, query):
    with Link(port) as link:
        return link.ask(query)


def reset(bench):
    """As on a USB bridge, the port stays open."""
    bench.hardware.watchdog_timeout_ms = 0
    wait_until(lambda: bench.hardware.watchdog_timeout_ms != 0)
