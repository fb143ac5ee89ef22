"""Microchip MCP3421 (data sheet DS22003E)."""

from dataclasses import replace

from seebeck_tools.facts import mcp3424

FACTS = replace(
    mcp3424.FACTS,
    input_pins=(("VIN+", "VIN-"),),
    other_wiring="VDD to 3.3 V. The part number sets the address: A0 is 0x68.",
    offset_microvolts=40.0,
)
