"""The TC4 protocol's settings, as Artisan sends them. Its READ is in `latest`."""

from seebeck.commands.syntax import CommandError, is_digits
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.commands.interpreter import Request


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
