"""The simulated processor's clock, watchdog and serial port."""

import math
from collections import deque
from collections.abc import Callable

from seebeck_tools.simulator.circuit import Circuit

TICKS_PERIOD = 1 << 30
_USB_BUFFER_BYTES = 256
_USB_PACKET_BYTES = 64
_USB_GIVES_UP_MS = 500
_NO_ACKNOWLEDGE = {"rp2": 5, "esp32": 19}
_TIMED_OUT = {"rp2": 110, "esp32": 116}
_ESP_ERR_INVALID_STATE = 0x103


class Hardware:
    """`wait_until` is how time passes. A runtime replaces it, to take turns with the firmware."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        port = circuit.profile.processor.port
        self.no_acknowledge_number = _NO_ACKNOWLEDGE[port]
        self.timeout_number = _TIMED_OUT[port]
        self.i2c_error_numbers = [self.no_acknowledge_number, self.timeout_number]
        if port == "esp32":
            self.i2c_error_numbers.append(_ESP_ERR_INVALID_STATE)
        self.is_esp32 = port == "esp32"
        self.spi_settings: dict[int, tuple[int, int, int]] = {}
        self.pads_taken_from_spi: set[int] = set()
        self.first_ticks_ms = 0
        self.watchdog_timeout_ms: float = math.inf
        self.watchdog_fed_us = 0.0
        self.watchdog_mark = 0
        self.was_reset_by_watchdog = False
        self.wait_until: Callable[[float, Callable[[], bool]], None] = self._jump
        self.serial = Serial(self)

    def ticks_ms(self) -> int:
        return (self.first_ticks_ms + math.floor(self.circuit.world.now_us / 1000)) % TICKS_PERIOD

    def sleep_us(self, microseconds: float) -> None:
        self.circuit.world.advance(microseconds)

    def sleep_ms(self, milliseconds: float) -> None:
        self.wait_until(self.circuit.world.now_us + 1000 * milliseconds, bool)

    def _jump(self, then_us: float, is_woken: Callable[[], bool]) -> None:
        self.circuit.world.advance_to(then_us)


class Serial:
    """The board's end of the USB port, which also stands in for `sys` and `select`."""

    POLLIN = 1

    def __init__(self, hardware: Hardware) -> None:
        self._hardware = hardware
        self.received: deque[int] = deque()
        self.sent = bytearray()
        self.host_reads = True
        self._held_back = b""
        self.stdin = self.stdout = self.buffer = self

    def poll(self) -> "Serial":
        return self

    def readinto(self, buffer: bytearray) -> int:
        buffer[0] = self.received.popleft()
        return 1

    def write(self, data: bytes, start: int, count: int) -> int:
        room = count if self.host_reads else max(0, _USB_BUFFER_BYTES - len(self.sent))
        self._held_back += data[start : start + min(count, room)]
        # Before MicroPython 1.27, an ESP32's own USB port never ends a transfer on a full packet.
        if not (self._hardware.is_esp32 and min(count, room) % _USB_PACKET_BYTES == 0):
            self.sent += self._held_back
            self._held_back = b""
        if room < count:
            self._hardware.sleep_ms(_USB_GIVES_UP_MS)
        return min(count, room)

    def register(self, stream: object, event: int) -> None:
        """Only input is ever polled."""

    def ipoll(self, timeout_ms: int) -> list[int]:
        if not self.received:
            # A pass of the loop takes time too; without it, one that never sleeps would hang.
            then_us = self._hardware.circuit.world.now_us + max(1000 * timeout_ms, 20)
            self._hardware.wait_until(then_us, lambda: bool(self.received))
        return [self.POLLIN] if self.received else []
