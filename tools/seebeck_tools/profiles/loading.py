"""Finds a profile, reads its settings and channels, and checks them against the firmware."""

import os
import re
import sys
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from seebeck import Probe
from seebeck.instrument.conflicts import shortest_period_ms
from seebeck.instrument.kinds import NAME_BYTES, is_name
from seebeck.instrument.settings import BoardSettings, ChannelSettings, ConnectionSettings
from seebeck.probe import MOST_LEAD_OHMS
from seebeck_tools import paths
from seebeck_tools.errors import UserError, suggest
from seebeck_tools.files.textfile import read_text
from seebeck_tools.generator.running import firmware_thermocouple
from seebeck_tools.profiles.curves import cold_warnings, curve_in
from seebeck_tools.profiles.declared import (
    FORMATS,
    LONGEST_PERIOD_MS,
    SHORTEST_PERIOD_MS,
    given_in,
    offered,
)
from seebeck_tools.profiles.outputs import output_names, outputs_in
from seebeck_tools.profiles.processors import processor_named
from seebeck_tools.profiles.profile import FORMAT, ChannelEntry, Profile
from seebeck_tools.profiles.section import Section
from seebeck_tools.profiles.wiring import Wiring
from seebeck_tools.reference import Curve

MOST_CHANNELS = 16
_MOST_CHARACTERS = 65_536
_OF_THE_BOARD = offered(ConnectionSettings, BoardSettings)
_OF_A_CHANNEL = offered(ChannelSettings)


def shipped_names() -> list[str]:
    return sorted(path.stem for path in paths.BOARDS.glob("*.toml"))


def load_profile(name_or_path: str | Path) -> Profile:
    """A shipped profile by its name, or the user's own by its path. Prints its warnings."""
    name, path = str(name_or_path), Path(name_or_path)
    if name.lower() in shipped_names():
        path = paths.BOARDS / f"{name.lower()}.toml"
    elif not path.suffix and not path.is_file():
        if os.path.isfile(f"{name}.toml"):  # a shipped profile of a like name is the wrong hint
            raise UserError(f"There is no board {name!r}. For your own profile, write {name}.toml.")
        raise UserError(
            f"There is no board {name!r}. {suggest(name, shipped_names())} "
            "Or give the path of a .toml profile."
        )
    text = read_text(path, _MOST_CHARACTERS).replace("\u00a0", " ")  # as pasted from a web page
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise UserError(
            f"{path}: this is not valid TOML: {error}. Mend that line; text needs straight quotes."
        ) from error
    profile = parse_profile(table, str(path))
    for warning in profile.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return profile


def parse_profile(table: dict[str, Any], file: str = "profile") -> Profile:
    top = Section(file, "", table)
    if top.integer("format", 1, 999, FORMAT) > FORMAT:
        raise top.error("format", f"this release reads format {FORMAT}. Upgrade Seebeck.")
    top.allow(
        "format",
        "description",
        "processor",
        "settings",
        "buses",
        "chips",
        "channels",
        *output_names(),
    )
    board = str(top.get("processor"))
    try:
        processor = processor_named(board)
    except UserError as error:
        raise top.error("processor", str(error)) from error
    settings = top.section("settings")
    settings.allow("period_ms", *_OF_THE_BOARD)
    unit = str(given_in(settings, {"unit": _OF_THE_BOARD["unit"]}, "").get("unit", "C"))
    defaults = {setting.name: setting.default for setting in _OF_THE_BOARD.values()}
    period_ms = settings.integer("period_ms", SHORTEST_PERIOD_MS, LONGEST_PERIOD_MS, 1000)
    wiring = Wiring(top, processor)
    rows = top.get("channels", None)
    if not isinstance(rows, list) or not 1 <= len(rows) <= MOST_CHANNELS:
        raise top.error("channels", f"write from 1 to {MOST_CHANNELS} [[channels]] tables.")
    channels: list[ChannelEntry] = []
    curves: list[Curve] = []
    for number, row in enumerate(rows, 1):
        section = Section(file, f"channels[{number}]", row)
        channel, curve = _channel(section, wiring, period_ms, unit, channels)
        channels.append(channel)
        curves.append(curve)
    outputs = outputs_in(top, wiring)
    profile = Profile(
        name=re.sub(r"[^A-Za-z0-9._-]", "_", Path(file).stem)[:40],  # it goes into *IDN?
        description=top.text("description", ""),
        processor=processor,
        settings=defaults | _board_settings(settings, unit),
        buses=wiring.routed_buses(),
        chips=wiring.chips,
        channels=tuple(channels),
        outputs=outputs,
        curves={curve.name: curve for curve in curves if curve.is_from_a_file},
    )
    check_against_firmware(profile, file)
    return replace(profile, warnings=(*wiring.warnings, *cold_warnings(profile, file)))


def _board_settings(section: Section, unit: str) -> dict[str, object]:
    """The key `stream` gives either of two settings."""
    if section.choice("stream", (*FORMATS, "off"), FORMATS[0]) != "off":
        return given_in(section, _OF_THE_BOARD, unit)
    others = {key: setting for key, setting in _OF_THE_BOARD.items() if key != "stream"}
    return given_in(section, others, unit) | {ConnectionSettings.starts_streaming.name: False}


def check_against_firmware(profile: Profile, file: str) -> None:
    """Builds the probes as a board would, so that the drivers' own limits do the refusing."""
    top = Section(file, "", {})
    drivers = {name: chip.unwired_driver() for name, chip in profile.chips.items()}
    probes = []
    for number, channel in enumerate(profile.channels, 1):
        cold = drivers[channel.cold] if isinstance(channel.cold, str) else channel.cold
        key = f"channels[{number}].cold"
        letter = firmware_thermocouple(profile.curve(channel.type)).type
        try:
            probe = Probe(
                drivers[channel.chip], letter, channel.input, cold, channel.lead_ohms or 0
            )
        except ValueError as error:
            options = profile.chips[channel.chip].options
            if str(error).startswith("lead_ohms "):
                key = f"channels[{number}].lead_ohms"
            elif str(error).startswith("type "):
                blamed = [f"chips.{channel.chip}.{name}" for name in options if name in str(error)]
                key = blamed[0] if blamed else f"channels[{number}].type"
            raise top.error(key, f"{error}.") from error
        probes.append(probe)
    for number, (channel, probe) in enumerate(zip(profile.channels, probes, strict=True), 1):
        shortest_ms = shortest_period_ms(probe, probes)
        if channel.period_ms < shortest_ms:
            raise top.error(
                f"channels[{number}].period_ms",
                f"its chips cannot keep up with {channel.period_ms}. Use {shortest_ms} or more.",
            )


def _channel(
    section: Section, wiring: Wiring, period_ms: int, unit: str, earlier: list[ChannelEntry]
) -> tuple[ChannelEntry, Curve]:
    section.allow(
        "name",
        "type",
        "chip",
        "input",
        "cold",
        "period_ms",
        "alarm_pin",
        "alarm_level",
        "lead_ohms",
        *_OF_A_CHANNEL,
    )
    name = section.text("name", f"T{len(earlier) + 1}")
    if not is_name(name):
        raise section.error("name", f"use 1 to {NAME_BYTES} bytes of printable text.")
    with_inputs = [key for key, chip in wiring.chips.items() if chip.facts.input_pins]
    chip = section.choice("chip", with_inputs)
    input_number = section.integer("input", 0, len(wiring.chips[chip].facts.input_pins) - 1, 0)
    for number, other in enumerate(earlier, 1):
        if (other.chip, other.input) == (chip, input_number):
            raise section.error("input", f"channel {number} has that input. Use another.")
        if other.name == name:
            raise section.error("name", f"channel {number} has that name. Use another.")
    cold = section.get("cold", None)
    if cold is not None and type(cold) not in (int, float):
        cold = section.choice("cold", list(wiring.chips))
    has_alarm_pin = section.get("alarm_pin", None) is not None
    curve = curve_in(section)
    channel = ChannelEntry(
        name=name,
        type=curve.name,
        chip=chip,
        input=input_number,
        cold=cold,
        period_ms=section.integer("period_ms", SHORTEST_PERIOD_MS, LONGEST_PERIOD_MS, period_ms),
        alarm_pin=wiring.pin(section, "alarm_pin") if has_alarm_pin else None,
        alarm_level=section.choice("alarm_level", (1, 0), 1),
        lead_ohms=section.number("lead_ohms", 0, MOST_LEAD_OHMS),
        settings=given_in(section, _OF_A_CHANNEL, unit) or None,
    )
    return channel, curve
