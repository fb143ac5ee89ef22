"""Microchip MCP9601: an MCP9600 that finds open and shorted probes. Its ID tells the driver."""

from seebeck.chips.mcp9600 import MCP9600


class MCP9601(MCP9600):
    pass
