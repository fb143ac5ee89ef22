"""Microchip MCP9601 (data sheet DS20005426H)."""

from dataclasses import replace

from seebeck_tools.facts import mcp9600
from seebeck_tools.facts.base import FLAGGED_OPEN

FACTS = replace(
    mcp9600.FACTS,
    input_network=mcp9600.FACTS.input_network
    + " To find open and shorted probes, VSENSE needs the data sheet's network: "
    "2 MΩ, 2.49 MΩ, 487 kΩ and 100 nF.",
    unseen=FLAGGED_OPEN | {"revision": "a broken probe, at times, on revision 0x10"},
)
