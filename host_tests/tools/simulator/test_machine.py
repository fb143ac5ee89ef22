"""The stand-in `machine`. What is expected comes from MicroPython 1.28's source for each port."""

import time

import pytest

from seebeck import Probe
from seebeck.chips.ads1115 import ADS1115
from seebeck.chips.ads1220 import ADS1220
from seebeck_tools.simulator import Bench, DataSheetViolation
from seebeck_tools.simulator.machine import (
    ADC,
    I2C,
    PWM,
    RTC,
    SPI,
    UART,
    Pin,
    Signal,
    SoftI2C,
    SoftSPI,
    Timer,
    disable_irq,
    enable_irq,
)
from support.harness import profile_of


@pytest.fixture
def pico():
    with Bench("pico-ads1220", hot_celsius=300) as bench:
        yield bench


@pytest.fixture
def esp32():
    with Bench("esp32-ads1115", hot_celsius=300) as bench:
        yield bench


def test_pins_have_names_and_toggle(pico):
    assert Pin("GP13") is Pin(13) is Pin.board.GP13 is Pin("GPIO13")
    led = Pin("LED", Pin.OUT)
    led.toggle()
    time.sleep(2)
    assert (pico.pin("LED").level, pico.pin_levels[25], led.value()) == (1, 1, 1)
    led.toggle()
    time.sleep(5)
    assert (pico.pin(25).level, pico.pin(25).seconds_high) == (0, 2)
    for name in ("GP30", "GP013", "led"):
        with pytest.raises(ValueError, match="unknown named pin"):
            Pin(name)


def test_a_pico_ws_led_is_not_gp25():
    with Bench(profile_of("max6675", processor="pico_w")) as bench:
        Pin("LED", Pin.OUT).on()
        assert (bench.pin("LED").level, bench.pin(25).level) == (1, 0)


def test_an_esp32s_pins_have_no_names(esp32):
    with pytest.raises(ValueError, match="only numbers"):
        Pin("LED")


def test_an_input_drives_nothing_and_a_signal_may_be_inverted(pico):
    Pin(2, Pin.IN, Pin.PULL_DOWN).on()
    relay = Signal(Pin(3, Pin.OUT, value=1), invert=True)
    relay.on()
    assert (pico.pin(2).level, pico.pin(3).level, relay.value()) == (0, 0, 1)


def test_a_button_interrupts_on_its_edge_unless_masked(pico):
    presses = []
    button = Pin(2, Pin.IN, Pin.PULL_UP)
    button.irq(presses.append, Pin.IRQ_FALLING)
    pico.pin(2).apply(0)
    assert (presses, button.value()) == ([button], 0)
    pico.pin(2).apply(None)
    state = disable_irq()
    pico.pin(2).apply(0)
    assert len(presses) == 1
    enable_irq(state)
    assert len(presses) == 2


def test_timers_keep_their_period_whatever_their_callbacks_take(pico):
    calls = []
    periodic = Timer(
        period=100, callback=lambda t: (calls.append(time.ticks_ms()), time.sleep_ms(30))
    )
    Timer(-1).init(
        mode=Timer.ONE_SHOT, period=110, callback=lambda t: calls.append(-time.ticks_ms())
    )
    time.sleep_ms(350)
    periodic.deinit()
    time.sleep(1)
    assert calls == [100, -130, 200, 300]
    with pytest.raises(ValueError, match="Timer doesn't exist"):
        Timer(0)


def test_an_esp32s_timers_are_numbered(esp32):
    calls = []
    Timer(0, period=10, callback=lambda timer: calls.append("replaced"))
    Timer(0).init(period=400, callback=lambda timer: calls.append("kept"))
    time.sleep(1)
    assert calls == ["kept"] * 2
    with pytest.raises(ValueError, match="invalid Timer number"):
        Timer(4)


def test_pwm_on_an_rp2(pico):
    pin, fan = pico.pin(14), PWM(Pin(14), freq=10, duty_u16=16384)
    levels = [time.sleep_ms(20) or pin.level for _ in range(5)]
    assert (levels, pin.frequency_hz, fan.duty_ns()) == ([1, 0, 0, 0, 1], 10, 25_000_381)
    assert (pin.duty, pin.seconds_high) == pytest.approx((0.25, 0.025), rel=1e-4)
    neighbour = PWM(15, freq=1000, duty_ns=100_000)
    assert (fan.freq(), pico.pin(15).duty) == (1000, 0.1)  # they share a slice
    fan.duty_u16(70_000)
    assert pin.duty == 1
    fan.duty_u16(-100)
    assert pin.duty > 0.99
    Pin(14, Pin.OUT, value=0)
    neighbour.freq(8)
    assert pin.duty == 0
    with pytest.raises(ValueError, match="freq too small"):
        fan.freq(7)
    with pytest.raises(TypeError):
        fan.duty_u16(0.5)
    with pytest.raises(AttributeError, match="duty_u16"):
        fan.duty(512)


def test_pwm_on_an_esp32(esp32):
    heater = PWM(Pin(26))
    assert (esp32.pin(26).frequency_hz, esp32.pin(26).duty) == (5000, 0.5)
    heater.init(freq=1, duty=1023)
    assert (esp32.pin(26).duty, heater.duty_u16()) == (1, 65535)
    with pytest.raises(ValueError, match="duty must be from 0 to 1023"):
        heater.duty(1024)
    heater.deinit()
    assert esp32.pin(26).duty == 0
    with pytest.raises(RuntimeError, match="inactive"):
        heater.duty(1)


@pytest.mark.parametrize(
    ("pins", "status"),
    [((18, 19, 16), "ok"), *((p, "no_device") for p in ((2, 19, 16), (18, 2, 16), (18, 19, 2)))],
)
def test_soft_spi_finds_its_wires_by_pins(pico, pins, status):
    sck, mosi, miso = map(Pin, pins)
    chip = ADS1220(SoftSPI(100_000, sck=sck, mosi=mosi, miso=miso), Pin(17, Pin.OUT))
    assert Probe(chip, "K").read().status == status


def test_soft_i2c_finds_its_wires_by_pins(esp32):
    (wires,) = esp32.i2c.values()
    scl, sda = Pin(wires.pins["scl"]), Pin(wires.pins["sda"])
    probe = Probe(ADS1115(SoftI2C(scl, sda)), "K", cold=25)
    assert probe.read().celsius == pytest.approx(300, abs=0.2)
    esp32.inject("sda_held")
    assert [probe.read().status for _ in range(2)] == ["no_device", "ok"]
    assert SoftI2C(sda, scl).scan() == []
    with pytest.raises(OSError, match="19"):
        SoftI2C(scl, sda).writeto(0x3C, b"\0")


def test_a_program_may_have_buses_of_its_own_but_not_miswire_the_profiles(pico):
    assert I2C(1, sda=Pin(2), scl=Pin(3)).scan() == []
    assert SPI(1, 1_000_000, bits=8, firstbit=SPI.MSB, sck=Pin(10), mosi=Pin(11)).read(1) == b"\xff"
    with pytest.raises(ValueError, match="nothing on bus 1"):
        SPI(1, sck=Pin(18))
    with pytest.raises(DataSheetViolation, match="sck on pin 18"):
        SPI(0, sck=Pin(2))


def test_a_knob_and_the_die_are_read(pico):
    pico.pin(26).volts = 3.3
    assert (ADC(Pin(26)).read_u16(), ADC(0).read_u16(), ADC(27).read_u16()) == (65535, 65535, 0)
    assert ADC(4).read_u16() * 3.3 / 65535 == pytest.approx(0.706 + 2 * 0.001721, abs=0.001)
    with pytest.raises(ValueError, match="ADC capabilities"):
        ADC(Pin(5))


def test_the_calendar_is_set_and_runs_on(pico):
    import utime

    RTC().datetime((2024, 2, 28, 0, 23, 59, 30, 0))
    time.sleep(45)
    assert utime.localtime() == (2024, 2, 29, 0, 0, 15, 3, 60)
    assert RTC().datetime() == (2024, 2, 29, 3, 0, 0, 15, 0)


def test_a_uart_carries_bytes_both_ways(pico):
    uart = UART(0, 115_200, tx=Pin(0), rx=Pin(1), timeout=50)
    pico.uart(0).received += b"READ\nOT1"
    assert (uart.readline(), uart.any(), uart.read(), uart.read()) == (b"READ\n", 3, b"OT1", None)
    assert (uart.write("25.0\n"), pico.uart(0).sent, time.ticks_ms()) == (5, b"25.0\n", 50)
