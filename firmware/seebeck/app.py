"""The entry point: the main loop, and what keeps it running with nobody there."""

from seebeck.compat import collect_after, const, time
from seebeck.instrument.board import build
from seebeck.instrument.errors import DEVICE_ERROR
from seebeck.instrument.heap import TIDYING_MS, tidy

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument

_PAUSE_MS = const(100)


def run() -> None:
    """Samples, streams and takes commands until Ctrl-C."""
    instrument = build()
    if instrument is None:
        return
    try:
        _run_forever(instrument)
    except KeyboardInterrupt:
        pass
    finally:
        while True:
            try:
                instrument.port.stop_watchdog()
                instrument.raise_alarms()  # nobody is watching the probes any more
                instrument.suspend_outputs()
                break
            except KeyboardInterrupt:  # some tools send two
                pass


def _run_forever(instrument: "Instrument") -> None:
    _greet(instrument)
    collect_after(-1)
    feed = instrument.feed_watchdog = instrument.port.start_watchdog().feed
    instrument.sampler.begin()
    serial, failure, is_tidy = instrument.serial, None, False
    while True:
        try:
            feed()
            if failure:
                _restart(instrument, failure)
                failure = None
            wait_ms = instrument.poll()
            if is_tidy or wait_ms < TIDYING_MS:
                serial.sleep(wait_ms)
            else:  # in the first long wait, where it delays nothing
                tidy()
                is_tidy = True
        except Exception as error:  # noqa: BLE001  whatever it was, the thermometer must go on
            failure = error


def _greet(instrument: "Instrument") -> None:
    """Starts the stream, with word of how the board came to start and of what went wrong."""
    console = instrument.console
    if instrument.reset_cause == "watchdog":
        instrument.report(DEVICE_ERROR, "the watchdog has reset the board")
    console.stream.switch(console.settings.starts_streaming)
    for _, detail in console.errors.waiting:
        console.stream.notice(detail)


def _restart(instrument: "Instrument", failure: Exception) -> None:
    """The alarms, the report and the pause come first, as the rest may fail in its turn."""
    instrument.raise_alarms()
    instrument.suspend_outputs()
    instrument.report(DEVICE_ERROR, "sampling restarts after %r" % (failure,))
    for _ in range(_PAUSE_MS // 10):
        instrument.serial.send()
        time.sleep_ms(10)
    for connection in instrument.connections:
        connection.abandon()
    for channel in instrument.channels:
        channel.start_over()
    instrument.sampler.start_over()
    if instrument.store.recalling_for:
        instrument.store.recall_now()
    instrument.apply(instrument.channels)
