"""A scan's readings as text, with the fields that FORMat:READing has chosen."""

from seebeck.compat import const
from seebeck.instrument.commands import readings
from seebeck.instrument.meter import meter_of
from seebeck.instrument.meter.clock import stamp
from seebeck.instrument.meter.memory import ABOVE, BELOW, MISSING, VDC
from seebeck.instrument.meter.setup import SLOT
from seebeck.instrument.quantities import TEMPERATURE, VOLTS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.commands.interpreter import Request, Steps
    from seebeck.instrument.meter.memory import Record

_READINGS_A_TURN = const(4)  # so that a long answer holds up no sampling


def send_records(request: "Request", records: "Iterator[Record]", before: str) -> "Steps":
    texts: list[str] = []
    for record in records:
        if len(texts) == _READINGS_A_TURN:
            yield from request.send(before + ",".join(texts))
            texts, before = [], ","
        texts.append(text_of(request, record))
    yield from request.send(before + ",".join(texts))


def number_of(record: "Record") -> str:
    value, unit = record[:2]
    if value in (ABOVE, BELOW):
        return ("+" if value == ABOVE else "-") + readings.OVERLOAD
    return (VOLTS if unit == VDC else TEMPERATURE).scientific(
        None if value == MISSING else value, unit
    )


def text_of(request: "Request", record: "Record") -> str:
    meter = meter_of(request)
    _, unit, number, alarm, elapsed_ms = record
    text = number_of(record)
    if "unit" in meter.fields:
        text += " " + unit
    if "time" in meter.fields:
        if meter.has_absolute_times and meter.scan:
            text += "," + stamp(request.instrument, meter.scan.began_ms + elapsed_ms)
        else:
            text += ",%09d.%03d" % divmod(elapsed_ms, 1000)
    if "channel" in meter.fields:
        text += ",%d" % (SLOT + number)
    if "alarm" in meter.fields:
        text += ",%d" % alarm
    return text
