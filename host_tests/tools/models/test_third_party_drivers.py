"""Other people's drivers, from PyPI, must read the right values from our models."""

import sys
import time
from types import SimpleNamespace

import pytest

from seebeck_tools.simulator import Bench
from support.harness import profile_of

# Type K at -100 and 500 °C against 25 °C, from NIST's table: -3.554, 20.644 and 1.000 mV.
CASES = [(-100.0, -4.554), (500.0, 19.644)]


@pytest.fixture
def bench_of(monkeypatch):
    benches = []

    def build(*arguments, hot=500.0, cold=25.0, **options):
        bench = Bench(profile_of(*arguments, **options), hot, cold).__enter__()
        benches.append(bench)
        monkeypatch.setattr(time, "sleep", lambda seconds: time.sleep_us(seconds * 1e6))
        bench.world.advance(1e6)
        return bench

    yield build
    benches.pop().__exit__()


class CircuitPythonBus:
    """CircuitPython's `busio` classes, on the stand-in `machine`."""

    def __init__(self, kind):
        from machine import I2C, SPI

        self._bus = I2C(0, freq=100_000) if kind == "i2c" else SPI(1)

    def try_lock(self):
        return True

    def unlock(self):
        pass

    def configure(self, baudrate, polarity, phase):
        self._bus.init(baudrate=baudrate, polarity=polarity, phase=phase)

    def write(self, data, start=0, end=None):
        self._bus.write(data[start:end])

    def readinto(self, data, start=0, end=None):
        self._bus.readinto(memoryview(data)[start:end])

    def writeto(self, address, data, start=0, end=None):
        self._bus.writeto(address, data[start:end])

    def readfrom_into(self, address, data, start=0, end=None):
        self._bus.readfrom_into(address, memoryview(data)[start:end])

    def writeto_then_readfrom(self, address, sent, received, out_start, out_end, in_start, in_end):
        self.writeto(address, sent, out_start, out_end)
        self.readfrom_into(address, received, in_start, in_end)


class CircuitPythonPin:
    def __init__(self, bench):
        self._bench = bench

    def switch_to_output(self, value):
        self.value = value

    value = property(fset=lambda self, level: self._bench.drive_pin(17, int(level)))


@pytest.fixture(autouse=True)
def no_real_hardware(monkeypatch):
    """Blinka would look for the host's own buses. The drivers want these for annotations."""
    for module, names in {
        "busio": ("I2C", "SPI"),
        "digitalio": ("DigitalInOut",),
        "microcontroller": ("Pin",),
    }.items():
        monkeypatch.setitem(sys.modules, module, SimpleNamespace(**dict.fromkeys(names, object)))


@pytest.mark.parametrize(("hot", "millivolts"), CASES)
def test_adafruit_ads1x15(bench_of, hot, millivolts):
    from adafruit_ads1x15 import ADS1115, AnalogIn

    bench_of("ads1115", 25.0, hot=hot).junctions[0].hot_celsius = 25.0
    adc = ADS1115(CircuitPythonBus("i2c"), gain=16, data_rate=8)
    assert 1000 * AnalogIn(adc, 2, 3).voltage == pytest.approx(millivolts, abs=0.006)
    assert AnalogIn(adc, 0, 1).voltage == 0


@pytest.mark.parametrize(("hot", "millivolts"), CASES)
def test_ads1118(bench_of, monkeypatch, hot, millivolts):
    bench = bench_of("ads1118", hot=hot)
    bench.chips["adc"].own_celsius = -12.5

    class SpiDev:
        def open(self, bus, device):
            pass

        def xfer(self, sent):
            from machine import SPI

            bench.drive_pin(17, 0)
            bus, received = SPI(1, self.max_speed_hz, phase=self.mode), bytearray(len(sent))
            bus.write_readinto(bytes(sent), received)
            bench.drive_pin(17, 1)
            return received

    monkeypatch.setitem(sys.modules, "spidev", SimpleNamespace(SpiDev=SpiDev))
    monkeypatch.delitem(sys.modules, "ads1118", raising=False)
    monkeypatch.delitem(sys.modules, "ads1118.ads1118", raising=False)
    from ads1118.ads1118 import ADS1118

    adc = ADS1118(0, 0)  # it counts on its slow clock to outlast a fast conversion
    fast = {"datarate": adc.DATARATE_860_SPS}
    volts = adc.readData(mux=adc.MUX_AIN2_AIN3, pga=adc.PGA_0_256V, **fast)
    assert 1000 * volts == pytest.approx(millivolts, abs=0.006)
    assert adc.readData(tsMode=adc.TS_MODE_TEMP, **fast) == -12.5


@pytest.mark.parametrize(("hot", "millivolts"), CASES)
@pytest.mark.parametrize(("bits", "step_millivolts"), [(18, 0.002), (14, 0.032), (12, 0.125)])
def test_mcp342x(bench_of, hot, millivolts, bits, step_millivolts):
    from MCP342x import MCP342x

    bench_of("mcp3424", 25.0, hot=25.0).junctions[2].hot_celsius = hot
    i2c = CircuitPythonBus("i2c")._bus
    smbus = SimpleNamespace(
        write_byte=lambda address, byte: i2c.writeto(address, bytes([byte])),
        read_i2c_block_data=i2c.readfrom_mem,
    )
    volts = MCP342x(smbus, 0x68, channel=2, gain=8, resolution=bits).convert_and_read()
    assert 1000 * volts == pytest.approx(millivolts, abs=step_millivolts / 2 + 0.001)


@pytest.mark.parametrize(("hot", "millivolts"), CASES)
def test_adafruit_mcp3421(bench_of, hot, millivolts):
    from adafruit_mcp3421.analog_in import AnalogIn
    from adafruit_mcp3421.mcp3421 import MCP3421

    bench_of("mcp3421", 25.0, hot=hot)
    adc = MCP3421(CircuitPythonBus("i2c"), gain=8, resolution=18, continuous_mode=True)
    time.sleep(0.4)
    assert AnalogIn(adc).value * 0.001953125 == pytest.approx(millivolts, abs=0.002)


@pytest.mark.parametrize("hot", [-100.0, 500.0])
def test_adafruit_max31856(bench_of, monkeypatch, hot):
    from adafruit_max31856 import MAX31856

    bench = bench_of("max31856", hot=hot, cold=-7.5)
    monkeypatch.setattr("adafruit_max31856.sleep", time.sleep)
    chip = MAX31856(CircuitPythonBus("spi"), CircuitPythonPin(bench))
    assert chip.temperature == pytest.approx(hot, abs=0.012)
    assert chip.reference_temperature == -7.5
    bench.inject("open")
    chip.initiate_one_shot_measurement()
    time.sleep(0.3)
    assert chip.fault["open_tc"]


@pytest.mark.parametrize(("hot", "on_its_line"), [(-196.0, -140.5), (1300.0, 1270.5)])
def test_adafruit_max31855(bench_of, hot, on_its_line):
    from adafruit_max31855 import MAX31855

    bench = bench_of("max31855", hot=hot)
    chip = MAX31855(CircuitPythonBus("spi"), CircuitPythonPin(bench))
    assert (chip.temperature, chip.reference_temperature) == (on_its_line, 25.0)
    assert chip.temperature_NIST == pytest.approx(hot, abs=0.4)  # half a step, at 16 µV/°C
    bench.inject("open")
    time.sleep(0.2)
    with pytest.raises(RuntimeError, match="not connected"):
        _ = chip.temperature


@pytest.mark.parametrize("hot", [-100.0, 500.0])
@pytest.mark.parametrize("model", ["mcp9600", "mcp9601"])
def test_adafruit_mcp9600(bench_of, model, hot):
    from adafruit_mcp9600 import MCP9600

    bench_of(model, letter="N", hot=hot, cold=-7.5)
    chip = MCP9600(CircuitPythonBus("i2c"), address=0x60, tctype="N")
    time.sleep(1)
    assert (chip.temperature, chip.ambient_temperature) == (hot, -7.5)


@pytest.mark.parametrize("cold", [-7.5, 31.25])
def test_adafruit_tmp117(bench_of, cold):
    from adafruit_tmp117 import TMP117

    bench_of("ads1220", "tmp117", cold=cold)
    chip = TMP117(CircuitPythonBus("i2c"), address=0x49)
    assert chip.temperature == chip.take_single_measurement() == cold


@pytest.mark.parametrize("cold", [-7.5, 31.25])
def test_adafruit_mcp9808(bench_of, cold):
    from adafruit_mcp9808 import MCP9808

    bench_of("ads1220", "mcp9808", cold=cold)
    assert MCP9808(CircuitPythonBus("i2c"), address=0x19).temperature == cold


@pytest.mark.parametrize("cold", [-10.125, 25.0625])
def test_adafruit_ds18x20(bench_of, monkeypatch, cold):
    bench = bench_of("ads1220", "ds18b20", cold=cold)
    from machine import Pin
    from onewire import OneWire

    wire = OneWire(Pin(2))
    slots = SimpleNamespace(
        reset=lambda: not wire.reset(), read_bit=wire.readbit, write_bit=wire.writebit
    )
    monkeypatch.setitem(sys.modules, "onewireio", SimpleNamespace(OneWire=lambda pin: pin))
    from adafruit_ds18x20 import DS18X20
    from adafruit_onewire.bus import OneWireAddress, OneWireBus

    sensor = DS18X20(OneWireBus(slots), OneWireAddress(bench.chips["sensor"].ROM))
    assert sensor.temperature == cold
