"""Works out what is wrong with a board's wiring, and says where to look."""

import statistics
import time
from collections.abc import Iterator
from itertools import pairwise

from seebeck_tools.attached.link import Link
from seebeck_tools.attached.resolution import code_of, is_coarse
from seebeck_tools.profiles.description import connections, range_celsius
from seebeck_tools.reference import units
from seebeck_tools.reference.standard import lead_colours

Finding = tuple[bool, str]  # whether all is well, and the words
_NOISE_READINGS = 10
_NOISY_CELSIUS = 0.5
_WARMED_CELSIUS = 1.5


class Diagnosis:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._unit = link.unit
        self._profile = link.profile()
        link.fields("READ?")
        self.statuses = link.fields("FETC:STAT?")
        self.names = link.fields("ROUT:CHAN:LAB?")
        self._colds = link.celsius("TEMP:RJUN?")
        self._cold_modes = link.fields("TEMP:TRAN:TC:RJUN:TYPE?")
        self._types = link.fields("TEMP:TRAN:TC:TYPE?")

    def chips(self) -> Iterator[Finding]:
        channels = list(enumerate(self._profile.channels))
        for name, chip in self._profile.chips.items():
            title = f"{name} ({chip.model.upper()})"
            statuses = [self.statuses[at] for at, row in channels if row.chip == name]
            colds = [
                self._colds[at]
                for at, row in channels
                if row.cold == name and self._cold_modes[at] == "INT"
            ]
            if not statuses and not colds:
                yield True, f"{title} is not in use, so it was not tried."
            elif "no_device" in statuses:
                yield False, f"{title} does not answer. {self._wiring(name)}"
            elif "timeout" in statuses:
                yield False, f"{title} answers, but its conversions never end. {self._wiring(name)}"
            elif None in colds:
                yield False, f"{title} gives no plausible temperature. {self._wiring(name)}"
            else:
                yield True, f"{title} answers."

    def probe(self, channel: int) -> Finding:
        row, status = self._profile.channels[channel - 1], self.statuses[channel - 1]
        chip, letter = self._profile.chips[row.chip], self._types[channel - 1]
        pins = self._pins(channel)
        advice = {
            "open": f"Look for a broken wire or a loose terminal at {pins}.",
            "short": f"Something joins {pins} to ground or the supply. Use an insulated tip.",
            "over_range": f"The voltage at {pins} is too high for type {letter}. Check the type.",
            "under_range": f"The voltage at {pins} is too low for type {letter}. The leads may be "
            f"reversed{self._colours(channel)}, or the probe colder than this chip and type can "
            "read.",
            "cold_junction": f"Check {self._profile.cold_sensor(row)}, the cold junction.",
            "ok": f"It reads {self._latest(channel)}.",
        }.get(status, f"See {row.chip} above.")
        curve, cold = self._profile.curve(letter), self._colds[channel - 1]
        if status == "cold_junction" and cold is not None:
            advice = (
                f"Its cold junction is at {units.temperature_words(cold, self._unit)}, and type "
                f"{letter} takes one only from {units.span_words(*curve.cold_span, self._unit)}."
            )
        low, high = range_celsius(chip, curve)
        stops_sooner = {
            "over_range": high < curve.high_celsius,
            "under_range": low > curve.inverse_low_celsius,
            "ok": (low, high) != (curve.inverse_low_celsius, curve.high_celsius),
        }
        if stops_sooner.get(status):
            reach = units.span_words(low, high, self._unit)
            limits = f"The {chip.model.upper()} reads type {letter} only from {reach}."
            if status == "over_range":
                advice = f"If the probe is not that hot, check the type of wire at {pins}."
            advice = f"{advice} {limits}" if status == "ok" else f"{limits} {advice}"
        if status == "no_device" and "under_range" in chip.facts.unseen:
            advice += (
                f" A probe below {units.temperature_words(low, self._unit)}, or a hot one with "
                f"reversed leads{self._colours(channel)}, does this too."
            )
        if status == "ok" and "open" in chip.facts.unseen:
            advice += " This chip cannot see a broken probe."
        if warnings := self._link.fields("FETC:WARN?", [channel])[0]:
            advice += f" Warnings: {warnings}."
        return status == "ok", f"{self.names[channel - 1]} is {status}. {advice}"

    def noise(self, channels: list[int]) -> Iterator[Finding]:
        """From the voltages, which no filter touches, and from one reading to the next."""
        rounds = [
            (self._link.celsius("READ?", channels), self._link.numbers("FETC:VOLT?", channels))
            for _ in range(_NOISE_READINGS)
        ]
        for at, channel in enumerate(channels):
            name, curve = self.names[channel - 1], self._profile.curve(self._types[channel - 1])
            values = [c for celsius, _ in rounds if (c := celsius[at]) is not None]
            if len(values) < _NOISE_READINGS:
                yield False, f"{name} comes and goes. Look for a loose {self._pins(channel)}."
                continue
            slope = curve.seebeck_microvolts_per_celsius(curve.within(values[0]))
            values = [
                1e6 * v / slope for _, volts in rounds if (v := volts[at]) is not None
            ] or values
            steps = [after - before for before, after in pairwise(values)]
            noise = statistics.stdev(steps) / 2**0.5  # so a steady drift does not count
            is_quiet = noise < _NOISY_CELSIUS
            if not is_quiet and (min(steps) > 0 or max(steps) < 0):
                yield True, f"{name} is warming or cooling too fast to measure its noise."
                continue
            advice = (
                " Twist the leads, keep them from mains wiring, and check the mains frequency"
                " (mains_hz in the profile, or SYST:LFR)."
            )
            size = units.difference_words(noise, self._unit, 3)
            yield is_quiet, f"{name} has {size} of noise (rms).{advice * (not is_quiet)}"
        volts = {channel: [row[at] for _, row in rounds] for at, channel in enumerate(channels)}
        yield from self._coarse_twins(volts)

    def _coarse_twins(self, volts: dict[int, list[float | None]]) -> Iterator[Finding]:
        for name, chip in self._profile.chips.items():
            channels = [n for n in volts if self._profile.channels[n - 1].chip == name]
            if not channels or not chip.facts.coarse_twin:
                continue
            codes = {n: self._codes(n, volts[n], chip.step_microvolts) for n in channels}
            twin = f"an {chip.facts.coarse_twin} sold as an {chip.model.upper()}"
            evidence = "the low four bits of its results are always 0"
            verdict = is_coarse(codes)
            if verdict:
                step = units.difference_words(3, self._unit, 0)
                effect = f"Its steps are 16 times as coarse, {step} of type K. Replace it."
                yield False, f"{name} is {twin}: {evidence}. {effect}"
            elif verdict is None:
                advice = "To tell, run this again while a probe warms or cools."
                yield True, f"{name} may be {twin}: so far, {evidence}. {advice}"

    def _codes(self, channel: int, volts: list[float | None], step_microvolts: float) -> set[int]:
        (gain,) = self._link.numbers("CAL:VOLT:GAIN?", [channel])
        (offset,) = self._link.numbers("CAL:VOLT:OFFS?", [channel])
        return {code_of(v, gain or 1, offset or 0, step_microvolts) for v in volts if v is not None}

    def polarity(self, channel: int, before_celsius: float, patience_s: float) -> Finding:
        """Call it while the probe is being warmed."""
        name, deadline_s = self.names[channel - 1], time.monotonic() + patience_s
        while time.monotonic() < deadline_s:
            (celsius,) = self._link.celsius("READ?", [channel])
            if celsius is not None and celsius > before_celsius + _WARMED_CELSIUS:
                return True, f"{name} rises when it is warmed."
            if celsius is not None and celsius < before_celsius - _WARMED_CELSIUS:
                swap = f"Swap them at {self._pins(channel)}{self._colours(channel)}."
                return False, f"{name} falls when it is warmed: its leads are reversed. {swap}"
        return False, (
            f"{name} did not move. Check that you hold the probe on {self._pins(channel)}, "
            "and that its leads do not touch on the way."
        )

    def _latest(self, channel: int) -> str:
        (celsius,) = self._link.celsius("FETC?", [channel])
        return "nothing now" if celsius is None else units.temperature_words(celsius, self._unit, 2)

    def _colours(self, channel: int) -> str:
        colours = lead_colours(self._types[channel - 1])
        return f" ({colours})" if colours else ""

    def _pins(self, channel: int) -> str:
        row = self._profile.channels[channel - 1]
        plus, minus = self._profile.chips[row.chip].facts.input_pins[row.input]
        return f"{row.chip}'s {plus} and {minus}"

    def _wiring(self, name: str) -> str:
        chip = self._profile.chips[name]
        checks = [f"{theirs} to {ours}" for theirs, ours in connections(self._profile, name)]
        if chip.address is not None:
            checks += [f"the address 0x{chip.address:02X}", "the pull-ups"]
        others = units.reworded(chip.facts.other_wiring, self._unit)
        return f"Check {', '.join([*checks, 'its supply'])}. {others}"
