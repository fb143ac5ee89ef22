"""Microchip MCP3421 (data sheet DS22003E): an MCP3424 with one input."""

from seebeck.chips.mcp3424 import MCP3424


class MCP3421(MCP3424):
    inputs = 1
