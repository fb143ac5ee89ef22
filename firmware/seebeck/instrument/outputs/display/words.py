"""What the screen says of a channel. Only `symbol_of` and `names_of` allocate."""

from seebeck import reading
from seebeck.compat import const, time
from seebeck.fixed_point import from_millicelsius
from seebeck.instrument.outputs.display.font import DEGREE, ELLIPSIS, spelt
from seebeck.instrument.sampling.alarm import FAULT, NONE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.outputs.display.canvas import Label
    from seebeck.instrument.sampling.channel import Channel

TURN_FRAMES = const(6)  # for which each of the things that share a place is shown
OLD_S = const(15)  # from this age on, a reading is shown with its age
_GRACE_MS = const(3000)
_FASTEST_PER_HOUR = const(9999)

# Two words of up to eight letters, and thirteen with the space between them.
_STARTING = ("starting", "")
_OVERDUE = ("no new", "value")
_UNKNOWN = ("fault", "")
_FAULTS = {
    reading.STARTING: _STARTING,
    reading.OPEN: ("probe", "open"),
    reading.SHORT: ("probe", "short"),
    reading.OVER_RANGE: ("over", "range"),
    reading.UNDER_RANGE: ("under", "range"),
    reading.COLD_JUNCTION: ("cold", "junction"),
    reading.NO_DEVICE: ("no", "device"),
    reading.TIMEOUT: ("chip", "timeout"),
}


def fault_of(channel: "Channel") -> "tuple[str, str] | None":
    """What to show in place of a temperature, if there is none to be believed."""
    if channel.reading.millicelsius is None:
        return _FAULTS.get(channel.reading.status, _UNKNOWN)
    age_ms = time.ticks_diff(time.ticks_ms(), channel.reading.ticks_ms)
    return None if 0 <= age_ms <= 2 * channel.period_ms + _GRACE_MS else _OVERDUE


def has_failed(channel: "Channel") -> bool:
    fault = fault_of(channel)
    return fault is not None and fault is not _STARTING


def is_alarmed(channel: "Channel") -> bool:
    """Faults have words of their own."""
    return channel.alarm.state != NONE and channel.alarm.state != FAULT


def age_s(channel: "Channel") -> int:
    """Of the temperature that is shown, or 0 if none is."""
    if fault_of(channel):
        return 0
    return time.ticks_diff(time.ticks_ms(), channel.reading.ticks_ms) // 1000


def warning_of(channel: "Channel") -> str:
    """The gravest, or "" if there is none."""
    bits = 0 if fault_of(channel) else channel.reading.warning_bits
    if bits & reading.CALIBRATION_LOST:
        return "calibration lost"
    if bits & reading.TOLERATED_SHORT:
        return "probe may be shorted"
    return "poor cold junction" if bits else ""


def add_temperature(label: "Label", millicelsius: int | None, unit: str) -> None:
    """Four signs at most, and a point if that leaves room for tenths."""
    if millicelsius is None:
        label.add("--")
        return
    value = from_millicelsius(millicelsius, unit)
    tenths = _rounded(value, 100)
    if -1000 < tenths < 10_000:
        label.add_number(tenths, 1)
    else:
        label.add_number(_rounded(value, 1000))


def add_rate(label: "Label", channel: "Channel", unit: str) -> None:
    """Degrees an hour, in five signs at most."""
    per_hour = channel.trend.per_hour
    if per_hour is None or fault_of(channel):
        label.add("--")
        return
    most = 2000 * _FASTEST_PER_HOUR  # beyond the limit in every unit, and still a small integer
    value = from_millicelsius(max(-most, min(per_hour, most)), unit, True)
    tenths, whole = _rounded(value, 100), _rounded(value, 1000)
    if tenths > 0:
        label.add("+")
    if abs(tenths) < 100:
        label.add_number(tenths, 1)
    elif abs(whole) <= _FASTEST_PER_HOUR:
        label.add_number(whole)
    else:
        label.add("fast" if whole > 0 else "-fast")


def add_age(label: "Label", seconds: int) -> None:
    label.add_number(seconds if seconds < 60 else seconds // 60)
    label.add(" s ago" if seconds < 60 else " min ago")


def symbol_of(unit: str) -> bytes:
    return (b"" if unit == "K" else DEGREE) + unit.encode()


def names_of(channels: "list[Channel]", most_letters: int) -> "list[bytes]":
    """A name that cannot be drawn, or told from another, gives way to the channel's number."""
    names = [_shortened(spelt(channel.settings.name), most_letters) for channel in channels]
    return [
        name if name and names.count(name) == 1 else ("#%d" % channel.number).encode()
        for name, channel in zip(names, channels)
    ]


def _shortened(name: bytes | None, most_letters: int) -> bytes | None:
    """Keeps both ends, as names often differ only in the last word."""
    if name is None or len(name) <= most_letters:
        return name
    tail = most_letters // 2
    return name[: most_letters - 1 - tail] + ELLIPSIS + name[-tail:]


def _rounded(value: int, step: int) -> int:
    steps = (abs(value) + step // 2) // step
    return -steps if value < 0 else steps
