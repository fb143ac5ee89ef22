"""Microchip MCP9601 (data sheet DS20005426H)."""

from seebeck_tools.facts.mcp9601 import FACTS
from seebeck_tools.models import mcp9600

_OPEN, _SHORT = 0x10, 0x20


class Model(mcp9600.Model):
    FACTS = FACTS
    _IDENTITY = 0x4111

    def _wiring_faults(self) -> int:
        junction = self.inputs.get(0)
        if not junction or junction.is_open:
            return _OPEN
        return _SHORT if junction.is_grounded else 0
