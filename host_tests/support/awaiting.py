"""The program that shows `read_async` on MicroPython itself, and what it must print."""

from seebeck_tools.simulator import Bench
from support.harness import DATA

SOURCE = (DATA / "programs" / "awaiting.py").read_text("utf-8")
PRINTED = ["units 300.0 572.0 57315", "asyncio imported False", "readings 13"]


def bench_for_it():
    bench = Bench("pico-ads1220", hot_celsius=300.0)
    bench.junctions[1].hot_celsius = -40.0
    return bench
