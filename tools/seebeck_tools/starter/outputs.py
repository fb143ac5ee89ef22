"""Asks about the parts that let a board stand alone: its log, a display and the network."""

import re
from functools import partial

from seebeck_tools.errors import UserError
from seebeck_tools.profiles.outputs import display, log, network
from seebeck_tools.profiles.processors import Processor
from seebeck_tools.starter import answers
from seebeck_tools.starter.answers import Table
from seebeck_tools.starter.pins import Pins
from seebeck_tools.starter.questions import Questions


def ask_for_outputs(questions: Questions, processor: Processor, pins: Pins, buses: Table) -> Table:
    """The tables of those that are wanted. A display's bus is added to `buses`."""
    tables = {
        "log": _log(questions),
        "display": _display(questions, pins, buses),
        "network": _network(questions, processor),
    }
    return {name: table for name, table in tables.items() if table}


def _log(questions: Questions) -> Table:
    def parse(answer: str) -> Table:
        if answer.lower() in answers.NONE:
            return {}
        if answer.lower() in answers.YES:
            return {"every_s": log.USUAL_EVERY_S}
        seconds = re.fullmatch(r"([0-9]{1,4}) ?s?", answer)
        if not seconds or not 1 <= int(seconds[1]) <= log.LONGEST_EVERY_S:
            raise UserError(
                f"{answer!r} will not do. Give yes, no, or from 1 to {log.LONGEST_EVERY_S} seconds."
            )
        return {"every_s": int(seconds[1])}

    advice = "The board can record by itself, with no computer, for `seebeck download` to fetch."
    question = "Keep a log: yes, no, or the seconds between entries"
    return questions.ask_extra("log", question, parse, "no", advice)


def _display(questions: Questions, pins: Pins, buses: Table) -> Table:
    def parse(answer: str) -> str | None:
        is_unwanted = answer.lower() in answers.NONE
        return None if is_unwanted else answers.one_of([*display.HEIGHTS, "none"], answer)

    advice = "Most 0.96-inch OLED displays have an SSD1306, and most 1.3-inch ones an SH1106."
    question = f"Display: {', '.join(display.HEIGHTS)} or none"
    model = questions.ask_extra("display", question, parse, "none", advice)
    if not model:
        return {}
    # On a bus of its own, a display that fails cannot stop the readings.
    bus = "i2c1" if "i2c0" in buses else "i2c0"
    buses[bus] = pins.ask("display", "i2c", display.FACTS.bus_pins, "display_")
    return {"model": model, "bus": bus, "height": 64}


def _network(questions: Questions, processor: Processor) -> Table:
    if not processor.has_radio and not questions.is_given("network"):
        return {}
    advice = "On Wi-Fi, the board serves a live page and can send alerts to a phone."
    question = "Use Wi-Fi: yes, no, or a name for the board, such as kiln"
    return questions.ask_extra("network", question, partial(_network_in, processor), "no", advice)


def _network_in(processor: Processor, answer: str) -> Table:
    name = answer.lower().removesuffix(".local")
    if name in answers.NONE:
        return {}
    if not processor.has_radio:
        raise UserError("This needs a board with a radio. Give --board pico_w, or another.")
    if name in answers.YES:
        return {"name": network.USUAL_NAME}
    if objection := network.objection_to_name(name):
        raise UserError(objection)
    return {"name": name}
