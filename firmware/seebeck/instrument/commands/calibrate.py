"""Commands that set, list and clear calibration."""

from seebeck.compat import const
from seebeck.instrument.conflicts import wire_of
from seebeck.instrument.errors import CommandError
from seebeck.instrument.quantities import TEMPERATURE
from seebeck.instrument.restoring import calibration_commands, chip_name
from seebeck.instrument.settings import TYPE
from seebeck.instrument.syntax import keyword_among, quoted_list
from seebeck.thermocouple import Thermocouple

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request

_MOST_POINTS = const(5)
_NEAREST_POINTS_MILLICELSIUS = const(10_000)
# A probe further out than both of these is the wrong type, or broken.
_WORST_ERROR_MILLICELSIUS = const(10_000)
_WORST_ERROR_PERCENT = const(3)
_WORST_SLOPE_PERCENT = const(10)


def probe(request: "Request") -> str | None:
    """Corrects the probe through one to five points. Example: CAL:PROB 0.4,0,100.9,100,(@1)"""
    if len(request.channels) != 1:
        raise CommandError(-224, "name one channel")
    channel = request.channels[0]
    corrections, unit = channel.corrections, channel.unit
    if request.is_query:
        ends = [TEMPERATURE.scientific(end, unit) for point in corrections.points for end in point]
        return ",".join([corrections.probe_type] + ends)
    texts, letter = request.take(1, 2 * _MOST_POINTS + 1), channel.settings.type
    if len(texts) % 2:
        word = texts.pop(0)
        letter = "NONE" if word.upper() == "NONE" else TYPE.parse(word, unit)
    if (letter == "NONE") != (not texts):
        raise CommandError(-109, "give measured and true temperatures in pairs; or NONE alone")
    corrections.points = _points(texts, wire_of(channel, letter), unit) if texts else []
    corrections.probe_type = letter
    request.instrument.store.has_changes = True
    request.instrument.apply(request.channels)
    return None


def clear(request: "Request") -> None:
    """Clears all three kinds. Example: CAL:CLE (@1)"""
    for channel in request.channels:
        channel.corrections.reset()
        channel.warning_bits = 0
    request.instrument.store.has_changes = True
    request.instrument.apply(request.channels)


def require(request: "Request") -> None:
    """Fails, and so ends its line, unless the channel uses that chip.

    Example: CAL:REQ ADC,ADS1220
    """
    role, name = request.take(2, 2)
    role = keyword_among(role, ("ADC", "RJUNction"))
    for channel in request.channels:
        if chip_name(channel, role) != name.upper():
            raise CommandError(-221, "channel %d no longer uses that chip" % channel.number)


def export(request: "Request") -> str:
    """Lists the calibration, as the commands that set it. Example: CAL:EXP? (@1:2)"""
    return quoted_list([line for each in request.channels for line in calibration_commands(each)])


def _points(texts: list[str], wire: Thermocouple, unit: str) -> "list[tuple[int, int]]":
    ten_degrees = "18 F" if unit == "F" else "10 " + unit
    low, high = wire.lowest_millicelsius, wire.highest_millicelsius
    numbers = [TEMPERATURE.parse(text, low, high, unit) for text in texts]
    points = sorted((numbers[at], numbers[at + 1]) for at in range(0, len(numbers), 2))
    for index, (measured, true) in enumerate(points):
        allowed = max(_WORST_ERROR_MILLICELSIUS, abs(true) * _WORST_ERROR_PERCENT // 100)
        if abs(true - measured) > allowed:
            raise CommandError(
                -222, "a point is over %s and 3 %% out. Check the type and leads" % ten_degrees
            )
        if index:
            run = measured - points[index - 1][0]
            if run < _NEAREST_POINTS_MILLICELSIUS:
                raise CommandError(-222, "keep the points at least %s apart" % ten_degrees)
            if abs(true - points[index - 1][1] - run) > run * _WORST_SLOPE_PERCENT // 100:
                raise CommandError(-222, "two points disagree by over 10 % of their distance")
    return points
