"""Commands that set, list and clear calibration."""

from seebeck.calibration import UNITY_GAIN_PPM
from seebeck.commands.answers import plain
from seebeck.commands.syntax import CommandError
from seebeck.commands.values import answer, parse
from seebeck.compat import const
from seebeck.thermocouple import TYPES, Thermocouple

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.commands.interpreter import Request
    from seebeck.sampling.channel import Channel

_MOST_POINTS = const(5)
_NEAREST_POINTS_MILLICELSIUS = const(10_000)
# A probe further out than both of these is the wrong type, or broken.
_WORST_ERROR_MILLICELSIUS = const(10_000)
_WORST_ERROR_PERCENT = const(3)
_WORST_SLOPE_PERCENT = const(10)


def value(request: "Request") -> str | None:
    key, kind = request.spec[0], request.spec[1:]
    neutral = UNITY_GAIN_PPM if key == "gain" else 0
    if request.is_query:
        request.take(0, 0)
        values = (channel.calibration.get(key, neutral) for channel in request.channels)
        return ",".join(answer(each, kind[0], request.unit) for each in values)
    number = parse(request.take(1, 1)[0], kind, request.unit)
    for channel in request.channels:
        if channel.probe.chip.hides_cold or (key == "cold_offset" and not channel.probe.cold_chip):
            raise CommandError(-221, "channel %d takes only a probe correction" % channel.number)
    _set(request, key, None if number == neutral else number)
    return None


def probe(request: "Request") -> str | None:
    if len(request.channels) != 1:
        raise CommandError(-224, "name one channel")
    channel = request.channels[0]
    if request.is_query:
        request.take(0, 0)
        letter, *numbers = channel.calibration.get("probe", ("NONE",))
        return ",".join([letter] + [answer(each, "temperature", request.unit) for each in numbers])
    texts, letter = request.take(1, 2 * _MOST_POINTS + 1), channel.settings["type"]
    if len(texts) % 2:
        letter = parse(texts.pop(0), ["choice", "NONE"] + list(TYPES), "")
    if (letter == "NONE") != (not texts):
        raise CommandError(-109, "give measured and true temperatures in pairs; or NONE alone")
    _set(request, "probe", (letter,) + _points(texts, letter, request.unit) if texts else None)
    return None


def clear(request: "Request") -> None:
    request.take(0, 0)
    for channel in request.channels:
        channel.calibration = {}
        channel.warning_bits = 0
    request.interpreter.apply()


def require(request: "Request") -> None:
    role, name = request.take(2, 2)
    role = parse(role, ["choice", "ADC", "RJUNction"], "")
    for channel in request.channels:
        if _chip_name(channel, role) != name.upper():
            raise CommandError(-221, "channel %d no longer uses that chip" % channel.number)


def export(request: "Request") -> str:
    request.take(0, 0)
    lines = [line for channel in request.channels for line in commands_for(channel)]
    return ",".join(answer(line, "text", "") for line in lines or [""])


def commands_for(channel: "Channel") -> list[str]:
    """The lines that give the channel its present calibration."""
    lines, values, where = [], channel.calibration, ",(@%d)" % channel.number
    for key, header, kind, suffix, role in (
        ("gain", "VOLT:GAIN", "ratio", "", "ADC"),
        ("offset", "VOLT:OFFS", "volts", "", "ADC"),
        ("cold_offset", "RJUN:OFFS", "difference", "CEL", "RJUN"),
    ):
        if key in values:
            guard = "CAL:REQ %s,%s%s" % (role, _chip_name(channel, role), where)
            number = plain(values[key], kind, "C")
            lines.append("%s;:CAL:%s %s%s%s" % (guard, header, number, suffix, where))
    if "probe" in values:
        letter, *numbers = values["probe"]
        ends = [plain(each, "temperature", "C") + "CEL" for each in numbers]
        lines.append("CAL:PROB %s,%s%s" % (letter, ",".join(ends), where))
    return lines


def _chip_name(channel: "Channel", role: str) -> str:
    return type(channel.probe.chip if role == "ADC" else channel.probe.cold_chip).__name__


def _set(request: "Request", key: str, value: "Any") -> None:
    for channel in request.channels:
        channel.calibration = {k: v for k, v in channel.calibration.items() if k != key}
        if value is not None:
            channel.calibration[key] = value
    request.interpreter.apply()


def _points(texts: list[str], letter: str, unit: str) -> tuple[int, ...]:
    wire = Thermocouple(letter)
    kind = ["temperature", str(wire.lowest_millicelsius), str(wire.highest_millicelsius)]
    numbers = [parse(text, kind, unit) for text in texts]
    points = sorted((numbers[at], numbers[at + 1]) for at in range(0, len(numbers), 2))
    for index, (measured, true) in enumerate(points):
        allowed = max(_WORST_ERROR_MILLICELSIUS, abs(true) * _WORST_ERROR_PERCENT // 100)
        if abs(true - measured) > allowed:
            raise CommandError(-222, "a point is over 10 C and 3 % out. Check the type and leads")
        if index:
            run = measured - points[index - 1][0]
            if run < _NEAREST_POINTS_MILLICELSIUS:
                raise CommandError(-222, "keep the points at least 10 C apart")
            if abs(true - points[index - 1][1] - run) > run * _WORST_SLOPE_PERCENT // 100:
                raise CommandError(-222, "two points disagree by over 10 % of their distance")
    return tuple(end for point in points for end in point)
