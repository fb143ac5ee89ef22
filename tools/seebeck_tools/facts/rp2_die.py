"""The die sensor of an RP2040 or RP2350."""

from seebeck_tools.facts.base import Facts

FACTS = Facts(
    bus=None,
    processors=("rp2040", "rp2350"),
    other_wiring="None. It is a poor cold junction, and every reading says so.",
    cold_error_celsius=10.0,  # an estimate: none is specified
    unseen={"timeout": "a fault of its own, short of an implausible temperature"},
)
