"""Asks what is on the desk, and makes a profile's tables of the answers."""

import contextlib
import math
import os
import re
from functools import partial
from pathlib import Path

from seebeck import Probe
from seebeck.instrument.conflicts import shortest_period_ms
from seebeck_tools.errors import UserError
from seebeck_tools.facts import chip_names, facts_of
from seebeck_tools.profiles.description import range_celsius
from seebeck_tools.profiles.error_budget import ROOM_CELSIUS
from seebeck_tools.profiles.processors import BOARDS, PROCESSORS, processor_named
from seebeck_tools.profiles.profile import FORMAT, ChipEntry
from seebeck_tools.profiles.routing import STRETCH_US
from seebeck_tools.reference import TYPES, Curve
from seebeck_tools.reference.naming import thermocouple_named
from seebeck_tools.reference.units import symbol
from seebeck_tools.starter import answers
from seebeck_tools.starter.answers import Table
from seebeck_tools.starter.outputs import ask_for_outputs
from seebeck_tools.starter.pins import Pins
from seebeck_tools.starter.questions import Questions

CONVERTER, SENSOR = "converter", "terminals"
_STRETCHING_HZ = 50_000


class Interview:
    def __init__(self, questions: Questions, folder: Path = Path()) -> None:
        """`folder` is where the profile will be."""
        self._folder = folder
        self._questions, self._ask = questions, questions.ask
        self._buses: Table = {}
        self._chips: Table = {}
        boards = f"Boards: {', '.join(BOARDS | PROCESSORS)}."
        self._processor = self._ask("board", "Board", processor_named, "pico", boards)
        self._pins = Pins(questions, self._processor)

    def tables(self) -> Table:
        models = [name for name in chip_names() if facts_of(name).input_pins]
        choose = partial(answers.one_of, models)
        model = self._ask("chip", "Chip", choose, advice=f"Chips: {', '.join(models)}.")
        self._wire(CONVERTER, model, "address")
        written, curve, chip = self._type(model)
        letter = curve.name
        count = self._probe_count(len(chip.facts.input_pins))
        if "bits" in chip.options and _period_ms(chip, letter, count) > 1000:
            # Artisan asks every second, and would get each value twice.
            chip.options["bits"] = self._chips[CONVERTER]["bits"] = 16
        cold = self._cold_junction(chip, curve)
        unit = self._ask("unit", "Unit: C, F or K", answers.unit, "C")
        shared = {"type": written, "chip": CONVERTER} | cold | self._alarm(chip, curve, unit)
        channels = [
            {"name": f"T{at + 1}"} | shared | ({"input": at} if count > 1 else {})
            for at in range(count)
        ]
        channels[0] |= self._alarm_pin("alarm_high" in shared, count)
        mains = self._mains(model)
        outputs = ask_for_outputs(self._questions, self._processor, self._pins, self._buses)
        self._questions.refuse_unused("This profile has no use for")
        board = self._processor.board or self._processor.name
        return {
            "format": FORMAT,
            "description": f"{board}, {model.upper()}, type {written}",
            "processor": board,
            "settings": {"period_ms": _period_ms(chip, letter, count), "unit": unit} | mains,
            "buses": self._buses,
            "chips": self._chips,
            "channels": channels,
        } | outputs

    def _wire(self, name: str, model: str, address_key: str) -> None:
        facts, title = facts_of(model), model.upper()
        chip: Table = {"model": model}
        self._chips[name] = chip
        if not facts.bus:
            return
        chip["bus"] = f"{facts.bus}0"
        bus = self._buses.setdefault(chip["bus"], {})
        unwired = {role: label for role, label in facts.bus_pins.items() if role not in bus}
        for role, pin in self._pins.ask(title, facts.bus, unwired).items():
            (chip if role == "cs" else bus)[role] = pin
        if model in STRETCH_US:
            bus["frequency_hz"] = _STRETCHING_HZ
        if facts.addresses:
            taken = [other.get("address") for other in self._chips.values()]
            free = [address for address in facts.addresses if address not in taken]
            question, parse = f"The {title}'s I2C address", partial(answers.address, free)
            chip["address"] = self._ask(address_key, question, parse, f"0x{free[0]:02X}")

    def _type(self, model: str) -> tuple[str, Curve, ChipEntry]:
        """As the profile is to give it, then its curve, and the chip for it."""
        options = {key: among[0] for key, among in facts_of(model).options.items()}
        if "variant" in options:
            options["variant"] = "K"  # whichever it is, the chip takes the same types
        chip = ChipEntry(model, None, None, None, options)
        letters = [letter for letter in TYPES if not chip.objection_to(letter)]
        question = f"Thermocouple type: {' '.join(letters)}"
        takes_any = not chip.objection_to("M")

        def parse(answer: str) -> tuple[str, Curve]:
            answer = re.sub(r"(?i)^type\s+(?=\w+$)", "", answer)
            curve = thermocouple_named(answer if takes_any else answers.one_of(letters, answer))
            if objection := chip.objection_to(curve):
                raise UserError(f"{objection[0].upper()}{objection[1:]}.")
            return self._path_to(answer) if curve.is_from_a_file else curve.name, curve

        written, curve = self._ask("type", question + ", or a curve" * takes_any, parse, "K")
        if "variant" in options:
            # A wrong guess would give a believable temperature, so only type K has a default.
            variants = [each for each in chip.facts.options["variant"] if each]
            options["variant"] = self._chips[CONVERTER]["variant"] = self._ask(
                "variant",
                f"The chip's letter: {' '.join(variants)}",
                partial(answers.one_of, variants),
                "K" if curve.name == "K" else None,
                f"It is the letter in the chip's part number, such as K in {model.upper()}K.",
            )
        return written, curve, chip

    def _path_to(self, file: str) -> str:
        """From the profile's folder, so that the two can be moved together."""
        path = Path(file).expanduser().resolve()
        with contextlib.suppress(ValueError):  # on Windows, it may be on another drive
            path = Path(os.path.relpath(path, self._folder.resolve()))
        return path.as_posix() if path.suffix or path.parts[1:] else f"./{path}"  # or it is a name

    def _probe_count(self, inputs: int) -> int:
        if inputs == 1 and not self._questions.is_given("probes"):
            return 1
        choose = partial(answers.one_of, [str(count + 1) for count in range(inputs)])
        return int(self._ask("probes", f"Probes, up to {inputs}", choose, 1))

    def _cold_junction(self, chip: ChipEntry, curve: Curve) -> Table:
        driver = chip.unwired_driver()
        needs_ice = curve.cold_span[1] < ROOM_CELSIUS
        is_wanted = needs_ice or not driver.cold_ms or self._questions.is_given("cold")
        if driver.hides_cold or not is_wanted:
            return {}
        sensors = [
            name
            for name in chip_names()
            if not (facts := facts_of(name)).input_pins
            and (facts.bus or self._processor.name in facts.processors)
        ]

        def parse(answer: str) -> str | float:
            if re.match(r"[-+−\d]", answer):
                why = "A cold junction may be from"
                return answers.temperature(answer, "C", curve.cold_span, why)
            choice = answers.one_of([*sensors, "ice"], answer)
            return 0.0 if choice == "ice" else choice

        advice = (
            f"The {chip.model.upper()} needs a sensor at the probe's terminals, its cold junction."
            f"\nSensors: {', '.join(sensors)}. Or ice, or a fixed temperature in °C."
        )
        usual = "mcp9800" if chip.model == "mcp3424" else "tmp117"  # a TC4 shield has that pair
        cold = self._ask("cold", "Cold junction", parse, "ice" if needs_ice else usual, advice)
        if isinstance(cold, float):
            return {"cold": cold}
        self._wire(SENSOR, cold, "cold_address")
        return {"cold": SENSOR}

    def _alarm(self, chip: ChipEntry, curve: Curve, unit: str) -> Table:
        def parse(answer: str) -> Table:
            if answer.lower() in answers.NONE:
                return {}
            reach = range_celsius(chip, curve)
            why = f"The {chip.model.upper()} reads type {curve.name} from"
            return {"alarm_high": answers.temperature(answer, unit, reach, why)}

        return self._ask("alarm", f"Alarm at or above, in {symbol(unit)}", parse, "none")

    def _alarm_pin(self, has_alarm: bool, probes: int) -> Table:
        def parse(answer: str) -> Table:
            if answer.lower() in answers.NONE:
                return {}
            pin = self._pins.claim("alarm_pin", "the alarm", answer)
            return {"alarm_pin": self._processor.pin_name(pin)}

        if not has_alarm and not self._questions.is_given("alarm_pin"):
            return {}
        whose = " of the first probe" if probes > 1 else ""
        question = f"Pin to go high on an alarm or a fault{whose}"
        return self._ask("alarm_pin", question, parse, "none")

    def _mains(self, model: str) -> Table:
        """The other chips filter out both frequencies, or neither."""
        if model != "max31856":
            return {}
        advice = "Mains is 60 Hz in North America, and 50 Hz in Europe and most other places."
        question = "Mains frequency: 50 or 60"
        return {"mains_hz": self._questions.ask_extra("mains", question, answers.hertz, 60, advice)}


def _period_ms(chip: ChipEntry, letter: str, count: int) -> int:
    """The fewest whole seconds in which the chip serves every probe. Sensors need under one."""
    driver = chip.unwired_driver()
    cold = None if driver.cold_ms or driver.hides_cold else 0
    probes = [Probe(driver, letter, at, cold) for at in range(count)]
    return 1000 * math.ceil(shortest_period_ms(probes[0], probes) / 1000)
