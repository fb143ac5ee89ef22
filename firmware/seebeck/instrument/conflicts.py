"""Values that are within a setting's limits, and that a channel still cannot take."""

from seebeck.compat import const
from seebeck.instrument.errors import CommandError
from seebeck.instrument.heap import has_room_for
from seebeck.instrument.quantities import SECONDS
from seebeck.probe import Probe, thermocouple_for
from seebeck.thermocouple import Thermocouple, is_loaded

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.sampling.channel import Channel

_CONFLICT = const(-221)
_TABLE_BYTES = const(6000)


def shortest_period_ms(probe: Probe, all_probes: "list[Probe]") -> int:
    """How long this probe's chips need to serve everything that shares them, once each."""
    longest_ms = 0
    for chip in (probe.chip, probe.cold_chip):
        if chip:
            busy_ms = sum(chip.input_ms for other in all_probes if other.chip is chip)
            if any(other.cold_chip is chip and other.converts_cold for other in all_probes):
                busy_ms += chip.cold_ms
            longest_ms = max(longest_ms, busy_ms)
    return longest_ms


def check_period(channel: "Channel", period_ms: int, channels: "list[Channel]") -> None:
    shortest_ms = shortest_period_ms(channel.probe, [each.probe for each in channels])
    if period_ms < shortest_ms:
        raise _conflict(channel, "its chips need %s s or more" % SECONDS.plain(shortest_ms))


def check_type(channel: "Channel", letter: str, _: object) -> None:
    wire_of(channel, letter)
    try:
        thermocouple_for(channel.probe.chip, letter)
    except ValueError as error:
        raise _conflict(channel, str(error))


def wire_of(channel: "Channel", letter: str) -> Thermocouple:
    if letter == channel.probe.thermocouple.type:
        return channel.probe.thermocouple
    if not (is_loaded(letter) or has_room_for(_TABLE_BYTES)):
        raise CommandError(-225, "that type has no room beside the network. Put it in the profile")
    try:
        return Thermocouple(letter)
    except ImportError:  # a board carries only the tables that its chips can use
        raise _conflict(channel, "its chip cannot measure type " + letter)
    except RuntimeError as error:  # the table has failed its check
        raise _conflict(channel, str(error))


def check_cold_source(channel: "Channel", source: str, _: object) -> None:
    probe = channel.probe
    if source == "FIX" and probe.chip.hides_cold:
        raise _conflict(channel, "its chip compensates the cold junction itself")
    if source == "INT" and not (probe.cold_chip or probe.chip.hides_cold):
        raise _conflict(channel, "it has no cold-junction sensor")


def check_high(channel: "Channel", high: int | None, _: object) -> None:
    _check_limits(channel, channel.settings.low_millicelsius, high)


def check_low(channel: "Channel", low: int | None, _: object) -> None:
    _check_limits(channel, low, channel.settings.high_millicelsius)


def check_voltage_correction(channel: "Channel", value: int, _: object) -> None:
    _check_correction(channel, not channel.probe.chip.hides_cold)


def check_cold_offset(channel: "Channel", value: int, _: object) -> None:
    _check_correction(channel, bool(channel.probe.cold_chip) and not channel.probe.chip.hides_cold)


def _check_limits(channel: "Channel", low: int | None, high: int | None) -> None:
    if low is not None and high is not None and low >= high:
        raise _conflict(channel, "the lower limit must be below the upper")


def _check_correction(channel: "Channel", is_possible: bool) -> None:
    if not is_possible:
        raise CommandError(_CONFLICT, "channel %d takes only a probe correction" % channel.number)


def _conflict(channel: "Channel", cause: str) -> CommandError:
    return CommandError(_CONFLICT, "channel %d: %s" % (channel.number, cause))
