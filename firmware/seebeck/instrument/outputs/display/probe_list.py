"""The screen for several probes: a heading, and a row for each.

Up to three get two lines each. More get one, and take turns if there are more than will fit.
"""

import seebeck.instrument.outputs.display.words as words
from seebeck.compat import const
from seebeck.instrument.outputs.display.canvas import LETTER_WIDTH, WIDTH, Label, Zone
from seebeck.instrument.outputs.display.heartbeat import LEFT, Heartbeat
from seebeck.instrument.outputs.display.words import OLD_S, TURN_FRAMES

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel

_SCREEN_FRAMES = const(12)  # a turn for the rates, and one for the peaks
_NOTE_FRAMES = const(4)  # of each turn, for an alarm or a warning
_TALL_NAME_LETTERS = const(11)
_SHORT_NAME_LETTERS = const(6)


def zones_for(channels: "list[Channel]", unit: str, pages: int) -> "list[Zone]":
    count = len(channels)
    is_tall = 2 * count < pages
    screens = (count + pages - 2) // (pages - 1)
    rows = (count + screens - 1) // screens
    names = words.names_of(channels, _TALL_NAME_LETTERS if is_tall else _SHORT_NAME_LETTERS)
    probes = list(zip(channels, names))
    pitch = (pages - 1) // rows
    top = min(2, pages - pitch * rows)
    zones: list[Zone] = []
    for row in range(rows):
        in_turn = [probes[at] if at < count else None for at in range(row, screens * rows, rows)]
        zones.append(_Row(in_turn, unit, top + row * pitch, is_tall))
    return zones + [_Heading(channels, unit, screens), Heartbeat(0, 1)]


class _Row(Zone):
    def __init__(
        self, in_turn: "list[tuple[Channel, bytes] | None]", unit: str, page: int, is_tall: bool
    ) -> None:
        self._in_turn = in_turn
        self._unit = unit
        self._name = Label(0, page)
        self._upper = self._lower = Label(WIDTH, page, ends_at_x=True)  # for a fault's two words
        if is_tall:
            self._number = Label(WIDTH, page, 2, 2, True)
            self._detail = Label(0, page + 1)
            self._lower = Label(WIDTH, page + 1, ends_at_x=True)
            labels: tuple[Label, ...] = (self._number, self._detail, self._upper, self._lower)
        else:
            self._number = Label(12 * LETTER_WIDTH, page, ends_at_x=True)
            self._detail = self._upper
            labels = (self._number, self._detail)
        super().__init__(0, WIDTH, page, 1 + is_tall, self._name, *labels)

    def write(self, frame: int) -> None:
        probe = self._in_turn[frame // _SCREEN_FRAMES % len(self._in_turn)]
        if probe is None:
            return
        channel, is_tall = probe[0], self.pages > 1
        self._name.add(probe[1])
        if fault := words.fault_of(channel):
            self._upper.add(fault[0])
            self._lower.add(" " if fault[1] and not is_tall else "")
            self._lower.add(fault[1])
        else:
            words.add_temperature(self._number, channel.reading.millicelsius, self._unit)
        if is_tall or not fault:
            self._write_detail(channel, frame, is_tall)

    def _write_detail(self, channel: "Channel", frame: int, is_tall: bool) -> None:
        detail, is_time_for_notes = self._detail, frame % TURN_FRAMES < _NOTE_FRAMES
        if is_time_for_notes and words.is_alarmed(channel):
            detail.add(channel.alarm.state)
        elif is_time_for_notes and words.warning_of(channel):
            detail.add("warning")
        elif frame // TURN_FRAMES % 2:
            detail.add("peak " if is_tall else "pk")
            words.add_temperature(detail, channel.statistics.maximum, self._unit)
        else:
            words.add_rate(detail, channel, self._unit)
            detail.add("/h")


class _Heading(Zone):
    """The unit and the screen's number; and news of any channel, on this screen or not."""

    def __init__(self, channels: "list[Channel]", unit: str, screens: int) -> None:
        self._channels = channels
        self._symbol = words.symbol_of(unit)
        self._screens = screens
        self._title, self._news = Label(0, 0), Label(LEFT - 2, 0, ends_at_x=True)
        super().__init__(0, LEFT, 0, 1, self._title, self._news)

    def write(self, frame: int) -> None:
        title, news = self._title, self._news
        title.add(self._symbol)
        if self._screens > 1:
            title.add(" ")
            title.add_number(frame // _SCREEN_FRAMES % self._screens + 1)
            title.add("/")
            title.add_number(self._screens)
        troubled, oldest_s = self._most_troubled(), 0
        for channel in self._channels:
            oldest_s = max(oldest_s, words.age_s(channel))
        if oldest_s >= OLD_S and (troubled is None or frame // TURN_FRAMES % 2):
            words.add_age(news, oldest_s)
        elif troubled:
            news.add("#")
            news.add_number(troubled.number)
            news.add(" ")
            news.add(troubled.alarm.state if words.is_alarmed(troubled) else "fault")

    def _most_troubled(self) -> "Channel | None":
        """An alarm comes before a fault, as an input with no probe is always a fault."""
        failed = None
        for channel in self._channels:
            if words.is_alarmed(channel):
                return channel
            if failed is None and words.has_failed(channel):
                failed = channel
        return failed
