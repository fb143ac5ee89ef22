"""The simulated processor's clock, pins, watchdog and serial port."""

import math
import threading
import time
from collections import defaultdict, deque
from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NoReturn

from seebeck_tools.simulator.agenda import Agenda
from seebeck_tools.simulator.circuit import Circuit
from seebeck_tools.simulator.lan import Lan
from seebeck_tools.simulator.pads import Pad, pin_number

TICKS_PERIOD = 1 << 30
_USB_BUFFER_BYTES = 256
_USB_PACKET_BYTES = 64
_USB_GIVES_UP_MS = 500
_NO_ACKNOWLEDGE = {"rp2": 5, "esp32": 19}
_TIMED_OUT = {"rp2": 110, "esp32": 116}
_ESP_ERR_INVALID_STATE = 0x103
_PROCESSOR_HZ = {"rp2040": 125_000_000, "rp2350": 150_000_000}
_ESP32_HZ = 160_000_000
BOOT_MS = 100  # a round figure: what matters is that the chips' own waits run out meanwhile
# Code takes no time, until it has made this many calls on the hardware with no sleep.
_FREE_CALLS = 1000
_SHORTEST_CALL_US, _LONGEST_CALL_US = 10, 1000


class Reset(Enum):
    POWER = auto()
    WATCHDOG = auto()
    PROGRAM = auto()
    DEEP_SLEEP = auto()


class UartLine:
    """What a UART has sent, and what waits for it to read."""

    def __init__(self) -> None:
        self.sent = bytearray()
        self.received = bytearray()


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
        self.last_reset = Reset.POWER
        # Set by what can start a program again. It is given the cause, and the ms spent off.
        self.on_reset: Callable[[Reset, float], None] | None = None
        self.processor_hz = _PROCESSOR_HZ.get(circuit.profile.processor.name, _ESP32_HZ)
        self.calendar_offset_s = time.time()  # as if the computer had set the board's date
        self.agenda = Agenda(circuit.world)
        self.pads: dict[int, Pad] = {}
        self.uarts: dict[int, UartLine] = defaultdict(UartLine)
        self.peripherals: dict[tuple[str, int], Any] = {}  # what there is only one of, by number
        self.thread = threading.current_thread()  # the one whose code is on the board
        self._calls = 0
        self._last_call_us = self._busy_since_us = 0.0
        self.wait_until: Callable[[float, Callable[[], bool]], None] = self._jump
        self.serial = Serial(self)
        self.lan = Lan(lambda: self.calendar_offset_s + circuit.world.now_us / 1e6)

    @property
    def is_on_board(self) -> bool:
        return threading.current_thread() is self.thread

    def pad(self, pin: int | str) -> Pad:
        number = pin_number(self.circuit.profile.processor, pin)
        if number not in self.pads:
            self.pads[number] = Pad(self.circuit, number, self._serve)
        return self.pads[number]

    def calendar_s(self) -> float:
        self.look()
        return self.calendar_offset_s + self.circuit.world.now_us / 1e6

    def ticks_us(self) -> int:
        self.look()
        return (1000 * self.first_ticks_ms + math.floor(self.circuit.world.now_us)) % TICKS_PERIOD

    def ticks_ms(self) -> int:
        self.look()
        return (self.first_ticks_ms + math.floor(self.circuit.world.now_us / 1000)) % TICKS_PERIOD

    def sleep_us(self, microseconds: float) -> None:
        self._wait(self.circuit.world.now_us + microseconds, bool, self._jump)

    def sleep_ms(self, milliseconds: float) -> None:
        self.wait(self.circuit.world.now_us + 1000 * milliseconds)

    def wait(self, then_us: float, is_woken: Callable[[], bool] = bool) -> None:
        """Lets time pass, with timers and interrupts served on the way."""
        self._wait(then_us, is_woken, self.wait_until)

    def look(self) -> None:
        """The code reads a clock or an input. If it does little else, it is waiting for them."""
        self._spend(0.05)

    def work(self) -> None:
        """The code does something, perhaps in a loop that never sleeps."""
        self._spend(0.0001)

    def check_watchdog(self) -> None:
        bites_us = self.watchdog_fed_us + 1000 * self.watchdog_timeout_ms
        if self.on_reset and self.circuit.world.now_us >= bites_us:
            self.reset(Reset.WATCHDOG)
        elif self.on_reset and bites_us < math.inf:
            self.agenda.at(bites_us, self.check_watchdog)

    def reset(self, cause: Reset, off_ms: float = 0) -> NoReturn:
        if self.on_reset:
            self.on_reset(cause, off_ms)
        raise SystemExit("the board has reset: only a program from Bench.load starts again")

    def start_afresh(self, cause: Reset) -> None:
        """What a reset does. The chips on the buses know nothing of it."""
        self.last_reset, self.watchdog_timeout_ms = cause, math.inf
        self.agenda.clear()
        self.lan.close_sockets()
        self.peripherals.clear()
        for pad in self.pads.values():
            pad.reset()

    def _serve(self) -> None:
        if self.is_on_board:
            self.agenda.serve()

    def _spend(self, share: float) -> None:
        """A call takes that share of the time spent busy, so that long busy waits end soon."""
        if not self.is_on_board:
            return
        world = self.circuit.world
        if world.now_us != self._last_call_us:
            self._busy_since_us = world.now_us
            if world.now_us - self._last_call_us >= _LONGEST_CALL_US:
                self._calls = 0
        self._calls += 1
        self._last_call_us = world.now_us
        if self._calls > _FREE_CALLS:
            call_us = int(share * (world.now_us - self._busy_since_us))
            then_us = world.now_us + min(max(call_us, _SHORTEST_CALL_US), _LONGEST_CALL_US)
            self._last_call_us = max(world.now_us, min(then_us, self.agenda.next_us))
            self.wait_until(self._last_call_us, bool)
        self.agenda.serve()

    def _wait(
        self,
        then_us: float,
        is_woken: Callable[[], bool],
        pass_time: Callable[[float, Callable[[], bool]], None],
    ) -> None:
        world = self.circuit.world
        if not self.is_on_board:
            world.advance_to(then_us)
            return
        if then_us <= world.now_us:
            self.look()
        else:
            self._calls = 0
        self.agenda.serve()
        while True:
            pass_time(min(then_us, self.agenda.next_us), is_woken)
            self.agenda.serve()
            if world.now_us >= then_us or is_woken():
                return

    def _jump(self, then_us: float, is_woken: Callable[[], bool]) -> None:
        if then_us == math.inf:
            raise RuntimeError("the program sleeps for ever: no timer is set that could wake it")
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
            self._hardware.wait(then_us, lambda: bool(self.received))
        return [self.POLLIN] if self.received else []
