"""`Probe.read_async`: under CPython with and without a bench, and on MicroPython's Unix port."""

import asyncio
import contextlib
import random
import subprocess
import sys
import time

import pytest

from seebeck import Probe
from seebeck.chips.base import Chip
from seebeck.reading import OK, Reading
from seebeck_tools.profiles import parse_profile
from seebeck_tools.simulator import Bench, on_micropython
from support import awaiting
from support.emulated import needs_unix_port
from support.rigs import RIGS, driver_on

# This port's asyncio keeps real time in C, so a task makes the bench's clock follow it.
ON_THE_UNIX_PORT = """
import utime
sys.modules["time"] = utime
import asyncio

async def keep_pace():
    last_us = utime.ticks_us()
    while True:
        await asyncio.sleep_ms(1)
        now_us = utime.ticks_us()
        time.sleep_ms(utime.ticks_diff(now_us, last_us) / 1000)
        last_us = now_us

asyncio.create_task(keep_pace())
asyncio.run(main(asyncio))
"""


@contextlib.contextmanager
def probes_on(rig):
    with Bench(RIGS[rig]()) as bench:
        drivers = {name: driver_on(bench, name) for name in bench.profile.chips}
        probes = []
        for number, channel in enumerate(bench.profile.channels):
            bench.junctions[number].hot_celsius = 100.0 * (number + 1)
            probes.append(Probe(drivers["adc"], channel.type, number, drivers.get("sensor")))
        yield bench, probes


async def impatiently(probe, seconds):
    with contextlib.suppress(TimeoutError):
        return await asyncio.wait_for(probe.read_async(), seconds)


@pytest.mark.parametrize(
    ("millicelsius", "fahrenheit", "kelvin"),
    [(100_000, 212.0, 373.15), (-40_000, -40.0, 233.15), (0, 32.0, 273.15), (None, None, None)],
)
def test_other_units(millicelsius, fahrenheit, kelvin):
    reading = Reading()
    reading.millicelsius = millicelsius
    assert (reading.fahrenheit, reading.kelvin) == (fahrenheit, kelvin)


@pytest.mark.parametrize("rig", RIGS)
def test_after_a_time_out_at_any_moment_every_probe_gives_its_own_new_value(rig):
    async def main(bench, probes):
        draw = random.Random(rig)
        began_us = bench.world.now_us
        await asyncio.gather(*(probe.read_async() for probe in probes))
        round_s = (bench.world.now_us - began_us) / 1e6
        for turn in range(25):
            doomed = draw.choices(probes, k=3)
            early = await asyncio.gather(
                *(impatiently(p, draw.uniform(0, round_s)) for p in doomed)
            )
            assert {reading.status for reading in early if reading} <= {OK}
            bench.world.cold_celsius = draw.uniform(5, 60)
            wanted = [100 * (number + 1) + 300 * (turn % 2) for number in range(len(probes))]
            for junction, celsius in zip(bench.junctions, wanted, strict=True):
                junction.hot_celsius = celsius
            await asyncio.sleep(draw.choice((0.3, 30)))  # some chips convert by themselves
            order = draw.sample(range(len(probes)), len(probes))
            everyone = asyncio.gather(*(probes[number].read_async() for number in order))
            readings = await asyncio.wait_for(everyone, 3 * round_s + 1)
            assert [r.celsius for r in readings] == pytest.approx([wanted[n] for n in order], abs=2)

    with probes_on(rig) as (bench, probes):
        asyncio.run(main(bench, probes))


@pytest.mark.parametrize("rig", RIGS)
def test_a_task_that_always_times_out_holds_up_nobody(rig):
    async def pester(probe):
        while True:
            await impatiently(probe, 0.007)

    async def main(probes):
        pest = asyncio.create_task(pester(probes[0]))
        await asyncio.sleep(0.001)
        readings = [await asyncio.wait_for(probe.read_async(), 5) for probe in probes[::-1]]
        pest.cancel()
        return [reading.celsius for reading in readings[::-1]]

    with probes_on(rig) as (_, probes):
        wanted = [100, 200, 300, 400][: len(probes)]
        assert asyncio.run(main(probes)) == pytest.approx(wanted, abs=2)


def test_a_cancelled_reading_is_neither_finished_nor_handed_to_the_next_caller():
    with probes_on("ads1220") as (bench, probes):
        probes[0].read()
        assert asyncio.run(impatiently(probes[0], 0.07)) is None  # its main conversion is over
        bench.junctions[0].hot_celsius = 101
        while not (reading := probes[0].poll()):
            time.sleep_ms(1)
        assert reading.celsius == pytest.approx(101, abs=0.01)


def test_a_late_caller_gets_a_later_reading_and_does_not_delay_the_first():
    async def main(bench, probe):
        await probe.read_async()
        first = asyncio.create_task(probe.read_async())
        await asyncio.sleep(0.07)  # its main conversion is over
        bench.junctions[0].hot_celsius = 101
        second = await probe.read_async()
        return first.result().celsius, second.celsius

    with probes_on("ads1220") as (bench, probes):
        assert asyncio.run(main(bench, probes[0])) == pytest.approx((100, 101), abs=0.01)


def test_callers_at_one_moment_share_a_measurement_but_not_its_object():
    async def main(probe, mine):
        return await asyncio.gather(probe.read_async(), probe.read_async(mine))

    with probes_on("ads1220") as (_, probes):
        first, second = asyncio.run(main(probes[0], mine := Reading()))
    assert second is mine
    assert first is not probes[0].reading
    assert (first.ticks_ms, first.celsius) == (second.ticks_ms, second.celsius) == (0, 100)


def test_chips_convert_side_by_side_and_share_a_sensor():
    async def main(probes):
        return await asyncio.gather(*(probe.read_async() for probe in probes))

    chips = {"a": ("max31856", 17), "b": ("ads1220", 20), "c": ("ads1118", 21)}
    table = {
        "processor": "rp2040",
        "buses": {"spi1": {"sck": 14, "mosi": 15, "miso": 12}, "i2c0": {"sda": 4, "scl": 5}},
        "chips": {name: {"model": m, "bus": "spi1", "cs": cs} for name, (m, cs) in chips.items()}
        | {"sensor": {"model": "tmp117", "bus": "i2c0"}},
        "channels": [{"type": "K", "chip": name, "cold": "sensor"} for name in chips],
    }
    with Bench(parse_profile(table), cold_celsius=31) as bench:
        sensor = driver_on(bench, "sensor")
        probes = [Probe(driver_on(bench, name), "K", cold=sensor) for name in chips]
        for junction, celsius in zip(bench.junctions, (100, 200, 300), strict=True):
            junction.hot_celsius = celsius
        readings = asyncio.run(main(probes))
        together_ms = time.ticks_ms()
        for probe in probes:
            probe.read()
        assert together_ms < time.ticks_ms() - together_ms
    assert [r.celsius for r in readings] == pytest.approx([100, 200, 300], abs=0.2)
    assert [r.cold_celsius for r in readings] == [31] * 3


def test_blocking_reads_by_another_task_serve_one_that_awaits():
    async def main(probe):
        task = asyncio.create_task(probe.read_async())
        for _ in range(2):
            await asyncio.sleep(0.005)
            probe.read()
        return task.result().celsius

    with probes_on("ads1220") as (_, probes):
        assert asyncio.run(main(probes[0])) == 100


def test_a_forgotten_measurement_lends_no_old_cold_junction():
    with probes_on("ads1115+tmp117") as (bench, probes):
        for probe in probes:
            probe.read()
        probes[0].poll()  # begun, and never heard of again
        time.sleep(3600)
        bench.world.cold_celsius = 45
        reading = asyncio.run(probes[1].read_async())
    assert (reading.celsius, reading.cold_celsius) == pytest.approx((200, 45), abs=0.2)


def test_reading_an_absent_chip_lets_other_tasks_run():
    async def main(probe):
        other = asyncio.create_task(asyncio.sleep(0))
        statuses = {(await probe.read_async()).status for _ in range(5)}
        return statuses, other.done()

    with probes_on("ads1115+tmp117") as (bench, probes):
        bench.inject("no_device")
        bench.inject("cold_junction")
        assert asyncio.run(main(probes[0])) == ({"no_device"}, True)


def test_with_no_bench_it_waits_in_real_time():
    class Slow(Chip):
        inputs = 2

        def _begin(self, job):
            return 30

        def _resume(self, job):
            job.nanovolts = (4_096_230, 20_644_286)[job.source]  # ITS-90, at 100 and 500 °C
            return OK

    async def main(chip):
        probes = [Probe(chip, "K", number, cold=0) for number in (0, 1)]
        assert await impatiently(probes[1], 0) is None
        return await asyncio.gather(*(probe.read_async() for probe in probes))

    began_s = time.monotonic()
    assert [r.celsius for r in asyncio.run(main(Slow()))] == pytest.approx([100, 500], abs=0.01)
    assert time.monotonic() - began_s >= 0.06


def test_the_library_alone_does_not_import_asyncio():
    code = "import sys; from seebeck import Probe; sys.exit('asyncio' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@needs_unix_port
def test_on_micropython(tmp_path):
    class Board(on_micropython.Board):
        main_file = tmp_path / "awaiting.py"

    Board.main_file.write_text(awaiting.SOURCE + ON_THE_UNIX_PORT, "utf-8")
    with Board(awaiting.bench_for_it()) as board:
        board.run_for(60_000)
        assert board.read().decode().splitlines() == awaiting.PRINTED
