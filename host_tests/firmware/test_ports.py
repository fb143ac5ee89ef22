"""What an ESP32's MicroPython does to buses and to the serial port, as its source has it."""

import pytest

from seebeck_tools.simulator import start
from support.harness import Thermometer, profile_of


@pytest.fixture
def esp32_port():
    with Thermometer("esp32-ads1220") as meter:
        meter.run(1)
    from seebeck.ports.esp32 import Esp32

    return Esp32


def statuses_across_ticks():
    profile = profile_of("ads1115", "tmp117", processor="esp32s3", period_ms=503)
    with Thermometer(profile) as meter:
        return {reading["status"] for reading in meter.readings(100)}


def test_no_i2c_transfer_fails_for_straddling_a_tick(esp32_port, monkeypatch):
    assert statuses_across_ticks() == {"ok"}
    monkeypatch.setattr(esp32_port, "i2c_timeout_us", 10_000)
    assert "no_device" in statuses_across_ticks()


@pytest.mark.parametrize("processor", ["esp32s3", "rp2040"])
def test_a_clock_held_low_is_no_device_at_once_and_trips_no_watchdog(processor):
    with Thermometer(profile_of("mcp3424", "tmp117", processor=processor)) as meter:
        meter.run(1990)
        meter.bench.pins_held_low[5] = lambda: True
        assert [row["status"] for row in meter.readings(0.05)] == ["no_device"] * 4
        assert {row["status"] for row in meter.readings(5)} == {"no_device"}
        del meter.bench.pins_held_low[5]
        assert meter.latest()["status"] == "ok"
        assert meter.ask("SYST:RES:CAUS?;:SAMP:MISS?") == "POWER;0"


def status_after_a_soft_reset(model):
    with Thermometer(profile_of(model, processor="esp32s3")) as meter:
        assert meter.latest()["status"] == "ok"
    meter.board = start(meter.bench)  # the same hardware, and a new interpreter
    with meter:
        return meter.latest()["status"]


@pytest.mark.parametrize("model", ["max31855", "max6675"])
def test_a_bus_of_mode_0_chips_works_after_a_soft_reset(model, esp32_port, monkeypatch):
    assert status_after_a_soft_reset(model) == "ok"
    monkeypatch.delattr(esp32_port, "open_spi")
    assert status_after_a_soft_reset(model) == "no_device"


def test_an_answer_of_any_length_arrives():
    lengths = set()
    with Thermometer("esp32-ads1220") as meter:
        for count in range(1, 17):
            meter.tell(f"ROUT:CHAN:LAB {'a' * count}")
            for queries in (":FETC? (@1,1,1)", ":FETC? (@1,1,1,1,1,1,1)"):
                lengths.add(len(meter.ask(f"ROUT:CHAN:LAB?;{queries}", patience_ms=500)) + 2)
    assert {63, 64, 126, 128} <= lengths
