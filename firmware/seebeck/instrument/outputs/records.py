"""A reading as CSV or JSON."""

import json

from seebeck.compat import const
from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.outputs.digits import put_number, put_text
from seebeck.instrument.outputs.lines import Lines, put_warnings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel

_CSV_HEADER = "time_ms,channel,name,type,temperature,unit,cold,status,alarm,warnings"


class Records(Lines):
    def __init__(self, channels: "list[Channel]", unit: str, as_json: bool) -> None:
        self._unit = unit
        self._as_json = as_json
        self.header = "" if as_json else _CSV_HEADER
        self._after_temperature = ((',"unit":"%s","cold":' if as_json else ",%s,") % unit).encode()
        self._labels = [_label(channel, as_json).encode() for channel in channels]

    def put(self, buffer: bytearray, at: int, channel: "Channel") -> int:
        reading, taken_at, as_json = channel.reading, channel.taken_at, self._as_json
        if as_json:
            at = put_text(buffer, at, b'{"time_ms":')
        if taken_at.seconds:
            at = put_number(buffer, at, taken_at.seconds, 0, 1, 0)
        at = put_number(buffer, at, taken_at.ms, 0, 3 if taken_at.seconds else 1, 0)
        at = put_text(buffer, at, self._labels[channel.number - 1])
        at = self._put_temperature(buffer, at, reading.millicelsius)
        at = put_text(buffer, at, self._after_temperature)
        at = self._put_temperature(buffer, at, reading.cold_millicelsius)
        at = put_text(buffer, at, b',"status":"' if as_json else b",")
        at = put_text(buffer, at, reading.status)
        at = put_text(buffer, at, b'","alarm":"' if as_json else b",")
        at = put_text(buffer, at, channel.alarm.state)
        bits = reading.warning_bits
        if not as_json:
            return put_warnings(buffer, put_text(buffer, at, b","), bits, b" ")
        at = put_text(buffer, at, b'","warnings":["' if bits else b'","warnings":[')
        return put_text(buffer, put_warnings(buffer, at, bits, b'","'), b'"]}' if bits else b"]}")

    def line_of(self, channel: "Channel") -> bytes:
        buffer = bytearray(self.most_bytes)
        return bytes(buffer[: self.put(buffer, 0, channel)])

    def _put_temperature(self, buffer: bytearray, at: int, millicelsius: int | None) -> int:
        if millicelsius is None:
            return put_text(buffer, at, b"null") if self._as_json else at
        return put_number(buffer, at, from_millicelsius(millicelsius, self._unit), 3, 4, 0)


def _label(channel: "Channel", as_json: bool) -> str:
    """The fields that do not change, with the name made harmless."""
    name, letter = channel.settings.name, channel.probe.thermocouple.type
    if as_json:
        fields = (channel.number, json.dumps(name), letter)
        return ',"channel":%d,"name":%s,"type":"%s","temperature":' % fields
    if name[0] in "=+-@":  # a spreadsheet would run it as a formula
        name = "'" + name
    if "," in name or ";" in name or '"' in name:
        name = '"' + name.replace('"', '""') + '"'
    return ",%d,%s,%s," % (channel.number, name, letter)
