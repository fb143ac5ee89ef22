"""The log on the board's own flash. `segments` and `reader` give back what it holds."""

from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.outputs import Output


def create(instrument: "Instrument", options: "dict[str, int]") -> "Output":
    # Imported here, as the host uses the reader without the instrument.
    from seebeck.instrument.outputs.log.commands import Commands
    from seebeck.instrument.outputs.log.recorder import Recorder

    instrument.log = recorder = Recorder(instrument, options["every_s"])
    recorder.journal.prepare()
    instrument.output_commands += Commands(recorder).rows()
    return recorder
