"""A profile's `[log]`."""

from typing import Any

from seebeck_tools.profiles.section import Section
from seebeck_tools.profiles.wiring import Wiring

USUAL_EVERY_S, LONGEST_EVERY_S = 10, 3600


def options_in(section: Section, wiring: Wiring) -> dict[str, Any]:
    section.allow("every_s")
    return {"every_s": section.integer("every_s", 1, LONGEST_EVERY_S, USUAL_EVERY_S)}
