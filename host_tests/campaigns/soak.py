"""Days of simulated running, across the wraps of the tick counter. `make soak` runs thirty."""

import sys

from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator.hardware import TICKS_PERIOD
from support.harness import Thermometer

_DAY_MS = 86_400_000


def soak(days, period_ms):
    """Returns how many readings came, every one of them on its exact millisecond."""
    profile = load_profile("pico-ads1220").with_channels(period_ms=period_ms)
    with Thermometer(profile) as meter:
        meter.bench.hardware.first_ticks_ms = TICKS_PERIOD - 3 * period_ms - 40
        due_ms = {1: 0, 2: 0}
        while due_ms[1] < days * _DAY_MS:
            for reading in meter.readings(100):
                assert (reading["time_ms"], reading["status"]) == (due_ms[reading["channel"]], "ok")
                due_ms[reading["channel"]] += period_ms
            assert due_ms[1] == due_ms[2] == meter.bench.world.now_us / 1000
        assert meter.ask("SAMP:MISS? (@1,2);:STR:DROP?") == "0,0;0"
        assert int(meter.ask("FETC:TIME?")) >= due_ms[1] - period_ms
        return sum(due_ms.values()) // period_ms


if __name__ == "__main__":
    count = soak(float(sys.argv[1]), period_ms=10_000)
    print(f"{count} readings in {sys.argv[1]} simulated days, and no period missed")
