"""The main loop."""

import gc

from seebeck.transient import borrow


def run() -> None:
    """Samples and streams until Ctrl-C."""
    instrument = borrow("seebeck.board").build()
    if instrument is None:
        return
    sampler, port = instrument.sampler, instrument.port
    instrument.stream.switch(True)
    gc.collect()  # large call frames are borrowed from the heap, and litter makes that slow
    sampler.begin()
    try:
        while True:
            if port.wait(sampler.poll()):
                port.read_byte()
    except KeyboardInterrupt:
        pass
