"""The TC4 protocol, as Artisan speaks it."""

from seebeck.commands.syntax import CommandError, is_digits
from seebeck.commands.values import plain
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.commands.interpreter import Request

_NO_READING = "-1"  # which Artisan knows; it would plot a NaN


def channels(request: "Request") -> str:
    digits = "".join(request.parameters)
    if not is_digits(digits) or len(digits) != 4:
        return "# Error: CHAN takes four digits such as 1200"
    request.interpreter.tc4_channels = digits
    return "# Active channels set to " + digits


def units(request: "Request") -> str:
    if request.parameters not in (["C"], ["F"]):
        return "# Error: UNITS takes C or F"
    request.interpreter.tc4_unit = request.parameters[0]
    return "# Changed units to " + request.parameters[0]


def filters(request: "Request") -> None:
    """Never answered: Artisan does not wait, and would take the answer for the next."""
    percents = request.take(1, 4)
    if not all(is_digits(percent) and int(percent) < 100 for percent in percents):
        raise CommandError(-222, "FILT takes percentages from 0 to 99")
    for channel, percent in zip(request.instrument.channels, percents):
        channel.settings["smoothing"] = int(percent)
    request.interpreter.apply()


def read(request: "Request") -> str:
    """Artisan takes fields by position, so a channel that is off still holds its place."""
    digits, unit = request.interpreter.tc4_channels, request.interpreter.tc4_unit
    readings = {str(channel.number): channel.reading for channel in request.instrument.channels}
    ambient, values = None, []
    for digit in digits[:2] if digits.endswith("00") else digits:
        reading = readings.get(digit)
        values.append(reading.millicelsius if reading else None)
        if reading and ambient is None:
            ambient = reading.cold_millicelsius
    fields = [ambient] + values
    return ",".join(_NO_READING if v is None else plain(v, "temperature", unit) for v in fields)


def ignore(request: "Request") -> None:
    """There is no heater or fan here, and Artisan expects no answer."""
