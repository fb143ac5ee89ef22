"""Every command with its words, from the firmware's table and its declarations of settings."""

import ast
import inspect
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from seebeck.instrument import kinds, settings
from seebeck.instrument.commands.people import OF_OUTPUTS
from seebeck.instrument.commands.table import ARTISAN, TOPICS
from seebeck.instrument.meter import table as meter
from seebeck.instrument.meter.accepted import Accepted
from seebeck.instrument.network.commands import NetworkCommands
from seebeck.instrument.network.protection import Lock
from seebeck.instrument.outputs.log.commands import Commands as LogCommands
from seebeck.instrument.quantities import DIFFERENCE, SECONDS, TEMPERATURE, VOLTS
from seebeck.instrument.setting import DECLARED

METER, ROASTING = "Bench meter", "Artisan"
_WORDS = {TEMPERATURE: "temperature", DIFFERENCE: "degrees", SECONDS: "seconds", VOLTS: "volts"}


@dataclass(frozen=True)
class Entry:
    topic: str
    form: str  # the header, and the parameters if there are any
    purpose: str
    example: str


def entries() -> list[Entry]:
    described = _texts_under_declarations()
    found = []
    for topic, rows in (*TOPICS, (ROASTING, ARTISAN)):
        for form, function in rows:
            found.append(_entry(topic, form, getattr(function, "value_of", function).__doc__))
        for setting in DECLARED:
            text = described.get((setting.group.__name__, setting.name))
            has_a_row = any(form.startswith(setting.header + "[?]") for form in _table_forms())
            if setting.topic == topic and not has_a_row:
                found.append(_entry(topic, f"{setting.header}[?] {_takes(setting.kind)}", text))
    of_meter = [row for row in meter.OWN if not isinstance(row[1], Accepted)]
    return found + [_entry(METER, form, function.__doc__) for form, function in of_meter]


def stand_in_entries() -> list[Entry]:
    """The commands that mean something else on a bench meter's connection."""
    return [_entry(METER, form, each.__doc__) for form, each in meter.CONFIGURING + meter.READING]


def accepted_headers() -> list[str]:
    """With the only values that each takes, if it refuses others."""
    return [
        f"{form.split()[0]} {'|'.join(each.only)}".strip()
        for form, each in meter.OWN
        if isinstance(each, Accepted)
    ]


def help_file() -> str:
    """What the board's `help` reads."""
    listed = entries() + _output_entries()
    return "".join(f"{e.topic}\t{e.form}\t{e.purpose}\t{e.example}\n" for e in listed)


def _output_entries() -> list[Entry]:
    unused: Any = None  # their rows are read, and never run
    rows = LogCommands(unused).rows() + NetworkCommands(unused).rows() + Lock(unused).rows()
    return [_entry(OF_OUTPUTS, form, function.__doc__) for form, function in rows]


def _table_forms() -> list[str]:
    return [form for _, rows in TOPICS for form, _ in rows]


def _entry(topic: str, form: str, text: str | None) -> Entry:
    purpose, _, example = " ".join((text or "").split()).partition(" Example: ")
    if not example:
        raise LookupError(f"{form} needs a docstring: its purpose, then `Example: ...`")
    shortest = re.sub(r"\[.*?\]|[a-z]", "", form.split()[0])
    return Entry(topic, form, purpose, example.replace("<header>", shortest))


def _texts_under_declarations() -> dict[tuple[str, str], str]:
    """By class and name. Python itself keeps no docstring of an attribute."""
    return {
        (group.name, ast.unparse(declaration.targets[0])): str(text.value.value)
        for group in ast.parse(inspect.getsource(settings)).body
        if isinstance(group, ast.ClassDef)
        for declaration, text in pairwise(group.body)
        if isinstance(declaration, ast.Assign)
        and isinstance(text, ast.Expr)
        and isinstance(text.value, ast.Constant)
    }


def _takes(kind: object) -> str:
    match kind:
        case kinds.Types():
            return "|".join((*kind.keywords, "curve"))
        case kinds.Choice():
            return "|".join(kind.keywords)
        case kinds.Among():
            return "|".join(map(str, kind.allowed))
        case kinds.Number() if kind.quantity in _WORDS:
            return _WORDS[kind.quantity]
        case kinds.Number():
            return f"{kind.plain(kind.low, '')} to {kind.plain(kind.high, '')}"
        case kinds.OrOff():
            return f"{_takes(kind.number)}|OFF"
        case kinds.Switch():
            return "ON|OFF"
    return "text"
