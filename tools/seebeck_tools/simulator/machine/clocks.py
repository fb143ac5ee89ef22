"""`Timer` and `RTC`."""

from collections.abc import Callable, Sequence
from operator import index
from typing import Any, Self

from seebeck_tools.simulator import utime
from seebeck_tools.simulator.agenda import Appointment
from seebeck_tools.simulator.stand_ins import active

_HARDWARE_TIMERS = {"esp32": 4, "esp32s3": 4, "esp32c3": 2}


class Timer:
    """An rp2 has any number, with no id or -1. An ESP32 has a few, by number."""

    ONE_SHOT, PERIODIC = 0, 1

    _next: Appointment | None = None

    def __new__(cls, id: int = -1, **settings: Any) -> Self:
        hardware, timer = active(), super().__new__(cls)
        if id == -1:
            return timer
        if not 0 <= id < _HARDWARE_TIMERS.get(hardware.circuit.profile.processor.name, 0):
            raise ValueError("invalid Timer number" if hardware.is_esp32 else "Timer doesn't exist")
        return hardware.peripherals.setdefault(("Timer", id), timer)  # type: ignore[no-any-return]

    def __init__(self, id: int = -1, **settings: Any) -> None:
        self._hardware = active()
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        callback: "Callable[[Timer], object] | None" = None,
        period: int = 0xFFFF_FFFF,
        tick_hz: int = 1000,
        freq: float | None = None,
        hard: bool = False,
    ) -> None:
        self.deinit()
        if hard and self._hardware.is_esp32:
            raise ValueError("hard Timers are not implemented")
        agenda = self._hardware.agenda
        period_us = max(1, index(period) * 1e6 // tick_hz if freq is None else int(1e6 / freq))

        def arm(from_us: float) -> None:
            self._next = agenda.at(from_us + period_us, lambda: expire(from_us + period_us))

        def expire(due_us: float) -> None:
            if mode == self.PERIODIC:
                arm(due_us)
            if callback:
                agenda.interrupt(callback, self)

        arm(self._hardware.circuit.world.now_us)

    def deinit(self) -> None:
        if self._next:
            self._next.cancel()


class RTC:
    def datetime(self, moment: Sequence[int] | None = None) -> tuple[int, ...] | None:
        """Year, month, day, weekday, hours, minutes, seconds and subseconds."""
        if moment is None:
            year, month, day, hours, minutes, seconds, weekday, _ = utime.localtime()
            return year, month, day, weekday, hours, minutes, seconds, 0
        hardware = active()
        wanted_s = utime.mktime((*moment[:3], *moment[4:7], 0, 0))
        hardware.calendar_offset_s = wanted_s - hardware.circuit.world.now_us / 1e6
        return None
