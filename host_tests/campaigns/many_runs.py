"""Spreads a campaign's runs over the processors, and adds up what they find."""

import math
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial


def _run_or_report(run, rig, seed):
    """One failed run must not hide what the others find."""
    try:
        return run(rig, seed)
    except AssertionError as failure:
        print(failure, flush=True)
        return Counter({"failed runs": 1})


def run_all(run, rigs, count, count_a_run, counted):
    """Enough seeds of every rig to make up `count` of what is `counted`. Returns the exit code."""
    seeds = range(math.ceil(count / len(rigs) / count_a_run))
    runs = [(rig, seed) for seed in seeds for rig in rigs]
    total = Counter()
    with ProcessPoolExecutor() as pool:
        for tally in pool.map(partial(_run_or_report, run), *zip(*runs, strict=True)):
            total += tally
            print(total[counted], end="\r", file=sys.stderr)
    for name, number in sorted(total.items()):
        print(f"{number:9}  {name}")
    return 1 if total["failed runs"] else 0
