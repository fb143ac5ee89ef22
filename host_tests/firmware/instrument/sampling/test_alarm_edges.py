"""Each rule of docs/console.md's alarms, a thousandth of a degree to either side of its edge."""

import time

import pytest

from seebeck.instrument.sampling.alarm import Alarm
from seebeck_tools.simulator import Bench

RATES = {"fast_per_hour": 200_000, "stalled_per_hour": 20_000}


def alarm_with(**limits):
    alarm = Alarm(None, 1)
    vars(alarm).update(limits)
    return alarm


def after(alarm, millicelsius=50_000, per_hour=None):
    alarm.per_hour = per_hour
    alarm.update(millicelsius)
    return alarm.state


@pytest.fixture
def clock():
    with Bench("pico-ads1220"):
        yield time


def test_it_is_a_fault_until_the_first_temperature():
    assert Alarm(None, 1).state == "fault"


def test_a_limit_trips_on_reaching_it_and_ends_on_coming_back_by_the_hysteresis():
    alarm = alarm_with(high_millicelsius=100_000, low_millicelsius=0, hysteresis_millicelsius=5000)
    story = [(99_999, "none"), (100_000, "high"), (95_001, "high"), (95_000, "none")]
    story += [(1, "none"), (0, "low"), (4999, "low"), (5000, "none")]
    assert [(value, after(alarm, value)) for value, _ in story] == story


def test_a_rate_trips_on_reaching_its_limit_and_ends_on_coming_back_by_a_tenth():
    alarm = alarm_with(**RATES)
    story = [(199_999, "none"), (200_000, "fast"), (180_000, "fast"), (179_999, "none")]
    story += [(20_001, "none"), (20_000, "stalled"), (22_000, "stalled"), (22_001, "none")]
    assert [(rate, after(alarm, per_hour=rate)) for rate, _ in story] == story


@pytest.mark.parametrize(("state", "per_hour"), [("fast", 300_000), ("stalled", 0)])
def test_a_latched_rate_alarm_ends_with_its_limit(state, per_hour):
    alarm = alarm_with(latching=True, **RATES)
    assert [after(alarm, per_hour=each) for each in (per_hour, 100_000)] == [state] * 2
    setattr(alarm, f"{state}_per_hour", None)
    assert after(alarm, per_hour=100_000) == "none"


def test_the_delay_is_over_at_its_last_millisecond(clock):
    alarm = alarm_with(high_millicelsius=0, delay_ms=2000)
    states = [after(alarm)]
    for wait_ms in (1999, 1):
        clock.sleep_ms(wait_ms)
        states.append(after(alarm))
    assert states == ["none", "none", "high"]


def test_clearing_neither_waits_a_second_time_nor_cuts_the_first_wait_short(clock):
    alarm = alarm_with(high_millicelsius=0, delay_ms=2000, latching=True)
    states = []
    for millicelsius in (50_000, 50_000, None):
        after(alarm)
        after(alarm)
        alarm.clear(millicelsius)
        states.append(alarm.state)
        clock.sleep_ms(2000)
    assert states == ["none", "high", "fault"]
