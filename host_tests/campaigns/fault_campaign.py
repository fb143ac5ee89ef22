"""Random faults at random moments, on every chip. `make campaign` runs a million.

A wrong `ok` reading passes only where the chip's own facts, and so `seebeck boards` and the
docs, name that fault as one it cannot see. Those are counted, not left out.
"""

import math
import random
import sys
from collections import Counter

from campaigns.many_runs import run_all
from seebeck_tools.simulator import Bench
from support.busy_sampler import busy_sampler
from support.rigs import RIGS, faults_of, stated_error_celsius

FAULTS_A_RUN = 700
# No chip but the DS18B20 has a checksum, so a disturbance within one exchange can pass.
GLITCH_MS = 5


class Run:
    def __init__(self, rig, seed):
        self.random = random.Random(f"{rig} {seed}")
        self.profile = RIGS[rig]()
        self.cold = self.random.uniform(-15, 80)
        self.bench = Bench(self.profile, cold_celsius=self.cold)
        self.world = self.bench.world
        self.world.random.seed(seed)
        for model in self.bench.chips.values():
            model.become(model.VARIANTS[seed % len(model.VARIANTS)])
        self.tally = Counter()
        self.label = f"{rig}, seed {seed}"
        self.truths = [[] for _ in self.profile.channels]
        self.good_since_ms = {}
        self.fault, self.edges_us = (None, None), []
        self.has_cut_a_frame = False

    def run(self, count):
        with self.bench:
            self.sampler, self.period_ms = busy_sampler(self.bench, self._judge)
            self._move_the_probes()
            for _ in range(count):  # the first of which meets the chips as they are set up
                self._one_fault()
        return self.tally

    def _one_fault(self):
        chance = self.random
        for model in self.bench.chips.values():
            model.is_slowest = chance.random() < 0.3
            model.quirks = {quirk for quirk in model.QUIRKS if chance.random() < 0.5}
        for wires in self.bench.spi.values():
            # A chip with nothing to read back depends on the pull-up. The others must do without.
            needs_pull_up = self.profile.chips["adc"].model in ("max31855", "max6675")
            is_held = needs_pull_up and wires.pins["miso"] in self.bench.pulled_up
            wires.floating_byte = 0xFF if is_held else chance.choice((0, chance.randrange(256)))
        self.fault = fault, chip = chance.choice(faults_of(self.profile))
        channel = chance.randint(1, len(self.truths))
        begins_us = chance.uniform(0, 1000 * self.period_ms)
        lasts_us = 1000 * chance.choice((0.1, 5, 200)) * math.exp(chance.uniform(0, 3))
        lasts_us = min(lasts_us, 2000 * self.period_ms)
        self.edges_us = [self.world.now_us + begins_us, self.world.now_us + begins_us + lasts_us]

        def begin():
            self._move_the_probes()  # so that a stale or misplaced value shows
            mend = self.bench.inject(fault, channel, chip)
            self.has_cut_a_frame = self._is_in_a_frame()

            def end():
                self.has_cut_a_frame |= self._is_in_a_frame()
                mend()

            self.world.after(lasts_us, end)

        self.world.after(begins_us, begin)
        while self.world.now_us <= self.edges_us[1]:
            self._step()
        self._until_all_are_good()
        self.tally["faults"] += 1

    def _is_in_a_frame(self):
        return self.bench.pin_levels.get(self.profile.chips["adc"].cs) == 0

    def _step(self):
        self.world.advance(1000 * self.sampler.poll() + 20)

    def _until_all_are_good(self):
        began_ms = self.world.now_us / 1000
        self.good_since_ms = dict.fromkeys(range(len(self.truths)), -math.inf)
        while min(self.good_since_ms.values()) < began_ms - self.period_ms / 2:
            self._step()
            waited_ms = self.world.now_us / 1000 - began_ms
            assert waited_ms < 3 * self.period_ms + 1500, f"{self.label}: {self.fault} never clears"

    def _move_the_probes(self):
        for junction, truths in zip(self.bench.junctions, self.truths, strict=True):
            lowest = 10 if self.profile.chips["adc"].model == "max6675" else -120
            # At times there is no voltage at all, which is what many faults look like.
            at_cold = self.cold > lowest and self.random.random() < 0.1
            if "zero" in self.profile.chips["adc"].facts.unseen and abs(self.cold) < 0.25:
                at_cold = False  # its named blind spot, where it never gives a reading
            junction.hot_celsius = self.cold if at_cold else self.random.uniform(lowest, 950)
            truths[:] = [*truths[-3:], (self.world.now_us / 1000, junction.hot_celsius)]

    def _judge(self, channel):
        reading, index = channel.reading, channel.number - 1
        self.tally["readings"] += 1
        if reading.status != "ok":
            assert reading.celsius is None
            self.tally["flagged"] += 1
            return
        history = self.truths[index]
        ends_ms = [since_ms for since_ms, _ in history[1:]] + [math.inf]
        for (_, truth), end_ms in zip(history, ends_ms, strict=True):
            if end_ms >= reading.ticks_ms and self._is_within_error(index, reading.celsius, truth):
                self.good_since_ms[index] = reading.ticks_ms + 1
                return
        excuse = self._named_blind_spot()
        assert excuse, f"{self.label}: {reading} after {self.fault}, for {history}"
        self.tally[f"wrong, {self.profile.chips[self.fault[1]].model}: {excuse}"] += 1

    def _is_within_error(self, index, celsius, truth):
        if abs(celsius - truth) < 0.25:  # less than any rig's stated error; saves working it out
            return True
        channel = self.profile.channels[index]
        return abs(celsius - truth) <= stated_error_celsius(self.profile, channel, truth, self.cold)

    def _named_blind_spot(self):
        fault, chip = self.fault
        unseen = self.profile.chips[chip].facts.unseen
        lasted_ms = (self.edges_us[1] - self.edges_us[0]) / 1000
        if fault == "open" and lasted_ms < self.profile.chips[chip].unwired_driver().input_ms:
            return next((name for name in ("open", "brief_open") if name in unseen), None)
        is_on_the_line = fault in ("stuck_low", "stuck_high", "no_device")
        if (is_on_the_line or fault == "reset") and self.has_cut_a_frame and "cut_frame" in unseen:
            return "cut_frame"
        if is_on_the_line:
            return "glitch" if lasted_ms < GLITCH_MS else None
        return fault if fault in unseen else None


def run(rig, seed, count=FAULTS_A_RUN):
    return Run(rig, seed).run(count)


if __name__ == "__main__":
    sys.exit(run_all(run, RIGS, int(sys.argv[1]), FAULTS_A_RUN, "faults"))
