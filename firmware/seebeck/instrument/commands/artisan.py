"""The TC4 protocol, as Artisan speaks it."""

from seebeck.compat import const
from seebeck.instrument.commands import configure
from seebeck.instrument.errors import CommandError
from seebeck.instrument.quantities import TEMPERATURE
from seebeck.instrument.syntax import is_digits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request

_NO_READING = const("-1")  # which Artisan knows; it would plot a NaN


def channels(request: "Request") -> str:
    """The channels that READ gives. 0 is off. Example: CHAN;1200"""
    digits = "".join(request.parameters)
    if not is_digits(digits) or len(digits) != 4:
        return "# Error: CHAN takes four digits such as 1200"
    request.connection.artisan.digits = digits
    return "# Active channels set to " + digits


def units(request: "Request") -> str | None:
    """The unit that READ gives, in place of the board's. Example: UNITS;C"""
    if request.connection.wants_confirmation:  # it was typed, so the board's unit is meant
        return configure.unit(request)
    if request.parameters not in (["C"], ["F"]):
        return "# Error: UNITS takes C or F"
    request.connection.artisan.unit = request.parameters[0]
    return "# Changed units to " + request.parameters[0]


def filters(request: "Request") -> None:
    """The smoothing of channels 1 to 4, in READ alone. Example: FILT;70,70,70,70"""
    percents = request.take(1, 4)
    if not all(is_digits(percent) and int(percent) < 100 for percent in percents):
        raise CommandError(-222, "FILT takes percentages from 0 to 99")
    # Never answered: Artisan does not wait, and would take the answer for the next.
    request.connection.artisan.smooth([int(percent) for percent in percents])


def read(request: "Request") -> str:
    """The cold junction, then each channel. A fault is -1. Example: READ"""
    artisan, channels = request.connection.artisan, request.instrument.channels
    digits, cold = artisan.digits, None
    values: list[int | None] = []
    for digit in digits[:2] if digits.endswith("00") else digits:
        # It takes fields by position, so a channel that is off still holds its place.
        channel = channels[int(digit) - 1] if 0 < int(digit) <= len(channels) else None
        values.append(artisan.millicelsius(channel) if channel else None)
        if channel and cold is None:
            cold = channel.reading.cold_millicelsius
    unit = artisan.unit or ("F" if request.instrument.settings.unit == "F" else "C")  # it has no K
    return ",".join(
        [_NO_READING if each is None else TEMPERATURE.plain(each, unit) for each in [cold] + values]
    )


def ignore(request: "Request") -> None:
    """Ignored: there is no heater or fan here. Example: <header>;50"""
