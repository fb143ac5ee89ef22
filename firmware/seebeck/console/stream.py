"""Readings as lines of text, CSV, JSON or plotter values. Only `configure` allocates."""

import json

from seebeck.compat import const
from seebeck.console.digits import put_number, put_text
from seebeck.sampling.alarm import HIGH, LOW
from seebeck.status import WARNING_NAMES
from seebeck.units import from_millicelsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.console.port import Port
    from seebeck.sampling.channel import Channel

FORMATS = ("text", "csv", "jsonl", "plot")
_NOTICE_CHARACTERS = const(160)
_LONGEST_RECORD_BYTES = const(256)
_LONGEST_PLOT_FIELD_BYTES = const(32)
_CSV_HEADER = "time_ms,channel,name,type,temperature,unit,cold,status,alarm,warnings"


class Stream:
    def __init__(self, port: "Port", channels: "list[Channel]") -> None:
        self._port = port
        self._channels = channels
        self._longest_line_bytes = _LONGEST_RECORD_BYTES + _LONGEST_PLOT_FIELD_BYTES * len(channels)
        self._format = self._unit = ""
        self._labels: list[bytes] = []
        self._unplotted = 0  # a bit a channel
        self.is_on = False

    def configure(self, line_format: str, unit: str) -> None:
        """Call when the format, the unit, or a channel's name or type has changed."""
        self._format, self._unit = line_format, unit
        names = [channel.settings["name"] for channel in self._channels]
        name_width = max(len(name) for name in names)
        self._labels = [
            _label(line_format, channel, name, name_width).encode()
            for channel, name in zip(self._channels, names)
        ]
        degrees = " K " if unit == "K" else " °" + unit
        middles = {"csv": "," + unit + ",", "jsonl": ',"unit":"' + unit + '","cold":'}
        self._after_temperature = middles.get(line_format, degrees).encode()

    def switch(self, on: bool) -> None:
        self.is_on = on
        self._unplotted = 0
        if not on:
            self._port.discard_lines()
        elif self._format == "csv":
            self._line(_CSV_HEADER)

    def notice(self, text: str) -> None:
        if self.is_on:
            self._line("# " + text.replace("\n", " ")[:_NOTICE_CHARACTERS])

    def write(self, channel: "Channel") -> None:
        if not self.is_on:
            return
        if self._format == "plot":
            self._unplotted |= 1 << channel.number
            for other in self._channels:  # readings asked for together share a line
                if other.probe.measuring and other.asked_ticks_ms == channel.asked_ticks_ms:
                    return
        port = self._port
        at = port.begin_line(self._longest_line_bytes)
        if at < 0:
            return
        if self._format == "text":
            at = self._text(port.buffer, at, channel)
        elif self._format == "plot":
            at = self._plot(port.buffer, at)
        else:
            at = self._record(port.buffer, at, channel, self._format == "jsonl")
        port.end_line(put_text(port.buffer, at, b"\r\n"))

    def _line(self, text: str) -> None:
        line = (text + "\r\n").encode()
        at = self._port.begin_line(len(line))
        if at >= 0:
            self._port.end_line(put_text(self._port.buffer, at, line))

    def _text(self, buffer: bytearray, at: int, channel: "Channel") -> int:
        reading = channel.reading
        at = put_number(buffer, at, channel.taken_at.seconds, 0, 1, 5)
        buffer[at] = 46
        at = put_number(buffer, at + 1, channel.taken_at.ms, 0, 3, 0)
        at = put_text(buffer, at, self._labels[channel.number - 1])
        if reading.millicelsius is None:
            return put_text(buffer, put_text(buffer, at, b" "), reading.status)
        at = self._temperature(buffer, at, reading.millicelsius, 9)
        at = put_text(buffer, at, self._after_temperature)
        if reading.cold_millicelsius is not None:
            at = put_text(buffer, at, b"  cold")
            at = self._temperature(buffer, at, reading.cold_millicelsius, 8)
        state = channel.alarm.state
        if state is HIGH or state is LOW:
            at = put_text(buffer, put_text(buffer, at, b"  ALARM "), state)
        if reading.warning_bits:
            at = _warnings(buffer, put_text(buffer, at, b"  warning: "), reading.warning_bits, b" ")
        return at

    def _record(self, buffer: bytearray, at: int, channel: "Channel", as_json: bool) -> int:
        reading, taken_at = channel.reading, channel.taken_at
        if as_json:
            at = put_text(buffer, at, b'{"time_ms":')
        if taken_at.seconds:
            at = put_number(buffer, at, taken_at.seconds, 0, 1, 0)
        at = put_number(buffer, at, taken_at.ms, 0, 3 if taken_at.seconds else 1, 0)
        at = put_text(buffer, at, self._labels[channel.number - 1])
        at = self._temperature(buffer, at, reading.millicelsius, 0)
        at = put_text(buffer, at, self._after_temperature)
        at = self._temperature(buffer, at, reading.cold_millicelsius, 0)
        at = put_text(buffer, at, b',"status":"' if as_json else b",")
        at = put_text(buffer, at, reading.status)
        at = put_text(buffer, at, b'","alarm":"' if as_json else b",")
        at = put_text(buffer, at, channel.alarm.state)
        bits = reading.warning_bits
        if not as_json:
            return _warnings(buffer, put_text(buffer, at, b","), bits, b" ")
        at = put_text(buffer, at, b'","warnings":["' if bits else b'","warnings":[')
        return put_text(buffer, _warnings(buffer, at, bits, b'","'), b'"]}' if bits else b"]}")

    def _plot(self, buffer: bytearray, at: int) -> int:
        for channel in self._channels:
            if self._unplotted >> channel.number & 1:
                at = put_text(buffer, at, self._labels[channel.number - 1])
                value = channel.reading.millicelsius
                if value is None:
                    at = put_text(buffer, at, channel.reading.status)
                else:
                    hundredths = (from_millicelsius(value, self._unit) + 5) // 10
                    at = put_number(buffer, at, hundredths, 2, 3, 0)
                at = put_text(buffer, at, b",")
        self._unplotted = 0
        return at - 1

    def _temperature(self, buffer: bytearray, at: int, millicelsius: int | None, width: int) -> int:
        if millicelsius is None:
            return put_text(buffer, at, b"null") if self._format == "jsonl" else at
        return put_number(buffer, at, from_millicelsius(millicelsius, self._unit), 3, 4, width)


def _warnings(buffer: bytearray, at: int, bits: int, separator: bytes) -> int:
    for name in WARNING_NAMES:
        if bits & 1:
            at = put_text(buffer, at, name)
            if bits > 1:
                at = put_text(buffer, at, separator)
        bits >>= 1
    return at


def _label(line_format: str, channel: "Channel", name: str, name_width: int) -> str:
    """The part of a channel's line that does not change, with the name made harmless."""
    letter = channel.settings["type"]
    if line_format == "text":
        return " s  %s%s  %s" % (name, " " * (name_width - len(name)), letter)
    if line_format == "plot":
        return "".join("_" if sign in " ,:#" else sign for sign in name) + ":"
    if line_format == "jsonl":
        fields = (channel.number, json.dumps(name), letter)
        return ',"channel":%d,"name":%s,"type":"%s","temperature":' % fields
    if name[0] in "=+-@":  # a spreadsheet would run it as a formula
        name = "'" + name
    if any(sign in name for sign in ',;"'):
        name = '"' + name.replace('"', '""') + '"'
    return ",%d,%s,%s," % (channel.number, name, letter)
