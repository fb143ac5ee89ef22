"""The screen for one probe: two lines of text, above digits that are as large as will fit.

The text fills the top quarter, which some modules have in another colour.
"""

import seebeck.instrument.outputs.display.words as words
from seebeck.compat import const
from seebeck.instrument.outputs.display.canvas import WIDTH, Label, Zone
from seebeck.instrument.outputs.display.heartbeat import LEFT, Heartbeat
from seebeck.instrument.outputs.display.words import OLD_S, TURN_FRAMES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel

_DIGITS_END = const(104)
_LINE_LETTERS = const(20)


def zones_for(channels: "list[Channel]", unit: str, pages: int) -> "list[Zone]":
    channel, name = channels[0], words.names_of(channels, _LINE_LETTERS)[0]
    quarter = pages // 4
    return [
        _Digits(channel, unit, quarter, pages - quarter),
        _Heading(channel, name, unit, quarter),
        _Unit(unit, quarter, quarter),
        Heartbeat(pages - quarter - 1, quarter + 1),
    ]


class _Digits(Zone):
    def __init__(self, channel: "Channel", unit: str, page: int, pages: int) -> None:
        self._channel = channel
        self._unit = unit
        self._number = Label(_DIGITS_END, page, 4, pages, True)
        tall = pages // 2
        self._upper, self._lower = Label(0, page, 2, tall), Label(0, page + pages - tall, 2, tall)
        super().__init__(0, _DIGITS_END, page, pages, self._number, self._upper, self._lower)

    def write(self, frame: int) -> None:
        if fault := words.fault_of(self._channel):
            self._upper.add(fault[0])
            self._lower.add(fault[1])
        else:
            words.add_temperature(self._number, self._channel.reading.millicelsius, self._unit)


class _Heading(Zone):
    """A title, and the rate and the peak. With room for one line only, they take turns."""

    def __init__(self, channel: "Channel", name: bytes, unit: str, pages: int) -> None:
        self._channel = channel
        self._name = name
        self._unit = unit
        self._per_hour = words.symbol_of(unit) + b"/h"
        self._title, self._rate = Label(0, 0), Label(0, pages - 1)
        self._peak = Label(WIDTH, pages - 1, ends_at_x=True)
        super().__init__(0, WIDTH, 0, pages, self._title, self._rate, self._peak)

    def write(self, frame: int) -> None:
        turn, has_room = frame // TURN_FRAMES, self.pages > 1
        if has_room or turn % 2 == 0:
            self._write_title(turn if has_room else turn // 2)
        if has_room or turn % 2:
            words.add_rate(self._rate, self._channel, self._unit)
            self._rate.add(self._per_hour)
            self._peak.add("peak ")
            words.add_temperature(self._peak, self._channel.statistics.maximum, self._unit)

    def _write_title(self, turn: int) -> None:
        """An alarm, the reading's age and a warning take turns. With none, it is the name."""
        channel, title = self._channel, self._title
        is_alarmed, warning = words.is_alarmed(channel), words.warning_of(channel)
        age_s = words.age_s(channel)
        notes = is_alarmed + (age_s >= OLD_S) + bool(warning)
        if not notes:
            title.add(self._name)
        elif is_alarmed and turn % notes == 0:
            title.add("ALARM ")
            title.add(channel.alarm.state)
        elif warning and turn % notes == notes - 1:
            title.add(warning)
        else:
            title.add("read ")
            words.add_age(title, age_s)


class _Unit(Zone):
    holds_numbers = False

    def __init__(self, unit: str, page: int, pages: int) -> None:
        self._symbol = words.symbol_of(unit)
        super().__init__(LEFT, WIDTH, page, pages, Label(WIDTH, page, 1, pages, True))

    def write(self, frame: int) -> None:
        self.labels[0].add(self._symbol)
