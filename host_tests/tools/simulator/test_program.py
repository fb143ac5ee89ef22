"""Whole programs, written for a board, run unchanged by `Bench.load`."""

import os
import sys
import textwrap
from unittest.mock import Mock

import pytest

from seebeck_tools.errors import UserError
from seebeck_tools.simulator import Bench

PRELUDE = """
import machine, time, uasyncio as asyncio
from machine import PWM, SPI, WDT, Pin, Timer
from seebeck import Probe
from seebeck.chips.ads1220 import ADS1220
probe = Probe(ADS1220(SPI(0), Pin(17, Pin.OUT)), "K")
heater = Pin("GP15", Pin.OUT)
def control(reading):
    heater(reading.status == "ok" and reading.fahrenheit < const(392))
"""
TASK = "async def loop():\n while True: control(await probe.read_async())\n"
STYLES = {
    "sleeping": "while True: control(probe.read()); time.sleep(0.2)",
    "polling": "while True:\n if reading := probe.poll(): control(reading)",
    "timer and pass": "Timer(period=300, callback=lambda t: control(probe.read()))\nwhile 1: pass",
    "timer alone": "Timer(period=300, callback=lambda t: control(probe.read()))",
    "run": TASK + "try: asyncio.run(loop())\nfinally: heater.off(); asyncio.new_event_loop()",
    "gather": TASK + "asyncio.run(asyncio.gather(loop(), loop()))",
    "run_forever": TASK + "asyncio.create_task(loop())\nasyncio.get_event_loop().run_forever()",
    "bare except": "while True:\n try:\n  while True: control(probe.read())\n except: pass",
    "catches all": "for _ in iter(int, 1):\n try: control(probe.read())\n except: pass",
}


@pytest.fixture
def bench():
    with Bench("pico-ads1220", hot_celsius=100) as bench:
        yield bench


@pytest.fixture
def load(bench, tmp_path):
    def load(source, **options):
        (tmp_path / "main.py").write_text(PRELUDE + textwrap.dedent(source))
        return bench.load(tmp_path / "main.py", **options)

    return load


@pytest.mark.parametrize("style", STYLES)
def test_a_thermostat_in_any_style(style, tmp_path):
    (tmp_path / "main.py").write_text(PRELUDE + STYLES[style])
    with Bench("pico-ads1220", hot_celsius=lambda seconds: 190 + seconds) as bench:
        program, heater = bench.load(tmp_path / "main.py"), bench.pin(15)
        program.run(seconds=5)
        assert heater.level == 1
        program.run(seconds=10)
        assert (heater.level, heater.seconds_high) == (0, pytest.approx(10, abs=0.6))
        bench.junctions[0].hot_celsius = 20
        program.run(seconds=1)
        mend = bench.inject("open")
        program.run(seconds=1)
        assert heater.level == 0
        mend()
        program.run(seconds=1)
        assert bench.world.now_us == pytest.approx(18e6, abs=1000)
        assert program.has_ended == (style == "timer alone")
    assert heater.level == 1  # as the program was left, not as its `finally` would leave it


def test_a_crash_is_raised_and_leaves_the_pins_as_they_were(bench, load):
    program = load("heater.on(); time.sleep(3); probe.read().celsius < 5")
    bench.inject("open")
    with pytest.raises(TypeError):
        program.run(seconds=10)
    program.run(seconds=10)
    assert (program.has_ended, bench.pin(15).level) == (True, 1)


@pytest.mark.parametrize(
    "failing",
    [
        "Timer(period=500, mode=Timer.ONE_SHOT, callback=lambda timer: 1 / 0)",
        "async def fail(): 1 / 0\nkept = asyncio.create_task(fail())",
    ],
)
def test_a_failure_in_the_background_is_raised_and_the_rest_goes_on(load, failing):
    program = load(f"{failing}\nasyncio.run(asyncio.sleep(2)); done = True")
    with pytest.raises(ZeroDivisionError):
        program.run(seconds=5)
    program.run(seconds=5)
    assert program.globals["done"]


def test_a_failure_that_the_program_deals_with_is_not_raised(load):
    program = load("""
        caught = []
        async def fail(): 1 / 0
        async def main():
            try: await asyncio.wait_for(fail(), 1)
            except ZeroDivisionError: caught.append("awaited")
            caught.extend(await asyncio.gather(fail(), return_exceptions=True))
            asyncio.get_event_loop().set_exception_handler(lambda l, c: caught.append("handled"))
            asyncio.create_task(fail())
            await asyncio.sleep(1)
        asyncio.run(main())
    """)
    program.run(seconds=5)
    assert program.globals["caught"][::2] == ["awaited", "handled"]


def test_the_watchdog_starts_a_hung_program_again_with_its_files(bench, load):
    program = load("""
        with open("/boots.txt", "a") as file:
            file.write("%d at %d\\n" % (machine.reset_cause(), time.ticks_ms()))
        if machine.reset_cause() == machine.PWRON_RESET:
            PWM(Pin(14), freq=10, duty_u16=65535)
            Timer(period=100, callback=lambda timer: heater.on())
            dog = WDT(timeout=2000)
            for _ in range(3):
                time.sleep(1)
                dog.feed()
            while True: pass
    """)
    program.run(seconds=60)
    assert (program.resets, bench.pin(14).seconds_high, bench.pin(15).level) == (1, 5, 0)
    assert (program.flash / "boots.txt").read_text() == "1 at 0\n3 at 0\n"


def test_an_esp32_wakes_from_deep_sleep_at_the_top(tmp_path):
    (tmp_path / "main.py").write_text(
        "import machine as m; why = m.reset_cause(); m.deepsleep(9900)"
    )
    with Bench("esp32-ads1220") as bench:
        program = bench.load(tmp_path / "main.py")
        program.run(seconds=35)
        assert program.resets == 4


def test_its_modules_and_files_are_its_own(load, tmp_path):
    (tmp_path / "lib" / "kiln").mkdir(parents=True)
    (tmp_path / "lib" / "kiln" / "__init__.py").write_text("from .ramp import RATE")
    (tmp_path / "lib" / "kiln" / "ramp.py").write_text("RATE = const(150)")
    (tmp_path / "secrets.py").write_text("NAME = 'shed'")
    (tmp_path / "plan.json").write_text("[1]")
    display = Mock()
    source = """
        import gc, kiln.ramp, os, secrets, ssd1306, ujson
        from micropython import const
        @micropython.native
        def show(): ssd1306.text(secrets.NAME, kiln.RATE, ujson.load(open("plan.json")))
        show()
        os.remove("plan.json")
        open("../../log.csv", "w").close()
        left, fields = os.listdir(), len(time.localtime())
    """
    program = load(source, modules={"ssd1306": display})
    program.run(seconds=1)
    display.text.assert_called_once_with("shed", 150, [1])
    assert program.globals["left"] == ["lib", "log.csv", "main.py", "secrets.py"]
    assert program.globals["fields"] == 8
    assert sorted(os.listdir(tmp_path)) == ["lib", "main.py", "plan.json", "secrets.py"]
    assert "kiln" not in sys.modules


def test_misuse_is_explained(bench, load, tmp_path):
    with pytest.raises(UserError, match="no program"):
        bench.load(tmp_path / "absent.py")
    program = load("")
    with pytest.raises(ValueError, match="finite"):
        program.run(seconds=float("nan"))
    with pytest.raises(RuntimeError, match="one program"):
        load("")
