"""Microchip MCP3421 (data sheet DS22003E)."""

from seebeck_tools.facts.mcp3421 import FACTS
from seebeck_tools.models import mcp3424


class Model(mcp3424.Model):
    FACTS = FACTS
