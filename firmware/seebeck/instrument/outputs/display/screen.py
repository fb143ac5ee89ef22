"""Keeps the screen true to the readings, a piece at a time between them."""

import seebeck.instrument.outputs.display.words as words
from seebeck.compat import const, time
from seebeck.instrument.errors import DEVICE_ERROR
from seebeck.instrument.outputs import Output
from seebeck.instrument.outputs.display.canvas import MARGIN, PAGES, Canvas
from seebeck.instrument.outputs.display.panel import COLUMNS, PIECE_COLUMNS, Panel

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.i2c_bus import I2cBus
    from seebeck.instrument.outputs.display.canvas import Zone

_FRAME_MS = const(500)
_RENEWAL_FRAMES = const(20)
_WANDER_FRAMES = const(600)
_STEP_MS = const(10)  # the longest that a step should take
_PATIENCE_MS = const(30)  # for a lull that long, or a busy board would freeze the picture
_RETRY_MS = const(1000)
_TRIES_BEFORE_REPORT = const(3)


class Display(Output):
    def __init__(self, instrument: "Instrument", options: "dict[str, Any]") -> None:
        self._instrument = instrument
        self._bus: I2cBus = options["bus"]
        self._panel = Panel(self._bus.i2c, options)
        self._pages: int = options["height"] // 8
        self._canvas = Canvas()
        self._wording: list[str] = []
        self._zones: list[Zone] = []
        self._steps: Iterator[int] | None = None  # None until the screen is begun afresh
        self._is_suspended = False
        self._frame = self._failures = 0
        self._due_ticks_ms = time.ticks_ms()
        self.reconfigure()
        self.suspend()  # it may still show a temperature from before a reset

    def reconfigure(self) -> None:
        """A new unit begins from a dark screen, so that it never stands beside an old number."""
        channels, unit = self._instrument.channels, self._instrument.settings.unit
        wording = [unit] + [channel.settings.name for channel in channels]
        if wording == self._wording:
            return
        if len(channels) == 1:
            from seebeck.instrument.outputs.display.one_probe import zones_for
        else:
            from seebeck.instrument.outputs.display.probe_list import zones_for
        self._steps = None
        self._canvas = Canvas()
        self._zones = zones_for(channels, unit, self._pages)
        self._wording = wording

    def suspend(self) -> None:
        """A dark screen cannot pass for a temperature, and does not burn in."""
        if self._is_suspended:
            return
        self._steps = None
        for _ in range(2):
            try:
                self._panel.switch_off()
                break
            except OSError:
                self._bus.recover()
        self._is_suspended = True  # only now, as a second Ctrl-C may cut this short

    def poll(self) -> int:
        now = time.ticks_ms()
        wait_ms = time.ticks_diff(self._due_ticks_ms, now)
        if 0 < wait_ms <= _RETRY_MS:
            return wait_ms
        if -_PATIENCE_MS < wait_ms <= 0 and self._instrument.sampler.spare_ms() < _STEP_MS:
            return _STEP_MS
        self._due_ticks_ms = time.ticks_add(now, _RETRY_MS)  # if this step fails
        self._is_suspended = False
        try:
            if self._steps is None:
                self._panel.switch_off()
                self._steps = self._all_steps()
            self._due_ticks_ms = time.ticks_add(now, next(self._steps))
        except OSError:
            self._lose_touch()
        except Exception:
            self.suspend()
            raise
        return 0  # a step takes time, so the loop must work out anew how long it may sleep

    def _lose_touch(self) -> None:
        self._steps = None
        self._bus.recover()
        self._failures += 1
        if self._failures == _TRIES_BEFORE_REPORT:
            advice = "the display at 0x%02X does not answer: check its wires and its address"
            self._instrument.report(DEVICE_ERROR, advice % self._panel.address)

    def _all_steps(self) -> "Iterator[int]":
        """Yields the milliseconds until the next. It is one generator, as more would allocate."""
        panel, canvas = self._panel, self._canvas
        panel.prepare()
        is_lit = False
        while True:
            began_ticks_ms, frame = time.ticks_ms(), self._frame
            for zone in self._zones:
                yield 0
                if not (canvas.update(zone, frame) and is_lit):
                    continue
                # Old digits beside new would spell a third number. So a stripe is hatched across
                # all that changes, and the page that it lies on is the last to be drawn.
                start = canvas.changed_from
                end = max(canvas.changed_to, min(start + PIECE_COLUMNS, MARGIN + zone.right))
                is_one_piece = zone.pages == 1 and end - start <= PIECE_COLUMNS
                stripe = zone.pages * 2 // 3
                first_step = 0 if zone.holds_numbers and not is_one_piece else 1
                for step in range(first_step, zone.pages + 1):
                    page = zone.page + (stripe + step) % zone.pages
                    column = start
                    while column < end:
                        yield 0
                        panel.draw(canvas.pixels, page, column, 0 if step else end)
                        column += PIECE_COLUMNS
            is_renewing = not is_lit or frame % _RENEWAL_FRAMES == 0
            if is_renewing:  # a reset, or noise, may have spoilt what the controller holds
                self._wander()
                for page in range(PAGES):
                    column = 0
                    while column < COLUMNS:
                        yield 0
                        panel.draw(canvas.pixels, page, panel.leftmost() + column)
                        column += PIECE_COLUMNS
            yield 0
            panel.show(frame % 2 == 1 and self._has_alarm())
            if is_renewing:
                panel.switch_on()
            is_lit, self._failures, self._frame = True, 0, frame + 1
            yield max(0, _FRAME_MS - time.ticks_diff(time.ticks_ms(), began_ticks_ms))

    def _wander(self) -> None:
        """To and fro by a pixel at a time, to spread the wear."""
        moves = self._frame // _WANDER_FRAMES
        self._panel.right_by = abs((moves + MARGIN // 2) % (2 * MARGIN) - MARGIN)
        self._panel.down_by = moves // (2 * MARGIN) % 2

    def _has_alarm(self) -> bool:
        for channel in self._instrument.channels:  # noqa: SIM110  `any` would allocate
            if words.is_alarmed(channel):
                return True
        return False
