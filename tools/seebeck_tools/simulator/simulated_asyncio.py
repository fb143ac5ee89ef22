"""Runs CPython's asyncio on the bench's clock, with MicroPython's additions to it.

Only loops on the board's thread are touched. There a loop's clock is the bench's, and where it
would wait, the bench's time passes.
"""

import asyncio
import contextlib
import math
from collections.abc import Awaitable, Callable, Coroutine
from functools import partial
from typing import Any

from seebeck_tools.simulator.hardware import Hardware
from seebeck_tools.simulator.stand_ins import active, before_uninstall, replace, running

_LOOP = ("asyncio", 0)
# Passes of a loop take no time, until this many have followed each other with no wait.
_FREE_PASSES = 50
_PASS_US = 250
_IDLE_S = 0.01

_run, _create_task = asyncio.run, asyncio.create_task
_get_event_loop, _new_event_loop = asyncio.get_event_loop, asyncio.new_event_loop
_run_forever = asyncio.BaseEventLoop.run_forever


class ThreadSafeFlag(asyncio.Event):
    """An event that a wait clears. Timers and pins set it from the loop's own thread."""

    async def wait(self) -> None:  # type: ignore[override]
        await super().wait()
        self.clear()


def sleep_ms(milliseconds: float) -> Awaitable[None]:
    return asyncio.sleep(milliseconds / 1000)


def wait_for_ms(awaitable: Awaitable[Any], timeout: float | None) -> Awaitable[Any]:
    return asyncio.wait_for(awaitable, None if timeout is None else timeout / 1000)


def board_loop(hardware: Hardware) -> asyncio.AbstractEventLoop:
    """MicroPython has one loop, which is always there, and whose tasks outlive `run`."""
    loop: asyncio.AbstractEventLoop | None = hardware.peripherals.get(_LOOP)
    if loop is None or loop.is_closed():
        loop = hardware.peripherals[_LOOP] = _new_event_loop()
        loop.set_task_factory(partial(_watched_task, hardware))
        asyncio.set_event_loop(loop)
    return loop


def discard_board_loop(hardware: Hardware) -> None:
    """Its tasks are dropped, not cancelled, as when the power goes."""
    loop = hardware.peripherals.pop(_LOOP, None)
    if loop is None or loop.is_running():
        return
    loop.set_exception_handler(lambda loop, context: None)
    for task in asyncio.all_tasks(loop):
        with contextlib.suppress(BaseException):
            task.get_coro().close()
    loop.close()
    asyncio.set_event_loop(None)


def _watched_task(hardware: Hardware, loop: Any, coroutine: Any, **options: Any) -> Any:
    """MicroPython tells of a failed task at once, if nothing is waiting for it."""

    def report_unless_retrieved(task: Any) -> None:
        if task._log_traceback:
            error = task.exception()
            if loop.get_exception_handler() or not hardware.on_reset:
                message = "Task exception wasn't retrieved"
                context = {"message": message, "exception": error, "future": task}
                loop.call_exception_handler(context)
            else:
                hardware.agenda.on_error(error)

    def on_done(task: Any) -> None:
        if task._log_traceback:  # whatever awaits the task takes a few passes to hear of it
            loop.call_later(0.001, report_unless_retrieved, task)

    task = asyncio.Task(coroutine, loop=loop, **options)
    task.add_done_callback(on_done)
    return task


def _outside_a_loop() -> Hardware | None:
    return None if asyncio._get_running_loop() else running()


def _run_on_board(main: Any, **options: Any) -> Any:
    hardware = _outside_a_loop()
    if hardware and _LOOP in hardware.peripherals:
        return board_loop(hardware).run_until_complete(main)
    return _run(main, **options)


def _create_task_on_board(coroutine: Coroutine[Any, Any, Any], **options: Any) -> Any:
    hardware = _outside_a_loop()
    return (board_loop(hardware).create_task if hardware else _create_task)(coroutine, **options)


def _get_loop_on_board(*queue_lengths: int, **more: int) -> asyncio.AbstractEventLoop:
    hardware = _outside_a_loop()
    return board_loop(hardware) if hardware else _get_event_loop()


def _new_loop_on_board() -> asyncio.AbstractEventLoop:
    hardware = _outside_a_loop()
    if not hardware or not hardware.on_reset:
        return _new_event_loop()
    discard_board_loop(hardware)
    return board_loop(hardware)


class _Waiter:
    """Takes the place of a selector's `select`."""

    def __init__(self, hardware: Hardware, select: Callable[[float | None], list[Any]]) -> None:
        self._hardware = hardware
        self._select = select
        self._passes = 0

    def __call__(self, timeout_s: float | None) -> list[Any]:
        hardware = self._hardware
        next_us = hardware.agenda.next_us
        if timeout_s is None and next_us == math.inf:
            # Only a real socket or another thread can end this wait, so it goes at their pace.
            events, timeout_s = self._select(_IDLE_S), _IDLE_S
        else:
            events = self._select(0)
        if events or timeout_s == 0:
            self._passes += 1
            wait_us: float = _PASS_US if self._passes > _FREE_PASSES else 0
        else:
            self._passes = 0
            wait_us = math.inf if timeout_s is None else max(1, round(timeout_s * 1e6))
        served = hardware.agenda.interrupts_served
        if wait_us:
            then_us = min(hardware.circuit.world.now_us + wait_us, next_us)
            hardware.wait(then_us, lambda: hardware.agenda.interrupts_served > served)
        else:
            hardware.agenda.serve()
        return events


def _adopt(loop: Any, hardware: Hardware) -> None:
    if isinstance(loop._selector.select, _Waiter):
        return
    world = hardware.circuit.world
    start_s = loop.time() - world.now_us / 1e6
    replace(vars(loop), "time", lambda: start_s + world.now_us / 1e6)
    replace(vars(loop._selector), "select", _Waiter(hardware, loop._selector.select))


def _run_forever_on_board(loop: asyncio.BaseEventLoop) -> None:
    if hardware := running():
        _adopt(loop, hardware)
    _run_forever(loop)


def install() -> None:
    hardware = active()
    for name, stand_in in {
        "ThreadSafeFlag": ThreadSafeFlag,
        "sleep_ms": sleep_ms,
        "wait_for_ms": wait_for_ms,
        "run": _run_on_board,
        "create_task": _create_task_on_board,
        "get_event_loop": _get_loop_on_board,
        "new_event_loop": _new_loop_on_board,
    }.items():
        replace(vars(asyncio), name, stand_in)
    loop_class: Any = asyncio.BaseEventLoop
    loop_class.run_forever = _run_forever_on_board
    before_uninstall(partial(setattr, loop_class, "run_forever", _run_forever))
    before_uninstall(partial(discard_board_loop, hardware))
    if hardware.is_on_board and (loop := asyncio._get_running_loop()):
        _adopt(loop, hardware)
