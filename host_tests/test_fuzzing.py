"""The fuzzing frame catches what it should, and every target still runs. `make fuzz` does more."""

import contextlib
import itertools
import mmap
import os
import time
from types import SimpleNamespace

import pytest

pytest.importorskip("resource", reason="the fuzzing frame needs Linux or macOS")

from campaigns.fuzzing.mutator import MOST_BYTES, cases
from campaigns.fuzzing.runner import Caps, fuzz, target_named, target_names, try_inputs

pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


def target_of(check):
    return SimpleNamespace(SAMPLES=[b"12"], checker=lambda: contextlib.nullcontext(check))


@pytest.mark.parametrize("name", target_names())
def test_a_few_cases_of_each_target_find_nothing(name):
    target = target_named(name)
    first = len(target.SAMPLES) - 1
    inputs = cases(target.SAMPLES, getattr(target, "WORDS", ()), seed=0)
    outcome = try_inputs(target, itertools.islice(inputs, first, first + 4))
    assert (outcome.case_count, outcome.findings) == (4, [])


@pytest.mark.parametrize(
    ("misdeed", "words"),
    [
        (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: os._exit(1), "crash"),
        (lambda: mmap.mmap(-1, 40 << 20).write(bytes(40 << 20)), "grew by over 20 MB"),
    ],
)
def test_a_crash_or_a_memory_hog_is_found_and_the_run_goes_on(misdeed, words):
    target = target_of(lambda data: data == b"bad" and misdeed())
    outcome = try_inputs(target, [b"good", b"bad", b"good"], caps=Caps(growth_mb=20))
    ((data, trouble),) = outcome.findings
    assert (outcome.case_count, data) == (3, b"bad")
    assert words in trouble


def test_a_hang_is_found():
    outcome = try_inputs(target_of(lambda _: time.sleep(600)), [b"bad"], caps=Caps(case_s=0.05))
    assert outcome.findings == [(b"bad", "hang: no end within 0.05 s")]


def test_garbling_finds_what_a_careless_parser_cannot_take():
    assert "ValueError" in fuzz(target_of(int), 3).findings[0][1]


def test_no_case_begins_once_the_run_is_out_of_time():
    assert fuzz(target_of(int), 3, caps=Caps(run_s=0)).case_count == 0


def test_the_seed_decides_the_cases_and_their_size_is_bounded():
    first, again, other = (list(itertools.islice(cases([b"a=1"], (), s), 500)) for s in (1, 1, 2))
    assert first == again != other
    assert max(map(len, first)) <= MOST_BYTES
