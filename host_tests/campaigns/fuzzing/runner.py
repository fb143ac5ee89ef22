"""Runs a target's cases in a child process, which it can stop. It needs Linux or macOS."""

import contextlib
import importlib
import itertools
import multiprocessing
import os
import pkgutil
import resource
import sys
import tempfile
import time
import traceback
from dataclasses import dataclass, field
from pathlib import Path

from campaigns.fuzzing.mutator import cases

_START_S = 120
_MB = 1 << 20
_SPARE_ADDRESS_MB = 1024  # which threads and libraries reserve, and never touch


@dataclass(frozen=True)
class Caps:
    case_s: float = 20
    run_s: float = 600  # no case begins after it
    growth_mb: int = 256  # of the process, whether one case takes it or all of them together


@dataclass
class Outcome:
    case_count: int = 0
    findings: list[tuple[bytes, str]] = field(default_factory=list)  # an input, and its trouble


def target_names():
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    return sorted(name for name in names if name.startswith(("board_", "host_")))


def target_named(name):
    return importlib.import_module(f"{__package__}.{name}")


def fuzz(target, count, seed=0, runtime="cpython", caps=Caps()):
    """Tries the samples, and `count` garbled ones. After a finding, a new process goes on."""
    endless = cases(target.SAMPLES, getattr(target, "WORDS", ()), seed)
    inputs = itertools.islice(endless, len(target.SAMPLES) + count)
    return try_inputs(target, inputs, runtime, caps)


def try_inputs(target, inputs, runtime="cpython", caps=Caps()):
    outcome, deadline_s = Outcome(), time.monotonic() + caps.run_s
    inputs = itertools.takewhile(lambda _: time.monotonic() < deadline_s, inputs)
    for first in inputs:
        with _child(target, runtime, caps) as pipe:
            for data in itertools.chain([first], inputs):
                outcome.case_count += 1
                pipe.send(data)
                if trouble := _answer(pipe, caps.case_s):
                    outcome.findings.append((data, trouble))
                    break
    return outcome


@contextlib.contextmanager
def _child(target, runtime, caps):
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    with tempfile.TemporaryDirectory(prefix="seebeck-fuzz-") as folder, ours:
        child = context.Process(target=_serve, args=(theirs, folder, target, runtime, caps))
        child.start()
        theirs.close()
        try:
            if trouble := _answer(ours, _START_S):
                raise RuntimeError(f"the target does not start: {trouble}")
            yield ours
        finally:
            with contextlib.suppress(OSError):
                ours.send(None)
            child.join(min(caps.case_s, 2))
            child.kill()
            child.join()


def _answer(pipe, within_s):
    """The trouble, or an empty string."""
    try:
        return pipe.recv() if pipe.poll(within_s) else f"hang: no end within {within_s} s"
    except (EOFError, OSError):
        return "crash: the process died"


def _serve(pipe, folder, target, runtime, caps):
    os.chdir(folder)
    tempfile.tempdir = folder  # so that a child which is killed leaves nothing behind
    # A MicroPython that hangs outlives this process, but inherits this limit.
    most_cpu_s = int(_START_S + caps.run_s + caps.case_s) * os.cpu_count()
    resource.setrlimit(resource.RLIMIT_CPU, (most_cpu_s, most_cpu_s))
    try:
        with target.checker(runtime) if hasattr(target, "RUNTIMES") else target.checker() as check:
            _limit_address_space(caps.growth_mb + _SPARE_ADDRESS_MB)
            most_mb = _peak_mb() + caps.growth_mb
            pipe.send("")
            while (data := pipe.recv()) is not None:
                check(data)
                if _peak_mb() > most_mb:  # the product may have caught its own MemoryError
                    raise MemoryError(f"the process grew by over {caps.growth_mb} MB")
                pipe.send("")
    except BaseException:  # noqa: BLE001  SystemExit too is a finding
        pipe.send(traceback.format_exc(limit=-6))


def _limit_address_space(more_mb):
    """Stops a runaway before it takes the computer's memory. Only Linux heeds this."""
    if sys.platform == "linux":
        held_bytes = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (held_bytes + more_mb * _MB,) * 2)


def _peak_mb():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / _MB if sys.platform == "darwin" else peak / 1024
