"""Connects the emulated RP2040's pins and buses to a bench. Bytes take their time on the wire."""

from collections.abc import Callable
from functools import partial
from typing import Any

from rp2040py.gpio_pin import GPIOPinState

from seebeck_tools.errors import UserError
from seebeck_tools.simulator.bench import Bench
from seebeck_tools.simulator.rp2040_soft_buses import SoftI2cPins, SoftSpiPins
from seebeck_tools.simulator.wires import I2cWires, OneWireWire, SpiWires

_SYSTEM_CLOCK_HZ = 125e6
_USB_CLOCK_HZ = 48e6
_CLK_PERI_CTRL, _FROM_USB_PLL = 0x4000_8048, 2


def wire_up(mcu: Any, bench: Bench) -> None:
    def catch_up() -> None:
        bench.world.advance_to(mcu.clock.micros)

    def pin_changed(pin: int, state: int, previous: int) -> None:
        catch_up()
        bench.drive_pin(pin, int(state != GPIOPinState.LOW))

    alarm_pins = [row.alarm_pin for row in bench.profile.channels if row.alarm_pin is not None]
    if (pin := max(bench.profile.pin_uses(), default=0)) >= len(mcu.gpio):
        raise UserError(f"The emulated RP2040 has no pin {pin}. Use --runtime micropython.")
    for pin in {*bench.pin_listeners, *alarm_pins}:
        mcu.gpio[pin].add_listener(partial(pin_changed, pin))
    for number, spi_wires in bench.spi.items():
        if number < 0:
            SoftSpiPins(mcu, bench, spi_wires)
        else:
            _wire_spi(mcu, mcu.spi[number], spi_wires, catch_up)
    for number, i2c_wires in bench.i2c.items():
        if number < 0:
            SoftI2cPins(mcu, bench, i2c_wires)
        else:
            _wire_i2c(mcu, mcu.i2c[number], i2c_wires, catch_up)
    for wire in bench.onewire.values():
        _wire_onewire(mcu, wire, catch_up)

    def sample_die(channel: int) -> None:
        mcu.adc.channel_values[channel] = bench.die_sensor().code()
        sample(channel)

    sample, mcu.adc.on_adc_read = mcu.adc.on_adc_read, sample_die


def _delayed(mcu: Any) -> Callable[[float, Callable[[], None]], None]:
    """A one-place timer."""
    pending: list[Callable[[], None]] = []
    alarm = mcu.clock.create_alarm(lambda: pending.pop()())

    def after(seconds: float, action: Callable[[], None]) -> None:
        pending[:] = [action]
        alarm.schedule(seconds * 1e9)

    return after


def _wire_spi(mcu: Any, spi: Any, wires: SpiWires, catch_up: Callable[[], None]) -> None:
    after = _delayed(mcu)

    def transmit(byte: int) -> None:
        catch_up()
        mode = (0, 1, 3, 2)[spi.spi_mode]  # rp2040py numbers modes 2 and 3 the other way round
        hertz = spi.clock_frequency
        if mcu.read_uint32(_CLK_PERI_CTRL) >> 5 & 7 == _FROM_USB_PLL:  # which rp2040py overlooks
            hertz *= _USB_CLOCK_HZ / mcu.clk_peri
        after(8 / hertz, partial(spi.complete_transmit, wires.exchange(byte, mode, hertz)))

    spi.on_transmit = transmit


def _wire_i2c(mcu: Any, i2c: Any, wires: I2cWires, catch_up: Callable[[], None]) -> None:
    after = _delayed(mcu)

    def hertz() -> float:
        # The SDK rounds the period to whole cycles, and the controller then adds a few.
        return float(_SYSTEM_CLOCK_HZ / (i2c.scl_low_period + i2c.scl_high_period + 8))

    def step(complete: Callable[[Any], None], action: Callable[[], object]) -> None:
        catch_up()
        after(9 / hertz(), partial(complete, action()))

    i2c.on_connect = lambda address, _: step(
        i2c.complete_connect, lambda: wires.start(address, hertz())
    )
    i2c.on_write_byte = lambda byte: step(i2c.complete_write, lambda: wires.write(byte))
    i2c.on_read_byte = lambda _: step(i2c.complete_read, wires.read)


def _wire_onewire(mcu: Any, wire: OneWireWire, catch_up: Callable[[], None]) -> None:
    """How long the processor holds the line low tells a reset from a 0 and from a 1."""
    pin, after = mcu.gpio[wire.pins["data"]], _delayed(mcu)
    fell_us = 0.0

    def hold_low(microseconds: float) -> None:
        pin.set_input_value(False)
        after(microseconds / 1e6, lambda: pin.set_input_value(True))

    def changed(state: int, previous: int) -> None:
        nonlocal fell_us
        catch_up()
        if state == GPIOPinState.LOW:
            fell_us = mcu.clock.micros
            if not wire.level_in_next_slot():
                hold_low(30)
        elif previous == GPIOPinState.LOW:
            low_us = mcu.clock.micros - fell_us
            if low_us < 240:  # slots end by 120 µs, and resets last 480
                wire.slot(int(low_us < 15))
            elif wire.reset():
                after(30e-6, partial(hold_low, 120))

    pin.set_input_value(True)
    pin.add_listener(changed)
