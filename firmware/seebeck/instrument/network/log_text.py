"""The board's log as CSV, with the rows that `seebeck download` writes."""

from seebeck.compat import const
from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.calendar import UNIX_MS_AT_2000, date_and_time
from seebeck.instrument.outputs.log.layout import frames_in
from seebeck.instrument.outputs.log.reader import (
    NewerFormat,
    entries_in,
    gap_before,
    header_in,
    unix_ms,
)
from seebeck.instrument.outputs.log.segments import Segment
from seebeck.reading import OK, warning_names

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

    from seebeck.instrument.outputs.log.reader import Entry
    from seebeck.instrument.outputs.log.recorder import Recorder

_COLUMNS = (
    "time,channel,name,type,temperature,unit,cold,status,alarm,warnings,board_ms,log_format,"
    "mean,lowest,highest,run\n"
)


def csv_lines(log: "Recorder", first: int, unit: str) -> "Iterator[str]":
    """From that segment on, with times in UTC. An empty string is only a chance to pause."""
    yield _COLUMNS
    clocks: dict[int, int] = {}
    oldest = newest = log.journal.newest
    yield from _note_clocks(Segment(newest), clocks)
    while oldest > first and (yield from _note_clocks(Segment(oldest - 1), clocks)):
        oldest -= 1
    reached_ms: dict[int, int] = {}  # by run
    for number in range(oldest, newest + 1):
        try:
            for entry in entries_in(Segment(number)):
                run, moment = entry.header.run, _moment(unix_ms(entry, clocks))
                if reached_ms and (cause := gap_before(entry, reached_ms.get(run))):
                    yield "%s,,,,,,,%s,,,%d,1,,,,%d\n" % (moment, cause, entry.board_ms, run)
                yield moment + _row(entry, unit)
                reached_ms[run] = entry.board_ms
        except (ValueError, NewerFormat):  # the rest of it is a gap
            yield ""


def _note_clocks(segment: Segment, clocks: "dict[int, int]") -> "Generator[str, None, bool]":
    """Each run's first, given the segments from new to old. Returns whether there is one."""
    found: dict[int, int] = {}
    try:
        for body, is_header in frames_in(segment):
            yield ""
            if is_header and (header := header_in(body)) and header.clock_ms is not None:
                found.setdefault(header.run, header.clock_ms)
    except (ValueError, NewerFormat):
        pass
    clocks.update(found)
    return len(segment) > 0


def _moment(at_unix_ms: int | None) -> str:
    if at_unix_ms is None:
        return ""
    return "%d-%02d-%02dT%02d:%02d:%02d.%03d+00:00" % date_and_time(at_unix_ms - UNIX_MS_AT_2000)


def _row(entry: "Entry", unit: str) -> str:
    """All but its time."""
    mean, name = _degrees(entry.mean, unit), entry.name
    if not (name[0].isalpha() or name[0] > "~"):  # a spreadsheet would not take it for text
        name = "'" + name
    if "," in name or '"' in name:
        name = '"%s"' % name.replace('"', '""')
    return ",%d,%s,%s,%s,%s,%s,%s,%s,%s,%d,1,%s,%s,%s,%d\n" % (
        entry.channel,
        name,
        entry.type,
        mean if entry.status == OK else "",
        unit,
        _degrees(entry.cold, unit),
        entry.status,
        entry.alarm,
        " ".join(warning_names(entry.warning_bits)),
        entry.board_ms,
        mean,
        _degrees(entry.lowest, unit),
        _degrees(entry.highest, unit),
        entry.header.run,
    )


def _degrees(millicelsius: int | None, unit: str) -> str:
    if millicelsius is None:
        return ""
    value = from_millicelsius(millicelsius, unit)
    return "%s%d.%03d" % ("-" if value < 0 else "", abs(value) // 1000, abs(value) % 1000)
