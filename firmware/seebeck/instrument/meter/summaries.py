"""Commands that give a scan's statistics."""

from seebeck.compat import const
from seebeck.instrument.commands import configure
from seebeck.instrument.meter import meter_of
from seebeck.instrument.meter.memory import VDC
from seebeck.instrument.quantities import DIFFERENCE, TEMPERATURE, VOLTS
from seebeck.instrument.sampling.statistics import Statistics

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from seebeck.instrument.commands.interpreter import Request
    from seebeck.instrument.sampling.channel import Channel


class Summary:
    """The lowest, highest, mean or span. After INIT, of that scan. Example: <header> (@101)"""

    def __init__(
        self, value_of: "Callable[[Statistics], int | None]", is_span: bool = False
    ) -> None:
        self._value_of = value_of
        self._degrees = DIFFERENCE if is_span else TEMPERATURE

    def __call__(self, request: "Request") -> str:
        answers = []
        for channel in request.channels:
            quantity = VOLTS if channel in meter_of(request).in_volts else self._degrees
            value = self._value_of(_statistics(request, channel))
            answers.append(quantity.scientific(value, channel.unit))
        return ",".join(answers)


def span(statistics: Statistics) -> int | None:
    low, high = statistics.minimum, statistics.maximum
    return None if low is None or high is None else high - low


def count(request: "Request") -> str:
    """How many good readings the statistics cover. Example: CALC:AVER:COUN? (@101)"""
    return ",".join([str(_statistics(request, channel).count) for channel in request.channels])


def clear_statistics(request: "Request") -> None:
    """Starts the statistics again. Example: CALC:AVER:CLE (@101)"""
    configure.clear_statistics(request)
    if scan := meter_of(request).scan:
        for channel in request.channels:
            if channel.number in scan.statistics:
                scan.statistics[channel.number] = Statistics()


def _statistics(request: "Request", channel: "Channel") -> Statistics:
    meter = meter_of(request)
    in_volts = channel in meter.in_volts
    if meter.scan and channel.number in meter.scan.last:
        is_same_function = (meter.scan.last[channel.number][1] == VDC) == in_volts
        return meter.scan.statistics[channel.number] if is_same_function else Statistics()
    return Statistics() if in_volts or meter.scan else channel.statistics
