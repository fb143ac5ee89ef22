"""`I2C` and `SoftI2C`."""

from collections.abc import Iterable

from seebeck_tools.simulator.machine.pins import Pin, pin_numbers, wires_of_controller
from seebeck_tools.simulator.stand_ins import active
from seebeck_tools.simulator.wires import I2cWires

_BITS_A_BYTE = 9
_ENODEV = 19
_FAST_MODE_HZ = 400_000
# Each port has the worst habits of any of its releases.
_ESP32_TICK_US = 10_000  # in which MicroPython 1.29 counts an I2C time-out
_BLOCKED_US = 1e6  # an I2C transfer with the clock held low, on an S3 or C3 before 1.27


class _Bus:
    def __init__(self, wires: I2cWires, hertz: int, timeout_us: int) -> None:
        self._hardware = active()
        self._wires = wires
        self._hertz, self._timeout_us = hertz, timeout_us

    def writeto(self, address: int, sent: bytes, stop: bool = True) -> int:
        self._start(address)
        for count, byte in enumerate(bytes(sent)):
            self._clock_byte()
            if not self._wires.write(byte):
                return self._refused_after(count)
        return len(sent)

    def writevto(self, address: int, pieces: Iterable[bytes], stop: bool = True) -> int:
        return self.writeto(address, b"".join(pieces))

    def readfrom_into(self, address: int, received: bytearray, stop: bool = True) -> None:
        self._start(address)
        for index in range(len(received)):
            received[index] = self._wires.read()
            self._clock_byte()

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        self.readfrom_into(address, received := bytearray(count))
        return bytes(received)

    def writeto_mem(self, address: int, register: int, sent: bytes, *, addrsize: int = 8) -> None:
        self.writeto(address, register.to_bytes(addrsize // 8) + sent)

    def readfrom_mem_into(
        self, address: int, register: int, received: bytearray, *, addrsize: int = 8
    ) -> None:
        self.writeto(address, register.to_bytes(addrsize // 8))
        self.readfrom_into(address, received)

    def readfrom_mem(self, address: int, register: int, count: int, *, addrsize: int = 8) -> bytes:
        self.readfrom_mem_into(address, register, received := bytearray(count), addrsize=addrsize)
        return bytes(received)

    def scan(self) -> list[int]:
        return [address for address in range(8, 120) if self._wires.start(address, self._hertz)]

    @property
    def _clock_is_held(self) -> bool:
        return self._hardware.circuit.pins_held_low.get(self._wires.pins["scl"], bool)()

    def _clock_byte(self) -> None:
        self._hardware.circuit.world.advance(_BITS_A_BYTE * 1e6 / self._hertz)

    def _call(self, address: int, no_acknowledge_number: int) -> None:
        self._clock_byte()
        if self._wires.error_number is not None:
            raise OSError(self._wires.error_number)
        if not self._wires.start(address, self._hertz):
            raise OSError(no_acknowledge_number)

    def _start(self, address: int) -> None:
        raise NotImplementedError

    def _refused_after(self, count: int) -> int:
        raise NotImplementedError


class I2C(_Bus):
    def __init__(self, id: int, *, freq: int = 400_000, timeout: int = 50_000, **pins: Pin) -> None:
        wired = pin_numbers(pins)
        wires = wires_of_controller(active().circuit.i2c, id, wired) or I2cWires(wired)
        super().__init__(wires, freq, timeout)

    def _start(self, address: int) -> None:
        hardware = self._hardware
        hardware.work()
        world, clock_is_held = hardware.circuit.world, self._clock_is_held
        if clock_is_held or self._wires.clocks_until_free:
            ignores_timeout = hardware.circuit.profile.processor.name in ("esp32s3", "esp32c3")
            world.advance(_BLOCKED_US if clock_is_held and ignores_timeout else self._timeout_us)
            raise OSError(hardware.timeout_number)
        self._began_us = world.now_us
        self._call(address, hardware.no_acknowledge_number)

    def _clock_byte(self) -> None:
        super()._clock_byte()
        world = self._hardware.circuit.world
        ticks = world.now_us // _ESP32_TICK_US - self._began_us // _ESP32_TICK_US
        if self._hardware.is_esp32 and ticks >= max(1, self._timeout_us // _ESP32_TICK_US):
            raise OSError(self._hardware.timeout_number)

    def _refused_after(self, count: int) -> int:
        raise OSError(self._hardware.no_acknowledge_number)


class SoftI2C(_Bus):
    """Reaches the bus that has both its pins. On any others, nothing answers."""

    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        self.init(scl, sda, freq=freq, timeout=timeout)

    def init(self, scl: Pin, sda: Pin, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        wired = pin_numbers({"scl": scl, "sda": sda})
        buses = (bus for bus in active().circuit.i2c.values() if bus.pins == wired)
        half_period_us = max(1, 500_000 // freq)  # rounded down, so it may run faster than asked
        # Its default is taken as it stands: the code between the delays slows it too.
        hertz = min(500_000 // half_period_us, max(freq, _FAST_MODE_HZ))
        super().__init__(next(buses, I2cWires(wired)), hertz, timeout)

    def readfrom_mem_into(
        self, address: int, register: int, received: bytearray, *, addrsize: int = 8
    ) -> None:
        """If the register's number is refused, it leaves the buffer as it was, with no error."""
        if self.writeto(address, register.to_bytes(addrsize // 8)) == addrsize // 8:
            self.readfrom_into(address, received)

    def stop(self) -> None:
        self._hardware.work()

    def _start(self, address: int) -> None:
        self._hardware.work()
        if self._clock_is_held:
            self._hardware.circuit.world.advance(self._timeout_us)
            raise OSError(self._hardware.timeout_number)
        if self._wires.clocks_until_free:
            # It clocks on regardless. That frees the line, but no chip has seen a start.
            self._wires.clocks_until_free = 0
            self._clock_byte()
            raise OSError(_ENODEV)
        self._call(address, _ENODEV)

    def _refused_after(self, count: int) -> int:
        return count
