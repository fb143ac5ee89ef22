"""The story that `make demo` shows: a probe heats, its wire breaks, and it is mended."""

import math
from collections.abc import Callable

from seebeck_tools.reference import units
from seebeck_tools.simulator.bench import Bench

DEMO_SECONDS = 10
_TIME_CONSTANT_S = 4.0
_BREAKS_AT_S, _MENDED_AT_S = 3.8, 6.8


def stage_demo(bench: Bench, narrate: Callable[[str], None]) -> None:
    probe, cold = bench.junctions[0], bench.world.cold_celsius
    hot = probe.true_celsius()
    probe.hot_celsius = lambda seconds: hot + (cold - hot) * math.exp(-seconds / _TIME_CONSTANT_S)

    def set_wire(is_open: bool) -> None:
        narrate("-- its wire breaks" if is_open else "-- the wire is mended")
        probe.is_open = is_open

    goal = units.temperature_words(hot, bench.profile.settings["unit"])
    narrate(f"-- a simulated {bench.profile.name}: the first probe heats towards {goal}")
    bench.world.after(_BREAKS_AT_S * 1e6, lambda: set_wire(True))
    bench.world.after(_MENDED_AT_S * 1e6, lambda: set_wire(False))
