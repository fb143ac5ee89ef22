"""Commands that run a scan, and give its readings."""

from seebeck.compat import const
from seebeck.instrument.commands import readings
from seebeck.instrument.errors import CommandError
from seebeck.instrument.meter import meter_of
from seebeck.instrument.meter.answers import number_of, send_records, text_of
from seebeck.instrument.meter.clock import stamp
from seebeck.instrument.meter.memory import MOST_READINGS, record_of
from seebeck.instrument.meter.setup import (
    SLOT,
    block_header,
    configure_temperature,
    configure_voltage,
)
from seebeck.instrument.quantities import COUNT

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request, Steps, Waiting
    from seebeck.instrument.meter.scan import Scan

_MEMORY_OVERFLOW = const(4096)
_SCANNING = const(16)


def measure_temperature(request: "Request") -> "Waiting":
    """Does CONFigure and READ? in one. Example: MEAS:TEMP? TC,K,(@101)"""
    configure_temperature(request)
    return read(request)


def measure_voltage(request: "Request") -> "Waiting":
    """Does CONFigure and READ? in one. Example: MEAS:VOLT:DC? AUTO,DEF,(@101)"""
    configure_voltage(request)
    return read(request)


def read(request: "Request") -> "Waiting":
    """Runs a scan, and sends its readings as they come. Example: TRIG:COUN 2;:READ?"""
    trigger = meter_of(request).trigger
    if trigger.source == "BUS" or trigger.count is None:
        raise CommandError(-214, "that scan would never end. Use INIT, then R?")
    return _as_they_come(request, _start(request))


def initiate(request: "Request") -> None:
    """Empties the memory, and starts a scan that fills it. Example: INIT"""
    _start(request)


def trigger(request: "Request") -> None:
    """Starts a sweep. Example: TRIG:SOUR BUS;:INIT;*TRG"""
    scan = meter_of(request).scan
    if not (scan and scan.trigger()):
        raise CommandError(-211, "no scan waits for one. Send TRIG:SOUR BUS and INIT")


def abort(request: "Request") -> None:
    """Ends the scan, and keeps its whole sweeps. Example: ABOR"""
    if scan := meter_of(request).scan:
        scan.is_running = False


def preset(request: "Request") -> None:
    """Ends the scan, and empties the memory. Example: SYST:PRES"""
    meter_of(request).scan = None


def wait(request: "Request") -> "Steps":
    """Waits for the scan's end, unless that takes another command. Example: *WAI"""
    scan = meter_of(request).scan
    while scan and scan.ends_unaided():
        yield


def operation_complete(request: "Request") -> "Waiting":
    """Answers 1, or sets the event bit, at the scan's end. Example: *OPC?"""
    if not request.is_query:
        meter = meter_of(request)
        meter.signals_completion = True
        meter.poll()
        return None
    yield from wait(request)
    return "1"


def fetch(request: "Request") -> "Waiting":
    """After INIT, waits for the scan's end and gives all of the memory. Example: FETC?"""
    scan = meter_of(request).scan
    if scan is None or request.has_channel_list:
        return (yield from _latest(request))
    yield from wait(request)
    if not scan.memory.count:
        raise CommandError(-230, "the memory is empty")
    yield from send_records(request, scan.memory.oldest(scan.memory.count), "")
    return ""


def points(request: "Request") -> str:
    """How many readings the memory holds, up to 1000. Example: DATA:POIN?"""
    scan = meter_of(request).scan
    return "%+d" % (scan.memory.count if scan else 0)


def remove(request: "Request") -> "Waiting":
    """Takes that many of the oldest out of it. Example: INIT;*WAI;DATA:REM? 1"""
    scan, count = meter_of(request).scan, COUNT.parse(request.take(1, 1)[0], 1, MOST_READINGS)
    if scan is None or count > scan.memory.count:
        raise CommandError(-222, "the memory holds fewer. Ask DATA:POIN?")
    records = scan.memory.oldest(count)
    scan.memory.drop(count)
    yield from send_records(request, records, "")
    return ""


def remove_as_block(request: "Request") -> "Waiting":
    """Takes up to that many, or all, as a definite-length block. Example: R?"""
    scan, given = meter_of(request).scan, request.take(0, 1)
    most = COUNT.parse(given[0], 1, 50_000) if given else MOST_READINGS
    if scan is None or not scan.memory.count:
        return block_header(0)
    count = min(most, scan.memory.count)
    records = scan.memory.oldest(count)
    length = count - 1  # the commas. Every field but the unit has a fixed width.
    length += count * len(text_of(request, (0, "", 0, 0, 0)))
    if "unit" in meter_of(request).fields:
        length += scan.memory.unit_characters(count)
    scan.memory.drop(count)
    yield from send_records(request, records, block_header(length))
    return ""


def last(request: "Request") -> str:
    """A channel's last reading in the scan. Example: INIT;*WAI;DATA:LAST? (@101)"""
    scan, given = meter_of(request).scan, request.take(0, 1)
    if len(request.channels) != 1 or (given and COUNT.parse(given[0], 1, 50_000) != 1):
        raise CommandError(-224, "ask for one reading of one channel")
    if scan is None or request.channels[0].number not in scan.last:
        raise CommandError(-230, "the scan has no reading of it")
    return text_of(request, scan.last[request.channels[0].number])


def scan_time(request: "Request") -> str:
    """When the scan began. Example: SYST:TIME:SCAN?"""
    scan = meter_of(request).scan
    return stamp(request.instrument, scan.began_ms if scan else request.instrument.uptime_ms())


def monitor(request: "Request") -> str | None:
    """Chooses the channel for ROUTe:MONitor:DATA?. Example: ROUT:MON (@102)"""
    meter = meter_of(request)
    if request.is_query:
        text = "(@%d)" % (SLOT + meter.monitored.number)
        return block_header(len(text)) + text
    meter.monitored = request.channels[0]
    return None


def monitor_data(request: "Request") -> "Waiting":
    """That channel's latest reading. Example: ROUT:MON:DATA?"""
    request.channels = [meter_of(request).monitored]
    return _latest(request)


def overflow_condition(request: "Request") -> str:
    """4096 if this scan has overflowed the memory. Example: STAT:QUES:COND?"""
    scan = meter_of(request).scan
    return "%+d" % (_MEMORY_OVERFLOW if scan and scan.memory.has_overflowed else 0)


def overflow_event(request: "Request") -> str:
    """4096 if one has since this was last asked. Example: STAT:QUES?"""
    meter = meter_of(request)
    bits, meter.has_overflowed = _MEMORY_OVERFLOW if meter.has_overflowed else 0, False
    return "%+d" % bits


def scanning(request: "Request") -> str:
    """16 while a scan runs. Example: STAT:OPER:COND?"""
    scan = meter_of(request).scan
    return "%+d" % (_SCANNING if scan and scan.is_running else 0)


def _start(request: "Request") -> "Scan":
    meter = meter_of(request)
    channels = request.channels if request.has_channel_list else meter.scan_list
    if not channels:
        raise CommandError(-221, "the scan list is empty. Give one with ROUT:SCAN")
    if meter.scan and meter.scan.is_running:
        raise CommandError(-213, "a scan is running. ABOR ends it")
    return meter.start(channels, request.connection)


def _as_they_come(request: "Request", scan: "Scan") -> "Waiting":
    memory, separator = scan.memory, ""
    while scan.is_running or memory.count:
        if memory.count:
            records = memory.oldest(memory.count)
            memory.drop(memory.count)
            yield from send_records(request, records, separator)
            separator = ","
        else:
            yield
    meter_of(request).scan = None  # as on the meter, READ? leaves nothing in the memory
    return ""


def _latest(request: "Request") -> "Waiting":
    """Bare numbers, as they belong to no scan."""
    in_volts = meter_of(request).in_volts
    return readings.Latest(lambda each: number_of(record_of(each, each in in_volts, 0)))(request)
