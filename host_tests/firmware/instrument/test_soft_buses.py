"""The firmware on pins that no hardware bus reaches."""

from dataclasses import replace

import pytest

from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator import Bench, DataSheetViolation
from support.busy_sampler import built, busy_sampler
from support.emulated import needs_pty, needs_unix_port
from support.harness import Thermometer, profile_of, seebeck, simulated_port
from support.own_pins import in_software, mixed
from support.rigs import RIGS


@pytest.mark.parametrize("runtime", ["cpython", pytest.param("micropython", marks=needs_unix_port)])
def test_every_kind_of_bus_at_once(runtime):
    assert [bus.is_soft for bus in mixed().buses.values()] == [True, True, False, True, True]
    with Thermometer(mixed(), runtime=runtime) as meter:
        rows = meter.readings(3)
    assert {row["channel"] for row in rows} == set(range(1, 8))
    assert [row["temperature"] for row in rows] == pytest.approx([300] * len(rows), abs=0.3)


@pytest.mark.parametrize("rig", RIGS)
def test_every_driver_reads_in_software_what_it_reads_in_hardware(rig):
    read = []
    for profile in (RIGS[rig](), in_software(RIGS[rig]())):
        with Thermometer(profile) as meter:
            read.append([(row["status"], row["temperature"]) for row in meter.readings(2)])
    assert read[0] == read[1] and read[1][0][0] == "ok"


@pytest.mark.parametrize("fault", ["no_device", "stuck_low", "stuck_high", "bus_error", "sda_held"])
@pytest.mark.parametrize("rig", ["ads1115+tmp117", "mcp3421+mcp9808", "mcp9601"])
def test_a_fault_of_soft_i2c_is_reported_and_then_passes(rig, fault):
    with Thermometer(in_software(RIGS[rig]())) as meter:
        meter.run(3990)
        mend = meter.bench.inject(fault)
        assert meter.readings(1, channel=1)[0]["status"] == "no_device"
        mend()
        assert meter.latest()["temperature"] == pytest.approx(300, abs=0.3)


def test_a_refused_register_is_an_error_and_not_the_bytes_read_before(tmp_path):
    with Bench(in_software(profile_of("ads1115", 0.0))) as bench:
        device = built(bench, tmp_path).channels[0].probe.chip._bus
        assert device.read(1) == 0x8583  # the configuration after a reset
        bench.wires_of("adc").write = lambda byte: False
        with pytest.raises(OSError):
            device.read(0)


def test_a_clock_that_is_held_low_holds_nothing_up():
    statuses = []
    with Bench(in_software(profile_of("ads1115", 0.0))) as bench:
        sampler, _ = busy_sampler(bench, lambda channel: statuses.append(channel.reading.status))
        bench.pins_held_low[5] = lambda: True
        began_us = bench.world.now_us
        for _ in range(3):
            sampler.poll()
        assert set(statuses) == {"no_device"} and bench.world.now_us - began_us < 1000


def test_an_esp32_would_lose_the_spi_mode_at_the_profiles_own_speed():
    profile = in_software(load_profile("esp32-ads1220"))
    with Thermometer(profile) as meter:
        assert meter.latest()["status"] == "ok"
    name = profile.chips["adc"].bus
    profile.buses[name] = replace(profile.buses[name], frequency_hz=1_000_000)
    with pytest.raises(DataSheetViolation, match="mode"), Thermometer(profile) as meter:
        meter.latest()


@needs_pty
def test_boards_and_doctor_name_the_users_own_pins(tmp_path):
    path = tmp_path / "mine.toml"
    pins = ("--sck", "GP13", "--miso", "GP14", "--cs", "GP15")
    assert seebeck("init", path, "--chip", "max31855", *pins).returncode == 0
    assert "SCK GP13 SO GP14 CS GP15" in " ".join(seebeck("boards", path).stdout.split())
    with simulated_port("--fault", "no_device", board=str(path)) as port:
        result = seebeck("doctor", "--port", port)
    advice = "does not answer. Check SCK to GP13, SO to GP14, CS to GP15, its supply"
    assert advice in result.stdout, result.stderr
