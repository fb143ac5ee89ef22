"""Whose sleeps are simulated, and asyncio on the bench's clock."""

import asyncio
import subprocess
import sys
import threading
import time

import pytest

from seebeck_tools.simulator import Bench, start


@pytest.fixture
def bench():
    with Bench("pico-ads1220") as bench:
        yield bench


def test_sleeps_ticks_and_the_calendar_agree(bench):
    import utime

    began = time.time(), utime.time()
    time.sleep(3600)
    utime.sleep(0.5)
    utime.sleep_us(250)
    assert (time.ticks_ms(), utime.ticks_us()) == (3_600_500, 3_600_500_250 % 2**30)
    assert time.time() - began[0] == pytest.approx(3600.5, abs=0.001)
    assert utime.time() - began[1] in (3600, 3601)


def test_a_busy_wait_ends_close_to_its_time(bench):
    while time.ticks_ms() < 5000:
        pass
    assert bench.world.now_us == pytest.approx(5e6, abs=1000)


def test_other_threads_and_the_standard_library_really_sleep(bench):
    began_s = time.monotonic()
    thread = threading.Thread(target=lambda: time.sleep(0.05))
    thread.start()
    thread.join()
    assert time.monotonic() - began_s >= 0.045
    subprocess.run([sys.executable, "-c", "import time; time.sleep(0.05)"], timeout=60, check=True)
    assert bench.world.now_us == 0


def test_the_caller_of_a_runtime_really_sleeps():
    with start(Bench("pico-ads1220")) as board:
        board.run_for(100)
        now_us, began_s = board.bench.world.now_us, time.monotonic()
        time.sleep(0.03)
        asyncio.run(asyncio.sleep(0.03))
        assert time.monotonic() - began_s >= 0.055
        assert board.bench.world.now_us == now_us


def test_everything_is_put_back_and_a_kept_sleep_is_real_again():
    def state():
        modules = {"machine", "utime", "uasyncio", "ujson"} & sys.modules.keys()
        return time.sleep, time.time, asyncio.run, asyncio.BaseEventLoop.run_forever, modules

    before = state()
    with Bench("pico-ads1220"):
        from time import sleep
    assert state() == before
    began_s = time.monotonic()
    sleep(0.02)
    assert time.monotonic() - began_s >= 0.015


def test_asyncio_keeps_exact_simulated_time(bench):
    import uasyncio

    async def main():
        for _ in range(1000):
            await uasyncio.sleep_ms(10)
        await asyncio.sleep(36_000)
        with pytest.raises(asyncio.TimeoutError):
            await uasyncio.wait_for_ms(asyncio.Event().wait(), 250)

    asyncio.run(main())
    assert time.ticks_ms() == 36_010_250


def test_a_task_that_only_yields_does_not_stop_the_clock(bench):
    async def spin():
        while True:
            await asyncio.sleep(0)

    asyncio.create_task(spin())  # noqa: RUF006  before any loop runs, as MicroPython allows
    asyncio.run(asyncio.sleep(1))
    assert time.ticks_ms() in (1000, 1001)


def test_a_bench_can_be_entered_inside_a_running_loop():
    async def main():
        with Bench("pico-ads1220"):
            await asyncio.sleep(600)
            simulated_ms = time.ticks_ms()
        await asyncio.sleep(0.001)
        return simulated_ms

    assert asyncio.run(main()) == 600_000


def test_a_timer_wakes_a_task_through_a_flag_that_clears_itself(bench):
    from machine import Timer

    flag = asyncio.ThreadSafeFlag()

    async def main():
        return [await flag.wait() or time.ticks_ms() for _ in range(3)]

    Timer(freq=4, callback=lambda timer: flag.set())
    assert asyncio.run(main()) == [250, 500, 750]


def test_work_in_another_thread_can_be_awaited(bench):
    assert asyncio.run(asyncio.to_thread(lambda: time.sleep(0.02) or "done")) == "done"


def test_a_watchdog_reset_just_after_a_chips_reset_breaks_no_rule():
    with start(Bench("pico-ads1220", hot_celsius=250)) as board:
        board.run_for(0.03)  # the ADS1220 has had RESET, and is deaf for 58 µs
        board.bench.hardware.watchdog_timeout_ms = 0
        board.bench.hardware.serial.received.append(10)
        board.run_for(1500)
        printed = board.read()
    assert b"the watchdog has reset the board" in printed
    assert b"250.0" in printed
