"""An OLED screen. docs/display.md says what it shows, and why."""

from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.instrument.core import Instrument
    from seebeck.instrument.outputs import Output


def create(instrument: "Instrument", options: "dict[str, Any]") -> "Output":
    # MicroPython cannot `import package.module as name` while the package is still loading.
    from seebeck.instrument.outputs.display.screen import Display

    return Display(instrument, options)
