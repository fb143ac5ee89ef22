"""Gets sampling going again after an unexpected exception."""

from seebeck.compat import const, time

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument import Instrument

_DEVICE_ERROR = const(-300)
_PAUSE_MS = const(100)


def restart(instrument: "Instrument", failure: Exception) -> None:
    """The alarms, the report and the pause come first, as the rest may fail in its turn."""
    for channel in instrument.channels:
        channel.alarm.update(None)
    instrument.report(_DEVICE_ERROR, "sampling restarts after %r" % (failure,))
    instrument.port.wait(0, False)
    time.sleep_ms(_PAUSE_MS)
    while instrument.port.read_byte() >= 0:  # input that was to blame must not be again
        pass
    for chip in instrument.sampler.chips:
        chip.start_over()
    for channel in instrument.channels:
        channel.start_over()
        if channel.probe.measuring:
            channel.probe.start()
    instrument.sampler.reschedule()
