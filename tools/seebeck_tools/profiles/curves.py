"""Reads a channel's type, which may be the path of a curve file."""

from collections.abc import Iterator
from pathlib import Path

from seebeck_tools.errors import UserError
from seebeck_tools.profiles.error_budget import ROOM_CELSIUS
from seebeck_tools.profiles.profile import Profile
from seebeck_tools.profiles.section import Section
from seebeck_tools.reference import Curve, units
from seebeck_tools.reference.naming import thermocouple_named


def curve_in(section: Section) -> Curve:
    """A relative path starts from the profile's own folder."""
    given = str(section.get("type")).strip()
    try:
        return thermocouple_named(given, Path(section.file).parent)
    except UserError as error:
        raise section.error("type", str(error)) from error


def cold_warnings(profile: Profile, file: str) -> Iterator[str]:
    """Of curves that stop short of a room's temperature. Their sensor may well be in ice."""
    for number, channel in enumerate(profile.channels, 1):
        low, high = profile.curve(channel.type).cold_span
        if high < ROOM_CELSIUS and profile.cold_sensor(channel):
            reach = units.span_words(low, high, profile.settings["unit"])
            yield Section(file, f"channels[{number}]", {}).remark(
                "cold",
                f"type {channel.type} takes a cold junction only from {reach}, and reads "
                "cold_junction with any other. For an ice bath, write `cold = 0`.",
            )
