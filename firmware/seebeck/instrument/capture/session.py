"""One capture, from pausing the instrument to handing it back.

The host keeps it going with a line feed every so often. Any other byte ends it, and begins a
command. So does silence, which is all that a board can know of a host that has gone.
"""

import seebeck.instrument.capture.pause as pause
from seebeck.compat import const, time
from seebeck.fixed_point import factor, millicelsius_of
from seebeck.instrument.capture.batches import Batches
from seebeck.instrument.capture.cold import ColdJunction
from seebeck.instrument.capture.converter import INPUT, Stalled
from seebeck.instrument.capture.samples import LATE_BITS, NO_DEVICE, SKIPPED, TIMEOUT, Samples
from seebeck.instrument.heap import fill_holes, tidy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.chips.adc import Adc
    from seebeck.instrument.capture.converter import Converter
    from seebeck.instrument.capture.plan import Plan

PROTOCOL = const(1)
_SILENCE_MS = const(5000)
_LISTEN_MS = const(40)
_COLD_LIFE_MS = const(1000)
_RETRY_MS = const(100)
_UNJUDGED_MS = const(1500)
_CATCH_UP_MS = const(3_600_000)
_STEP_US = const(450)  # the longest that a chore should take
_IDLE_US = const(5000)  # with more than this to spare, it waits for chores to turn up
_JUMP_NANOVOLTS_A_MS = const(4_000_000)  # 100 °C on type K; a quarter of a broken probe's climb
_FIRST_SLOT_US = const(5000)
_MOST_BATCH = const(8)
_NOT_A_SAMPLE = const(-1)


class Session:
    def __init__(self, plan: "Plan", converter: "Converter") -> None:
        self._instrument = plan.instrument
        self._serial = plan.instrument.serial
        self._channel = plan.channel
        self._converter = converter
        self._rate = rate = plan.rate
        self._chip: Adc = plan.chip
        chip, batch = self._chip, min(_MOST_BATCH, max(1, rate // 20))
        self._batch = batch
        jump_codes = factor(_JUMP_NANOVOLTS_A_MS * 1000 // rate, chip.step)
        self._samples = Samples(
            rate, batch, converter.still_ms, chip.open_code, chip.top_code, jump_codes
        )
        self._cold = ColdJunction(plan.channel.probe)
        self._batches = Batches(plan, self._samples, batch, self._cold)
        self._chores = self._all_chores()
        self._is_running = True
        self._wants_cold = False
        self._heard_ms = time.ticks_ms()
        self._due_us = self._spare_us = 0  # when the next slot is; and in parts of 1 / rate

    def run(self) -> None:
        pause.begin(self._instrument, self._channel)
        self._prepare()
        status = self._start_chip(True)
        most_rate = 1_000_000 // self._converter.spacing_us
        self._serial.add_line(
            "!capture %d,%d,%d,%d" % (PROTOCOL, self._rate, self._batch, most_rate)
        )
        tidy()
        self._due_us = time.ticks_add(
            time.ticks_us(), self._converter.safe_spacing_us + _FIRST_SLOT_US
        )
        while self._is_running:
            if status > SKIPPED:
                self._wait_out(status)
            else:
                status = self._sample()
            if self._is_running:
                status = self._recover(status)
        self._serial.discard_lines()
        if not self._serial.has_input:
            self._serial.add_line("!end")
        pause.end(self._instrument, self._channel)

    def _prepare(self) -> None:
        """Lets the driver's own conversion end, and gets a first cold junction."""
        cold, began_ms = self._cold, time.ticks_ms()
        cold.ask()
        while self._is_running and (
            cold.is_measuring or time.ticks_diff(time.ticks_ms(), began_ms) < self._chip.input_ms
        ):
            time.sleep_ms(min(cold.poll(), 10) if cold.is_measuring else 10)
            self._listen()

    def _start_chip(self, is_new: bool) -> int:
        """Returns the fault, or 0."""
        converter = self._converter
        try:
            code = converter.start()
            if is_new:
                converter.tune()
        except OSError:
            if self._chip.recover_bus:
                self._chip.recover_bus()
            return NO_DEVICE
        except Stalled:
            return TIMEOUT
        self._take_cold(converter.cold_code)
        self._samples.restart(code)
        self._batches.set_scale(self._chip.step, converter.offset_code)
        return 0

    def _recover(self, status: int) -> int:
        """After a fault, or a doubt (SKIPPED). The slots that this takes get what it finds."""
        if status > SKIPPED:
            self._samples.condemn(status)
        found = self._start_chip(status > SKIPPED)
        if found:
            self._samples.condemn(found)
        elif status > SKIPPED:
            fill_holes()  # a fault allocates, and so may have brought on a collection
        self._samples.skip(self._pass_slots(0), found or status)
        return found

    def _wait_out(self, fault: int) -> None:
        began_ms = time.ticks_ms()
        while self._is_running and time.ticks_diff(time.ticks_ms(), began_ms) < _RETRY_MS:
            self._samples.skip(self._pass_slots(0), fault)
            if not next(self._chores):
                time.sleep_ms(1)

    def _sample(self) -> int:
        """Until the capture ends or the chip needs a fresh start. Returns why, as a status."""
        converter, samples = self._converter, self._samples
        ticks_us, ticks_diff, exchange = time.ticks_us, time.ticks_diff, converter.exchange
        most_late_us = min(500_000 // self._rate, 1 << LATE_BITS - 1)
        late_us, has_aside, missed = _NOT_A_SAMPLE, False, 0  # of the conversion under way
        status = SKIPPED
        try:
            while self._is_running:
                due_us = self._due_us
                if (
                    ticks_diff(converter.ready_us, due_us) > most_late_us
                    or ticks_diff(ticks_us(), due_us) > most_late_us
                ):
                    missed += self._pass_slots(most_late_us)
                    due_us = self._due_us
                code = exchange(INPUT, due_us)
                if late_us >= 0:
                    self._add(code, late_us)
                    late_us = _NOT_A_SAMPLE
                elif has_aside:
                    has_aside = False
                    if code is None or not samples.vouch(code):
                        break
                    self._take_cold(code)
                if missed:
                    samples.skip(missed, SKIPPED)
                    missed = 0
                late_us = ticks_diff(converter.started_us, due_us)
                self._next_slot()
                wants_test = self._wants_cold or samples.still >= samples.most_still
                if wants_test and converter.has_sensor:
                    self._add(converter.slip_in_cold(), late_us)
                    late_us, has_aside, wants_test = _NOT_A_SAMPLE, True, False
                self._do_chores()
                if wants_test:
                    converter.await_idle()
                    samples.vouch(None)
        except OSError:
            status = NO_DEVICE
        except Stalled:
            status = TIMEOUT
        samples.skip(missed + (late_us >= 0), SKIPPED)
        return status

    def _do_chores(self) -> None:
        """One, and as many more as there is time for."""
        while True:
            has_more = next(self._chores)
            left_us = time.ticks_diff(self._due_us, time.ticks_us())
            if left_us <= (_STEP_US if has_more else _IDLE_US):
                return
            if not has_more:
                time.sleep_ms(2)

    def _add(self, code: int | None, late_us: int) -> None:
        if code is None or late_us >> LATE_BITS:
            self._samples.skip(1, SKIPPED)
        else:
            self._samples.add(code, late_us)

    def _next_slot(self) -> None:
        spare_us = self._spare_us + 1_000_000
        self._due_us = time.ticks_add(self._due_us, spare_us // self._rate)
        self._spare_us = spare_us % self._rate

    def _pass_slots(self, most_late_us: int) -> int:
        """Moves on to the first slot that can still be met. Returns how many it has passed."""
        count, earliest_us = 0, time.ticks_us()
        if most_late_us and time.ticks_diff(self._converter.ready_us, earliest_us) > 0:
            earliest_us = self._converter.ready_us
        while time.ticks_diff(earliest_us, self._due_us) > most_late_us:
            self._next_slot()
            count += 1
        return count

    def _take_cold(self, code: int) -> None:
        self._wants_cold = False
        if self._cold.is_in_adc:
            self._cold.take(millicelsius_of(code >> self._chip.sensor_shift, 14, 5))

    def _all_chores(self) -> "Iterator[bool]":
        """One short step at a time. Yields whether there may be more to do at once."""
        batches, cold = self._batches.steps(), self._cold
        listened_ms = asked_ms = caught_up_ms = cold_due_ms = time.ticks_ms()
        while True:
            now = time.ticks_ms()
            if time.ticks_diff(now, listened_ms) >= _LISTEN_MS:
                listened_ms = now
                self._listen()
                yield True
                self._serial.send()  # a backlog, which new lines alone would never clear
                if time.ticks_diff(now, self._batches.judged_ms) > _UNJUDGED_MS:
                    self._channel.alarm.update(None)
                if time.ticks_diff(now, asked_ms) >= _COLD_LIFE_MS:
                    asked_ms = cold_due_ms = now
                    self._wants_cold = cold.is_in_adc
                    cold.ask()
                if time.ticks_diff(now, caught_up_ms) >= _CATCH_UP_MS:
                    caught_up_ms = now
                    for channel in self._instrument.channels:
                        yield True
                        pause.keep_time(channel)
                yield True
                if cold.is_measuring and time.ticks_diff(now, cold_due_ms) >= 0:
                    yield False  # a sensor's turn is long, so it gets a whole period
                    cold_due_ms = time.ticks_add(now, cold.poll())
                    yield False
            yield next(batches)

    def _listen(self) -> None:
        self._instrument.feed_watchdog()
        now, byte = time.ticks_ms(), self._serial.read_byte()
        if byte == 10 or byte == 13:
            self._heard_ms = now
        elif byte >= 0:
            self._serial.unread_byte()
            self._is_running = False
        elif time.ticks_diff(now, self._heard_ms) > _SILENCE_MS:
            self._is_running = self._serial.has_input = False
