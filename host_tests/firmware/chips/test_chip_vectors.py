"""Bytes from the data sheets' examples, or worked out from their formulas, through the drivers.

The bytes are put straight into a model's result register, so no model's arithmetic is involved.
"""

import pytest

from seebeck import Probe
from seebeck.chips.base import COLD
from seebeck.chips.max6675 import MAX6675
from seebeck.chips.max31855 import MAX31855
from seebeck_tools.simulator import Bench
from support.harness import Thermometer, profile_of
from support.rigs import driver_on, serve


def after_each_conversion(model, overwrite):
    convert = model._convert
    model._convert = lambda typical_ms, slowest_ms, done: convert(
        typical_ms, slowest_ms, lambda began_us: (done(began_us), overwrite())
    )
    model.reset()


def adc_job(model_name, source, frame, is_main, **options):
    with Bench(profile_of(model_name, 0.0, **options)) as bench:
        model, code = bench.chips["adc"], int.from_bytes(bytes.fromhex(frame), signed=True)
        model.own_offset_microvolts = 0.0
        bench.junctions[0].millivolts = 1.0
        after_each_conversion(model, lambda: is_main(model) and setattr(model, "code", code))
        return serve(driver_on(bench, "adc"), source)


def outcome(job):
    return job.nanovolts if job.status == "ok" else job.status


@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        ("7F FF FF", "open"),
        ("00 00 01", 8),  # 7.63 nV
        ("FF FF FF", -8),
        ("80 00 00", "under_range"),
        ("10 00 00", 8_000_000),
        ("F0 00 00", -8_000_000),
    ],
)
def test_ads1220_voltage(frame, expected):
    job = adc_job("ads1220", 0, frame, lambda model: model.registers[:2] == [0x0A, 0], gain=32)
    assert outcome(job) == expected


@pytest.mark.parametrize(
    ("frame", "millicelsius"),
    [
        ("40 00", 128_000),
        ("0C 80", 25_000),
        ("00 04", 31),
        ("FF E0", -250),
        ("F3 80", -25_000),
        ("EC 00", -40_000),
    ],
)
def test_ads1220_and_ads1118_sensors(frame, millicelsius):
    fine = adc_job("ads1220", COLD, frame + "00", lambda model: model.registers[1] & 2)
    small = adc_job("ads1118", COLD, frame, lambda model: model.config & 0x10)
    assert fine.cold_millicelsius == small.cold_millicelsius == millicelsius


@pytest.mark.parametrize("model", ["ads1115", "ads1118"])
@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        ("7F FF", "open"),
        ("00 01", 7813),
        ("FF FF", -7812),
        ("80 00", "under_range"),
        ("05 00", 10_000_000),
        ("FB 00", -10_000_000),
    ],
)
def test_ads111x_voltage(model, frame, expected):
    assert outcome(adc_job(model, 0, frame, lambda m: m.config & 0x7FF0 == 0x0B00)) == expected


@pytest.mark.parametrize("model", ["mcp3421", "mcp3424"])
@pytest.mark.parametrize(
    ("frame", "expected"),
    [  # The data sheet's examples are at gain 1, so each is an eighth of its voltage here.
        ("01 FF FF", "open"),
        ("00 00 02", 3906),
        ("00 00 01", 1953),
        ("FF FF FF", -1953),
        ("FF FF FE", -3906),
        ("FE 00 00", "under_range"),
        ("00 F9 07", "open"),  # 124.5 mV is no thermocouple's
        ("00 14 00", 10_000_000),
        ("FF EC 00", -10_000_000),
    ],
)
def test_mcp342x_voltage(model, frame, expected):
    assert outcome(adc_job(model, 0, frame, lambda m: m.config & 0x7F == 0x0F)) == expected


def written_to(model_name, source, mains_hz=0, **options):
    with Bench(profile_of(model_name, 0.0, **options)) as bench:
        model, sent = bench.chips["adc"], bytearray()
        name = "exchange" if model.FACTS.bus == "spi" else "write"
        take = getattr(model, name)
        setattr(model, name, lambda byte: (sent.append(byte), take(byte))[1])
        chip = driver_on(bench, "adc")
        chip.set_mains(mains_hz)
        assert serve(chip, source).status == "ok"
        return sent.hex(" ").upper()


@pytest.mark.parametrize(
    ("model", "source", "options", "command"),
    [
        ("ads1220", 0, {"gain": 32}, "43 0A 00 10 00"),
        ("ads1220", 1, {"mains_hz": 50}, "43 58 00 20 00"),
        ("ads1220", 1, {"mains_hz": 60}, "43 58 00 30 00"),
        ("ads1220", 0, {}, "43 68 C0 00 00"),  # the glance: leads swapped, 1000 SPS, no burn-out
        ("ads1220", 0, {}, "43 08 20 00 00"),  # the check: 45 SPS
        ("ads1220", COLD, {}, "42 00 00 08"),  # the sensor: 90 SPS
        ("ads1220", 0, {}, "06 43"),
        ("ads1118", 0, {}, "8B 0B"),
        ("ads1118", 1, {}, "BB 0B"),
        ("ads1118", COLD, {}, "8B 1B"),
        ("ads1115", 0, {}, "01 8B 03"),
        *[("mcp3424", n, {}, start) for n, start in enumerate(("8F", "AF", "CF", "EF"))],
        ("max31856", 0, {"mains_hz": 50}, "80 51 08"),
        ("max31856", 0, {"mains_hz": 60}, "80 50 08"),
    ],
)
def test_commands(model, source, options, command):
    assert command in written_to(model, source, **options)


def max31856_job(address, frame, letter="K", **options):
    with Bench(profile_of("max31856", letter=letter, **options), hot_celsius=300) as bench:
        model, data = bench.chips["adc"], bytes.fromhex(frame)
        place = slice(address, address + len(data))
        after_each_conversion(model, lambda: model.registers.__setitem__(place, data))
        return serve(driver_on(bench, "adc"), 0, letter)


@pytest.mark.parametrize(
    ("frame", "millicelsius"),
    [
        ("64 00 00", 1_600_000),
        ("3E 80 00", 1_000_000),
        ("06 4F 00", 100_938),
        ("01 90 1F", 25_000),  # the low five bits are undefined
        ("00 01 00", 63),
        ("FF FF 00", -62),
        ("FF FC 00", -250),
        ("FF F0 00", -1000),
        ("F0 60 00", -250_000),
    ],
)
def test_max31856_temperature(frame, millicelsius):
    assert max31856_job(0x0C, frame, linearise=True).hot_millicelsius == millicelsius


@pytest.mark.parametrize(
    ("frame", "millicelsius"),
    [
        ("7F FC", None),  # where it clamps
        ("19 00", 25_000),
        ("00 04", 16),
        ("FF 80", -500),
        ("E7 00", -25_000),
        ("C9 00", -55_000),
    ],
)
def test_max31856_cold_junction(frame, millicelsius):
    assert max31856_job(0x0A, frame).cold_millicelsius == millicelsius


@pytest.mark.parametrize(
    ("gain", "frame", "expected"),
    [
        (8, "08 31 20", pytest.approx(9_999_870, abs=5)),
        (8, "F7 CE E0", pytest.approx(-9_999_870, abs=5)),
        (8, "40 00 00", "over_range"),
        (8, "C0 00 00", "under_range"),
        (32, "20 C4 A0", pytest.approx(10_000_020, abs=5)),
        (32, "DF 3B 60", pytest.approx(-10_000_020, abs=5)),
    ],
)
def test_max31856_voltage(gain, frame, expected):
    assert outcome(max31856_job(0x0C, frame, "S", gain=gain)) == expected


class Frames:
    """An SPI bus, and its chip select, that give the next frame to each transfer."""

    def __init__(self, *frames):
        self.frames = [bytes.fromhex(frame) for frame in frames]

    def init(self, polarity, phase):
        assert (polarity, phase) == (0, 0)

    def value(self, level):
        self.level = level

    def readinto(self, buffer):
        assert self.level == 0
        buffer[:] = self.frames.pop(0)


def readings_of(driver, *frames, letter="K", cold=None, **options):
    with Bench("pico-max31855"):
        bus = Frames(*(frame for frame in frames for _ in range(2)))  # both drivers read twice
        probe = Probe(driver(bus, bus, **options), letter, cold=cold)
        return [probe.read() for _ in frames]


@pytest.mark.parametrize(
    ("frame", "cold", "microvolts"),
    [
        ("06 4C 19 00", 25, 3126.657),
        ("3E 80 64 90", 100.5625, 37125.182),
        ("64 00 7F 00", 127, 60799.548),
        ("FF FC FF F0", -0.0625, -7.739),
        ("FF F0 EC 00", -20, 784.244),
        ("F0 60 C9 00", None, -8048.820),  # -55 °C is no plausible cold junction
    ],
)
def test_max31855_voltage(frame, cold, microvolts):
    (reading,) = readings_of(MAX31855, frame)
    assert reading.nanovolts == round(1000 * microvolts)
    assert reading.cold_celsius == pytest.approx(cold, abs=0.00051)


def test_max31855_field_cases():
    frames = ("FF C0 FF 00", "4F 68 19 00", "7F FD 19 01", "4F 68 19 00", "3E 81 19 02")
    readings = readings_of(MAX31855, *frames)
    assert [reading.status for reading in readings] == ["ok", "ok", "open", "ok", "short"]
    expected = [-4.149, 1299.978, None, 1299.978, None]
    assert [reading.celsius for reading in readings] == pytest.approx(expected, abs=0.00101)
    assert [reading.cold_celsius for reading in readings] == [-1, 25, 25, 25, 25]

    tolerated, after = readings_of(MAX31855, "3E 81 19 02", "3E 80 19 00", tolerate_short=True)
    assert tolerated.celsius == pytest.approx(999.198, abs=0.00101)
    assert (tolerated.warnings, after.warnings) == (["short"], [])


@pytest.mark.parametrize(
    ("frame", "status"),
    [
        ("00 00 00 00", "no_device"),
        ("FF FF FF FF", "no_device"),
        ("06 4E 19 00", "no_device"),  # bit 17
        ("06 4D 19 08", "no_device"),  # bit 3
        ("06 4D 19 00", "no_device"),  # a fault with no cause
        ("06 4C 19 01", "no_device"),  # a cause with no fault
        ("06 4D 19 04", "short"),
        ("7F FC 19 00", "over_range"),
        ("06 4C 7F F0", "cold_junction"),
        ("00 00 00 10", "ok"),
        ("00 04 00 00", "ok"),
    ],
)
def test_max31855_statuses(frame, status):
    assert readings_of(MAX31855, frame)[0].status == status


def test_a_max31855s_clamped_fields_are_faults_even_where_they_would_convert():
    assert readings_of(MAX31855, "7F FC 19 00", variant="R")[0].status == "over_range"
    assert readings_of(MAX31855, "3E 80 7F F0", cold=25)[0].status == "cold_junction"
    with pytest.raises(ValueError, match="K J N T E R S"):
        readings_of(MAX31855, variant="B")


@pytest.mark.parametrize(
    ("variant", "microvolts_a_degree"),
    {"J": 57.953, "N": 36.256, "T": 52.18, "E": 76.373, "R": 10.506, "S": 9.587}.items(),
)
def test_max31855_variants(variant, microvolts_a_degree):
    (reading,) = readings_of(MAX31855, "07 D0 19 00", letter=variant, variant=variant.lower())
    assert reading.nanovolts == round(100 * 1000 * microvolts_a_degree)
    with pytest.raises(ValueError, match="variant"):
        readings_of(MAX31855, letter=variant)


def test_max6675():
    expected = {
        "00 00": "no_device",
        "00 01": "no_device",
        "7F F8": "over_range",
        "7F F0": 1023.5,
        "03 20": 25,
        "03 21": 25,
        "0C 98": 100.75,
        "03 24": "open",
        "03 22": "no_device",
        "83 20": "no_device",
        "FF FF": "no_device",
    }
    readings = readings_of(MAX6675, *expected)
    assert [reading.celsius or reading.status for reading in readings] == [*expected.values()]


@pytest.mark.parametrize(
    ("model_name", "register", "vectors"),
    [
        ("mcp9600", 0, {"0194": 25_250, "3E80": 1_000_000, "FFFF": -62, "F380": -200_000}),
        ("tmp117", 0, {"3200": 100_000, "0C80": 25_000, "0001": 8, "FFFF": -8, "FFF0": -125}),
        ("tmp117", 0, {"F380": -25_000, "8000": None}),
        ("mcp9808", 5, {"0194": 25_250, "C194": 25_250, "1FFF": -62, "3FFF": -62}),
        ("mcp9808", 5, {"3E70": -25_000, "3D80": -40_000}),
        ("mcp9800", 0, {"7D00": 125_000, "1970": 25_438, "0010": 63, "FFF0": -62}),
        ("mcp9800", 0, {"E690": -25_437, "C900": -55_000}),
    ],
)
def test_i2c_temperatures(model_name, register, vectors):
    is_converter = model_name == "mcp9600"
    profile = profile_of(model_name) if is_converter else profile_of("ads1220", model_name)
    for frame, millicelsius in vectors.items():
        with Bench(profile) as bench:
            name = "adc" if is_converter else "sensor"
            model, value = bench.chips[name], int(frame, 16)
            after_each_conversion(
                model, lambda m=model, v=value: m.registers.__setitem__(register, v)
            )
            job = serve(driver_on(bench, name), 0 if is_converter else COLD)
            assert (job.hot_millicelsius if is_converter else job.cold_millicelsius) == millicelsius


@pytest.mark.parametrize(
    ("frame", "millicelsius"),
    [  # The driver asks for 11 bits, and so drops the sixteenths.
        ("D0 07", 125_000),
        ("50 05", 85_000),
        ("91 01", 25_000),
        ("08 00", 500),
        ("F8 FF", -500),
        ("5E FF", -10_125),
        ("6F FE", -25_125),
        ("90 FC", -55_000),
        ("FF 07", None),
    ],
)
def test_ds18b20(frame, millicelsius):
    with Bench(profile_of("ads1220", "ds18b20")) as bench:
        model = bench.chips["sensor"]
        after_each_conversion(
            model, lambda: model.scratchpad.__setitem__(slice(2), bytes.fromhex(frame))
        )
        assert serve(driver_on(bench, "sensor"), COLD).cold_millicelsius == millicelsius


@pytest.mark.parametrize(
    "frame",
    ["50 05 4B 46 7F FF 0C 10 1C", "50 05 4B 46 7F FF 10 10 BD", "5E FF 4B 46 7F FF 02 10 B6"],
)
def test_the_ds18b20_model_sends_the_published_checksums(frame):
    with Bench(profile_of("ads1220", "ds18b20")) as bench:
        from machine import Pin
        from onewire import OneWire

        bench.chips["sensor"].scratchpad[:] = bytes.fromhex(frame)[:8]
        bus, received = OneWire(Pin(2)), bytearray(9)
        bus.reset()
        bus.write(b"\xcc\xbe")
        bus.readinto(received)
        assert received == bytes.fromhex(frame)


def test_rp2_die_sensor_is_marked_as_poor(monkeypatch):
    monkeypatch.setattr("seebeck_tools.simulator.machine.ADC.read_u16", lambda adc: 14021)
    with Thermometer(profile_of("ads1220", "rp2_die")) as meter:
        reading = meter.latest()
    assert reading["cold"] == pytest.approx(26.99, abs=0.005)
    assert reading["warnings"] == ["poor_cold_junction"]


@pytest.mark.parametrize("sensor", ["ds18b20", "mcp9808", "mcp9800", "tmp117"])
def test_a_power_on_value_is_never_the_cold_junction(sensor):
    with Thermometer(profile_of("max31855", sensor, period_ms=500), cold=31.0) as meter:
        meter.bench.chips["sensor"].quirks = set(meter.bench.chips["sensor"].QUIRKS)
        colds = set()
        for delay_ms in range(1000, 1500, 7):  # a reset at every stage of a reading
            colds |= {reading["cold"] for reading in meter.readings(delay_ms / 500)}
            meter.bench.inject("reset", chip="sensor")
        assert colds == {31.0, None}


def test_the_ads1220s_offset_is_measured_again_as_it_drifts():
    with Thermometer(profile_of("ads1220", letter="S"), hot=100.0) as meter:
        for offset_microvolts in (30.0, -30.0):  # 4 °C of type S
            meter.bench.chips["adc"].own_offset_microvolts = offset_microvolts
            assert meter.latest(7)["temperature"] == pytest.approx(100, abs=0.003)


def test_the_max31856_gains_type_c():
    with Thermometer(profile_of("max31856", letter="C"), hot=2000.0) as meter:
        assert meter.latest()["temperature"] == pytest.approx(2000, abs=0.03)
