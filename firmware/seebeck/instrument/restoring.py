"""The commands that would restore the present settings and calibration."""

from seebeck.compat import const
from seebeck.instrument.quantities import TEMPERATURE
from seebeck.instrument.setting import TOPICS
from seebeck.instrument.settings import (
    BoardSettings,
    ChannelSettings,
    ConnectionSettings,
    Corrections,
)
from seebeck.instrument.syntax import shortest_header

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.core import Instrument
    from seebeck.instrument.sampling.channel import Channel
    from seebeck.instrument.setting import Setting, Settings

_SAVED = ChannelSettings.declared + BoardSettings.declared + ConnectionSettings.declared
# By topic, which puts the board's unit first: setting it takes away the channels' own.
_IN_ORDER = [setting for topic in TOPICS for setting in _SAVED if setting.topic == topic]


def commands_for(instrument: "Instrument") -> list[str]:
    """Only what differs from the profile, so that a change to the profile shows through."""
    lines = _clearing_low_limits(instrument.channels)
    for setting in _IN_ORDER:
        if setting.group is ChannelSettings:
            lines += _channel_commands(setting, instrument.channels)
            continue
        is_boards = setting.group is BoardSettings
        if value := _changed(
            setting, instrument.settings if is_boards else instrument.console.settings
        ):
            lines.append("%s %s" % (shortest_header(setting.header), value))
    for channel in instrument.channels:
        lines += calibration_commands(channel)
    return lines


def calibration_commands(channel: "Channel") -> list[str]:
    """A chip's corrections are guarded by its name, so that they never reach another."""
    lines, corrections, where = [], channel.corrections, ",(@%d)" % channel.number
    for setting in Corrections.declared:
        if value := _changed(setting, corrections):
            role = "RJUN" if "RJUN" in setting.header else "ADC"
            guard = "CAL:REQ %s,%s%s" % (role, chip_name(channel, role), where)
            lines.append("%s;:%s %s%s" % (guard, shortest_header(setting.header), value, where))
    if corrections.points:
        ends = [TEMPERATURE.plain(end, "C") for point in corrections.points for end in point]
        lines.append("CAL:PROB %s,%sCEL%s" % (corrections.probe_type, "CEL,".join(ends), where))
    return lines


def chip_name(channel: "Channel", role: str) -> str:
    return type(channel.probe.chip if role == "ADC" else channel.probe.cold_chip).__name__


def _clearing_low_limits(channels: "list[Channel]") -> list[str]:
    """The high limit is restored first, and the profile's low one must not stand in its way."""
    lines = []
    for channel in channels:
        high = channel.settings.high_millicelsius
        low = channel.settings.from_profile.get(ChannelSettings.low_millicelsius.name)
        if high is not None and isinstance(low, int) and low >= high:
            lines.append("CALC:LIM:LOW OFF,(@%d)" % channel.number)
    return lines


def _channel_commands(setting: "Setting[object]", channels: "list[Channel]") -> list[str]:
    """Channels that agree share a line."""
    numbers: dict[str, list[str]] = {}
    for channel in channels:
        if value := _changed(setting, channel.settings):
            numbers.setdefault(value, []).append(str(channel.number))
    return [
        "%s %s,(@%s)" % (shortest_header(setting.header), value, ",".join(numbers[value]))
        for value in sorted(numbers)
    ]


def _changed(setting: "Setting[object]", holder: "Settings") -> str:
    """Its value as a parameter; nothing if that is the default."""
    value = setting.value_in(holder)
    return "" if value == holder.default_of(setting) else setting.kind.saved(value, "C")
