"""Writes a profile's tables as commented TOML, with the wiring at the top."""

import json
import textwrap
from collections.abc import Iterator

from seebeck_tools.profiles import Profile
from seebeck_tools.profiles.description import connections, display_connections
from seebeck_tools.profiles.outputs import display, output_names
from seebeck_tools.reference.standard import lead_colours
from seebeck_tools.reference.units import symbol
from seebeck_tools.starter.answers import Table

_WIDTH = 96
_COMMENTS = {
    "unit": "C, F or K. The alarm is in this unit too",
    "frequency_hz": "early chips repeat bytes above 85 kHz",
    "variant": "the letter in its part number",
    "bits": "18 is four times as fine, and needs a period of 2000 ms",
    "cold": "the cold junction: a sensor's name, or a fixed temperature in °C",
    "alarm_pin": "high on an alarm or a fault of this channel",
    "mains_hz": "50 or 60: the frequency of the hum to filter out",
    "every_s": "seconds between entries",
    "height": "or 32, on a 0.91-inch module",
}


def wiring_lines(profile: Profile) -> Iterator[str]:
    for name, chip in profile.chips.items():
        facts = chip.facts
        yield chip.model.upper() + (f", on {profile.buses[chip.bus].words}" if chip.bus else "")
        notes = [f"{theirs} to {ours}" for theirs, ours in connections(profile, name)]
        probes = [row for row in profile.channels if row.chip == name]
        notes += [
            "{}'s + lead to {}, and its - lead to {}".format(row.name, *facts.input_pins[row.input])
            for row in probes
        ]
        if probes and (colours := lead_colours(probes[0].type)):
            notes.append(f"Type {probes[0].type}'s leads: {colours}")
        if chip.bus:
            notes.append(f"Ground to the board's ground. {facts.other_wiring}")
        else:
            notes.append(f"Wiring: {facts.other_wiring}")
        if chip.address is not None:
            notes.append("4.7 kΩ from SDA and from SCL to 3.3 V, unless a module has them.")
        yield from _indented([*notes, facts.input_network])
    if options := profile.outputs.get("display"):
        yield f"{options['model'].upper()} display"
        notes = [f"{theirs} to {ours}" for theirs, ours in display_connections(profile)]
        yield from _indented([*notes, display.FACTS.other_wiring])
    for channel in profile.channels:
        if channel.alarm_pin is not None:
            yield "Alarm"
            pin = profile.processor.pin_name(channel.alarm_pin)
            yield f"  {pin} goes to 3.3 V on an alarm or a fault. It is no safety cut-out."


def _indented(notes: list[str]) -> Iterator[str]:
    for note in notes:
        yield from textwrap.wrap(note, _WIDTH, initial_indent="  ", subsequent_indent="    ")


def profile_text(tables: Table, profile: Profile) -> str:
    """`profile` is those tables, once checked."""
    unit = symbol(tables["settings"]["unit"])
    comments = _COMMENTS | {"alarm_high": f"{unit}: the alarm trips at or above this"}
    lines = ["# Wiring. `seebeck boards` with this file's path checks it, and tells more."]
    lines += [f"# {line}" for line in wiring_lines(profile)]

    def add(heading: str, table: Table) -> None:
        lines.extend(["", heading] if heading else [""])
        for key, value in table.items():
            if not isinstance(value, dict | list):
                comment = f"  # {comments[key]}" if key in comments else ""
                lines.append(f"{key} = {_value(key, value)}{comment}")

    add("", tables)
    add("[settings]", tables["settings"])
    for group in ("buses", "chips"):
        for name, table in tables[group].items():
            add(f"[{group}.{name}]", table)
    for table in tables["channels"]:
        add("[[channels]]", table)
    for name in output_names():
        if name in tables:
            add(f"[{name}]", tables[name])
    return "\n".join(lines) + "\n"


def _value(key: str, value: object) -> str:
    if key == "address":
        return f"0x{value:02X}"
    # These words and numbers are the same in TOML.
    return json.dumps(value, ensure_ascii=False).removesuffix(".0")
