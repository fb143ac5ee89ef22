"""What is due to happen to the simulated processor: timers, and the handlers that they call."""

import heapq
import math
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from seebeck_tools.models.world import World

_SCHEDULER_DEPTH = 8  # MicroPython's, on rp2 and the ESP32s


@dataclass(order=True)
class Appointment:
    due_us: float
    order: int
    action: Callable[[], None] | None = field(compare=False)

    def cancel(self) -> None:
        self.action = None


def _raise(error: BaseException) -> None:
    raise error


class Agenda:
    """It is served between the program's calls, so never in the middle of a bus transfer.

    As with MicroPython's soft interrupts, one handler ends before the next begins.
    """

    def __init__(self, world: World) -> None:
        self.on_error: Callable[[BaseException], None] = _raise
        self.is_masked = False
        self.interrupts_served = 0
        self._world = world
        self._appointments: list[Appointment] = []
        self._order = count()
        self._interrupts: deque[tuple[Callable[[Any], object], object]] = deque()
        self._is_in_handler = False

    @property
    def next_us(self) -> float:
        while self._appointments and not self._appointments[0].action:
            heapq.heappop(self._appointments)
        return self._appointments[0].due_us if self._appointments else math.inf

    def at(self, due_us: float, action: Callable[[], None]) -> Appointment:
        """The action is the hardware's own, and is taken even while a handler runs."""
        appointment = Appointment(due_us, next(self._order), action)
        heapq.heappush(self._appointments, appointment)
        return appointment

    def interrupt(self, handler: Callable[[Any], object], argument: object) -> bool:
        """Whether there was room for it."""
        has_room = len(self._interrupts) < _SCHEDULER_DEPTH
        if has_room:
            self._interrupts.append((handler, argument))
        return has_room

    def serve(self) -> None:
        while self._interrupts or self._appointments:
            if self.next_us <= self._world.now_us:
                if action := heapq.heappop(self._appointments).action:
                    action()
            elif self._interrupts and not (self.is_masked or self._is_in_handler):
                self._handle(*self._interrupts.popleft())
            else:
                return

    def clear(self) -> None:
        self._appointments.clear()
        self._interrupts.clear()
        self.is_masked = self._is_in_handler = False

    def _handle(self, handler: Callable[[Any], object], argument: object) -> None:
        self._is_in_handler = True
        self.interrupts_served += 1
        try:
            handler(argument)
        except Exception as error:  # noqa: BLE001  a board prints it, and goes on
            self.on_error(error)
        finally:
            self._is_in_handler = False
