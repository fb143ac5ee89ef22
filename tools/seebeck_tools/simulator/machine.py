"""A stand-in for MicroPython's `machine`, wired to the bench that is in use."""

import math
from typing import Any

from seebeck_tools.models.base import DataSheetViolation
from seebeck_tools.simulator.stand_ins import active

PWRON_RESET, WDT_RESET = 1, 3

_BITS_AN_I2C_BYTE = 9
# Each port has the worst habits of any of its releases.
_ESP32_TICK_US = 10_000  # in which MicroPython 1.29 counts an I2C time-out
_BLOCKED_US = 1e6  # an I2C transfer with the clock held low, on an S3 or C3 before 1.27
_RP2_LONGEST_WDT_MS = 8388
_WATCHDOG_BASE = {"rp2040": 0x4005_8000, "rp2350": 0x400D_8000}
_WATCHDOG_ENABLE, _WATCHDOG_ENABLE_MARK = 1 << 30, 0x6AB7_3121
_USB_EP2_IN_BUFFER_CONTROL, _USB_AVAILABLE = 0x5010_0090, 1 << 10


class Pin:
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2

    def __init__(
        self, id: int, mode: int = -1, pull: int = -1, *, value: int | None = None
    ) -> None:
        self._circuit = active().circuit
        if id not in self._circuit.profile.processor.pins:
            raise ValueError("invalid pin")
        self.id = id
        self.init(mode, pull, value=value)

    def init(self, mode: int = -1, pull: int = -1, *, value: int | None = None) -> None:
        if mode != -1:
            active().pads_taken_from_spi.add(self.id)
        if pull == self.PULL_UP:
            self._circuit.pulled_up.add(self.id)
        if mode in (self.OUT, self.OPEN_DRAIN):
            self.value(self._circuit.pin_levels.get(self.id, 0) if value is None else value)

    def value(self, level: object = None) -> int | None:
        if level is not None:
            self._circuit.drive_pin(self.id, int(bool(level)))
            return None
        is_held_low = self._circuit.pins_held_low.get(self.id, bool)
        return 0 if is_held_low() else self._circuit.pin_levels.get(self.id, 1)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def _wires(buses: dict[int, Any], id: int, pins: dict[str, Pin | None]) -> Any:
    if id not in buses:
        raise ValueError(f"the profile has nothing on bus {id}")
    for role, pin in pins.items():
        if pin and pin.id != buses[id].pins[role]:
            raise DataSheetViolation(f"the profile has {role} on pin {buses[id].pins[role]}")
    return buses[id]


class SPI:
    def __init__(
        self, id: int, baudrate: int = 1_000_000, *, polarity: int = 0, phase: int = 0, **pins: Pin
    ) -> None:
        self._hardware = active()
        self._id = id
        self._wires = _wires(self._hardware.circuit.spi, id, dict(pins))
        self._hertz, self._polarity, self._phase = baudrate, polarity, phase
        self.init()

    def init(self, *, baudrate: int = -1, polarity: int = -1, phase: int = -1) -> None:
        self._hertz = self._hertz if baudrate < 0 else baudrate
        self._polarity = self._polarity if polarity < 0 else polarity
        self._phase = self._phase if phase < 0 else phase
        hardware, settings = self._hardware, (self._hertz, self._polarity, self._phase)
        # An ESP32's bus outlives a soft reset, and does nothing if its settings are the same.
        if not hardware.is_esp32 or hardware.spi_settings.get(self._id) != settings:
            hardware.pads_taken_from_spi.discard(self._wires.pins["miso"])
        hardware.spi_settings[self._id] = settings

    def deinit(self) -> None:
        self._hardware.spi_settings.pop(self._id, None)

    def write_readinto(self, sent: bytes, received: bytearray) -> None:
        if len(sent) != len(received):
            raise ValueError("buffers must be the same length")
        hardware, mode = self._hardware, self._polarity << 1 | self._phase
        is_deaf = hardware.is_esp32 and self._wires.pins["miso"] in hardware.pads_taken_from_spi
        for index, byte in enumerate(sent):
            answer = self._wires.exchange(byte, mode, self._hertz)
            received[index] = 0 if is_deaf else answer
            hardware.circuit.world.advance(8e6 / self._hertz)

    def write(self, sent: bytes) -> None:
        self.write_readinto(sent, bytearray(len(sent)))

    def readinto(self, received: bytearray, write: int = 0) -> None:
        self.write_readinto(bytes([write]) * len(received), received)

    def read(self, count: int, write: int = 0) -> bytes:
        self.readinto(received := bytearray(count), write)
        return bytes(received)


class I2C:
    def __init__(self, id: int, *, freq: int = 400_000, timeout: int = 50_000, **pins: Pin) -> None:
        self._hardware = active()
        self._wires = _wires(self._hardware.circuit.i2c, id, dict(pins))
        self._hertz, self._timeout_us = freq, timeout

    def writeto(self, address: int, sent: bytes, stop: bool = True) -> int:
        self._start(address)
        for byte in sent:
            self._clock_byte()
            if not self._wires.write(byte):
                raise OSError(self._hardware.no_acknowledge_number)
        return len(sent)

    def readfrom_into(self, address: int, received: bytearray, stop: bool = True) -> None:
        self._start(address)
        for index in range(len(received)):
            received[index] = self._wires.read()
            self._clock_byte()

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        self.readfrom_into(address, received := bytearray(count))
        return bytes(received)

    def writeto_mem(self, address: int, register: int, sent: bytes) -> None:
        self.writeto(address, bytes([register]) + sent)

    def readfrom_mem_into(self, address: int, register: int, received: bytearray) -> None:
        self.writeto(address, bytes([register]))
        self.readfrom_into(address, received)

    def readfrom_mem(self, address: int, register: int, count: int) -> bytes:
        self.readfrom_mem_into(address, register, received := bytearray(count))
        return bytes(received)

    def scan(self) -> list[int]:
        return [address for address in range(8, 120) if self._wires.start(address, self._hertz)]

    def _start(self, address: int) -> None:
        hardware = self._hardware
        world = hardware.circuit.world
        clock_is_held = hardware.circuit.pins_held_low.get(self._wires.pins["scl"], bool)()
        if clock_is_held or self._wires.clocks_until_free:
            ignores_timeout = hardware.circuit.profile.processor.name in ("esp32s3", "esp32c3")
            world.advance(_BLOCKED_US if clock_is_held and ignores_timeout else self._timeout_us)
            raise OSError(hardware.timeout_number)
        self._began_us = world.now_us
        self._clock_byte()
        if self._wires.error_number is not None:
            raise OSError(self._wires.error_number)
        if not self._wires.start(address, self._hertz):
            raise OSError(self._hardware.no_acknowledge_number)

    def _clock_byte(self) -> None:
        world = self._hardware.circuit.world
        world.advance(_BITS_AN_I2C_BYTE * 1e6 / self._hertz)
        ticks = world.now_us // _ESP32_TICK_US - self._began_us // _ESP32_TICK_US
        if self._hardware.is_esp32 and ticks >= max(1, self._timeout_us // _ESP32_TICK_US):
            raise OSError(self._hardware.timeout_number)


class ADC:
    CORE_TEMP = 4

    def __init__(self, channel: int) -> None:
        if channel != self.CORE_TEMP:
            raise ValueError("only the die sensor is simulated")
        self._sensor = active().circuit.die_sensor()

    def read_u16(self) -> int:
        code: int = self._sensor.code()
        return code << 4 | code >> 8


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        self._hardware = active()
        if self._hardware.circuit.profile.processor.port == "rp2" and timeout > _RP2_LONGEST_WDT_MS:
            raise ValueError(f"timeout exceeds {_RP2_LONGEST_WDT_MS}")
        self._hardware.watchdog_timeout_ms = timeout
        self._hardware.watchdog_mark = _WATCHDOG_ENABLE_MARK
        self.feed()

    def feed(self) -> None:
        self._hardware.watchdog_fed_us = self._hardware.circuit.world.now_us


def reset_cause() -> int:
    return WDT_RESET if active().was_reset_by_watchdog else PWRON_RESET


def unique_id() -> bytes:
    return bytes(8)


class _Registers:
    """The few of an rp2's registers that the firmware touches."""

    def __getitem__(self, address: int) -> int:
        hardware = active()
        if address == _USB_EP2_IN_BUFFER_CONTROL:
            return _USB_AVAILABLE if hardware.serial.sent and not hardware.serial.host_reads else 0
        if self._watchdog_register(address) != "SCRATCH4":
            raise ValueError(f"reading {address:#x} is not simulated")
        return hardware.watchdog_mark

    def __setitem__(self, address: int, value: int) -> None:
        if self._watchdog_register(address) == "SCRATCH4":
            active().watchdog_mark = value
        elif not value & _WATCHDOG_ENABLE:
            active().watchdog_timeout_ms = math.inf

    def _watchdog_register(self, address: int) -> str:
        base = _WATCHDOG_BASE[active().circuit.profile.processor.name]
        return {0x00: "CTRL", 0x1C: "SCRATCH4"}[address - base]


mem16 = mem32 = _Registers()
