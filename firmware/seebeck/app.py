"""The main loop, and what keeps it running with nobody there."""

import gc
import os

import seebeck.watchdog as watchdog
from seebeck.compat import const
from seebeck.instrument import SETTINGS_PATH, Instrument
from seebeck.transient import borrow, load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.console.session import Session


def run() -> None:
    """Samples, streams and takes commands until Ctrl-C."""
    instrument = borrow("board").build()
    if instrument is None:
        return
    try:
        _supervise(instrument)
    except KeyboardInterrupt:
        pass
    finally:
        while True:
            try:
                watchdog.stop(instrument.processor)
                for channel in instrument.channels:  # nobody is watching the probes any more
                    channel.alarm.update(None)
                break
            except KeyboardInterrupt:  # some tools send two
                pass


def _supervise(instrument: Instrument) -> None:
    sampler, port = instrument.sampler, instrument.port
    session = None
    if SETTINGS_PATH in os.listdir():
        session = _load_session(instrument, False)
        session.recall_settings()
    borrow("greeting").greet(instrument)
    gc.collect()  # large call frames are borrowed from the heap, and litter makes that slow
    feed = watchdog.start().feed
    sampler.begin()
    has_input = False
    failure = None
    while True:
        try:
            feed()
            if failure:
                if session:
                    session.abandon()
                borrow("recovery").restart(instrument, failure)
                failure, has_input = None, False
            wait_ms = sampler.poll()
            if has_input or (session and session.is_busy):
                session = session or _load_session(instrument, True)
                wait_ms = min(wait_ms, session.poll())
                has_input = port.wait(wait_ms, session.is_listening)
            else:
                has_input = port.wait(wait_ms, True)
        except Exception as error:  # noqa: BLE001  whatever it was, the thermometer must go on
            failure = error


def _load_session(instrument: Instrument, is_sampling: bool) -> "Session":
    """Commands take a fifth of the heap, so they wait until there is a use for them."""
    for name in ("syntax", "answers", "interpreter", "latest"):
        load("commands." + name)
        if is_sampling:  # in between, so that no period is missed
            instrument.sampler.poll()
    from seebeck.console.session import Session

    session = Session(instrument)
    gc.collect()
    return session
