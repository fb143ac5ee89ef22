"""Sound hardware at its most awkward, on every chip. `make healthy-campaign` takes a million.

Every reading must be `ok` and right. Nothing is excused.
"""

import math
import random
import sys
from collections import Counter, deque
from dataclasses import dataclass, replace

from campaigns.many_runs import run_all
from seebeck_tools.reference import thermocouple
from seebeck_tools.simulator import Bench
from support.busy_sampler import busy_sampler
from support.harness import profile_of
from support.rigs import RIGS

HEALTHY_RIGS = RIGS | {
    "ads1220-S": lambda: profile_of("ads1220", letter="S", gain=64),
    "max31856-B": lambda: profile_of("max31856", letter="B", gain=32),
    "mcp3424-T+ds18b20": lambda: profile_of("mcp3424", "ds18b20", "T", bits=16),
}
READINGS_A_RUN = 1000
NOISE_SIGMAS = 6.5  # passed once in 10,000 million
# What is left of hum. For a chip with no mains filter, the envelope of an average over its
# shortest conversion, in seconds; the MAX parts' share for the probe is taken as a third.
AVERAGING_S = {
    "ads1115": 1 / 8.8,
    "ads1118": 1 / 8.8,
    "mcp3421": {18: 1 / 5.1, 16: 1 / 20.5},
    "mcp3424": {18: 1 / 5.1, 16: 1 / 20.5},
    "max31855": 0.049 / 3,
    "max6675": 0.119 / 3,
    "mcp9600": 0.238,
    "mcp9601": 0.238,
}
REJECTION_DB = {"ads1220": 90, "max31856": 91}
# The most by which each sensor's steps can put a cold junction out. The models have no other error.
COLD_STEP_CELSIUS = {
    "ads1220": 1 / 64,
    "ads1118": 1 / 64,
    "max31856": 1 / 128,
    "max31855": 1 / 32,
    "max6675": 0,
    "mcp9600": 1 / 32,
    "mcp9601": 1 / 32,
    "tmp117": 1 / 256,
    "mcp9800": 1 / 32,
    "mcp9808": 3 / 32,
    "ds18b20": 1 / 16,
    "rp2_die": 0.3,
    "esp32_die": 1.5,  # MicroPython adds a half, then rounds towards zero
}
# These convert by themselves, so a result may be this much older than the request.
COLD_AGE_S = {"mcp9800": 0.6, "mcp9808": 0.375}


@dataclass(frozen=True)
class Move:
    """From one temperature to another in a straight line, to stay there."""

    begins_s: float
    lasts_s: float
    first: float
    last: float

    def at(self, seconds):
        share = min(max((seconds - self.begins_s) / self.lasts_s, 0), 1)
        return self.first + share * (self.last - self.first)


class Course:
    """A temperature's recent moves."""

    def __init__(self, celsius):
        self.moves = deque([Move(-math.inf, 1, celsius, celsius)], maxlen=4)

    def __call__(self, seconds):
        begun = (move for move in reversed(self.moves) if move.begins_s <= seconds)
        return next(begun).at(seconds)

    def head_for(self, celsius, now_s, lasts_s):
        self.moves.append(Move(now_s, lasts_s, self(now_s), celsius))

    def span(self, first_s, last_s):
        ends_s = [s for move in self.moves for s in (move.begins_s, move.begins_s + move.lasts_s)]
        values = [self(s) for s in (first_s, last_s, *ends_s) if first_s <= s <= last_s]
        return min(values), max(values)


class Run:
    """One set of parts in one place, through scenes of 10 to 60 periods."""

    def __init__(self, rig, seed):
        self.random = chance = random.Random(f"{rig} {seed}")
        self.label = f"{rig}, seed {seed}"
        profile = HEALTHY_RIGS[rig]()
        self.adc = profile.chips["adc"]
        self.sensor = profile.chips[profile.cold_sensor(profile.channels[0])].model
        self.curve = thermocouple(profile.channels[0].type)
        self.mains_hz = chance.choice((50, 60))
        if self.adc.unwired_driver().bias_nanoamps:
            profile = profile.with_channels(lead_ohms=chance.choice((None, chance.uniform(0, 100))))
        # The MAX31856 cannot reject both frequencies, so it has to be told.
        is_told = self.adc.model == "max31856" or chance.random() < 0.5
        self.profile = replace(
            profile, settings=profile.settings | {"mains": self.mains_hz * is_told}
        )
        self.hum_millivolts = chance.choice((0, 1, chance.random()))
        self.noise_microvolts = chance.choice((0, 1, 10 * chance.random()))
        self.cold = Course(chance.uniform(-15, 80))
        self.bench = Bench(self.profile, cold_celsius=self.cold(0))
        self.world = self.bench.world
        self.world.random.seed(seed)
        self.lowest, self.highest = self._range_celsius()
        self.courses = [Course(self._any_celsius()) for _ in self.bench.junctions]
        for junction, course in zip(self.bench.junctions, self.courses, strict=True):
            junction.hot_celsius = course
            junction.hum_millivolts = self.hum_millivolts
            junction.noise_microvolts = self.noise_microvolts
            junction.hum_hz = self.mains_hz * chance.uniform(0.99, 1.01)
        for model in self.bench.chips.values():
            model.become(model.VARIANTS[seed % len(model.VARIANTS)])
            model.quirks = {quirk for quirk in model.QUIRKS if chance.random() < 0.5}
            model.own_offset_microvolts = chance.choice((0, chance.uniform(-30, 30)))
        self.tally = Counter()

    def run(self, count):
        with self.bench:
            self.sampler, period_ms = busy_sampler(self.bench, self._judge)
            while self.tally["readings"] < count:
                lasts_s = self.random.randint(10, 60) * max(period_ms, 200) / 1000
                self._set_the_scene(lasts_s)
                ends_us = self.world.now_us + 1e6 * lasts_s
                while self.world.now_us < ends_us and self.tally["readings"] < count:
                    self.world.cold_celsius = self.cold(self.world.now_us / 1e6)
                    # The loop may be busy with something else when a step is due.
                    late_us = self.random.uniform(0, 20_000 if self.random.random() < 0.02 else 900)
                    self.world.advance(1000 * self.sampler.poll() + late_us)
        return self.tally

    def _set_the_scene(self, lasts_s):
        chance, now_s = self.random, self.world.now_us / 1e6
        for model in self.bench.chips.values():
            model.slowness = chance.choice((-1, 1, chance.uniform(-1, 1), chance.uniform(-1, 1)))
        cold = self.cold(now_s)
        # Terminals move slowly, but they too go to the values that a guard might mistake.
        target = chance.choice((cold, cold, 0, 0, 25, 85, chance.uniform(-20, 110)))
        takes_s = max(abs(target - cold) / 2, 1)
        self.cold.head_for(target, now_s, takes_s)
        for course in self.courses:
            # No voltage, and as many millivolts as the die has degrees, give a witness's code.
            like_the_die = self._celsius_at(target + self.curve.continued_millivolts(target))
            awkward = (course(now_s), target, target, 0, like_the_die)
            hot = chance.choice((*awkward, self._any_celsius(), self._any_celsius()))
            hot = min(max(hot, self.lowest), self.highest)
            course.head_for(hot, now_s, chance.choice((1e-6, lasts_s / 4, lasts_s)))

    def _range_celsius(self):
        """The chip's and the type's, less what hum, noise and the terminals can carry it past."""
        curve = self.curve
        low, high = self.adc.facts.range_celsius(self.adc.options, curve.name)
        low, high = max(low, curve.inverse_low_celsius), min(high, curve.high_celsius)
        margin = self._millivolts_of_error() + 0.15
        return (
            self._celsius_at(curve.millivolts(low) + margin),
            self._celsius_at(curve.millivolts(high) - margin),
        )

    def _any_celsius(self):
        return self.random.uniform(self.lowest, self.highest)

    def _celsius_at(self, millivolts):
        curve = self.curve
        low, high = map(curve.millivolts, (curve.inverse_low_celsius, curve.high_celsius))
        return curve.celsius(min(max(millivolts, low), high))

    def _millivolts_of_error(self):
        adc = self.adc
        if adc.model in REJECTION_DB:
            leak = 10 ** (-REJECTION_DB[adc.model] / 20)
        else:
            seconds = AVERAGING_S[adc.model]
            seconds = seconds[adc.options["bits"]] if "bits" in adc.options else seconds
            leak = 1 / (math.pi * 0.99 * self.mains_hz * seconds)
        # A chip's own temperature has steps of 1/16 °C at most, and no type passes 81 µV a degree.
        is_linearised = adc.model.startswith("mcp96") or adc.options.get("linearise")
        step_microvolts = 2 * 81 / 16 if is_linearised else adc.step_microvolts
        microvolts = NOISE_SIGMAS * self.noise_microvolts + step_microvolts / 2 + 0.1
        # lead_ohms takes the bias current as constant, but up to 80 mV of the 3.3 V is the probe's.
        microvolts += 80_000 * (self.profile.channels[0].lead_ohms or 0) / 2e6
        microvolts += 41.276 / 32 if adc.model == "max31855" else 0  # its die's steps come in too
        return self.hum_millivolts * leak + microvolts / 1000

    def _judge(self, channel):
        reading, now_s = channel.reading, self.world.now_us / 1e6
        self.tally["readings"] += 1
        what = f"{self.label}: {reading} at {now_s:.3f} s"
        course = self.courses[channel.number - 1]
        assert reading.status == "ok", f"{what}, for {course(now_s)} and {self.cold(now_s)} °C"
        asked_s = reading.ticks_ms / 1000
        # The terminals are moved between the sampler's steps, so they can be one step behind.
        lag_s = COLD_AGE_S.get(self.sensor, 0) + 0.7
        colds = self.cold.span(asked_s - lag_s, now_s)
        low, high = (self.curve.millivolts(hot) for hot in course.span(asked_s, now_s))
        error = self._millivolts_of_error()
        if self.adc.model == "max6675":  # its straight line is all that it gives
            strays = [0.041 * cold - self.curve.millivolts(cold) for cold in colds]
            found = 0.041 * reading.celsius
            low, high = low + min(strays) - 0.001, high + max(strays) + 0.001
        else:
            step = COLD_STEP_CELSIUS[self.sensor] + 0.001
            colds = colds[0] - step, colds[1] + step
            assert colds[0] <= reading.cold_celsius <= colds[1], f"{what}, for a cold {colds}"
            error += 0.07 * (colds[1] - colds[0] - step)  # mV a degree, above any type's there
            found = self.curve.millivolts(reading.celsius)
        assert low - error <= found <= high + error, f"{what}, for {course.span(asked_s, now_s)}"


def run(rig, seed, count=READINGS_A_RUN):
    return Run(rig, seed).run(count)


if __name__ == "__main__":
    sys.exit(run_all(run, HEALTHY_RIGS, int(sys.argv[1]), READINGS_A_RUN, "readings"))
