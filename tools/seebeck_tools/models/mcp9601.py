"""Microchip MCP9601 (data sheet DS20005426H)."""

from dataclasses import replace

from seebeck_tools.models import mcp9600
from seebeck_tools.models.base import FLAGGED_OPEN


class Model(mcp9600.Model):
    FACTS = replace(
        mcp9600.Model.FACTS,
        input_network=mcp9600.Model.FACTS.input_network
        + " To find open and shorted probes, VSENSE needs the data sheet's network: "
        "2 MΩ, 2.49 MΩ, 487 kΩ and 100 nF.",
        unseen=FLAGGED_OPEN | {"revision": "a broken probe, at times, on revision 0x10"},
    )
    _IDENTITY = 0x4111

    def _wiring_faults(self) -> int:
        junction = self.inputs.get(0)
        return 0x10 if not junction or junction.is_open else 0x20 if junction.is_grounded else 0
