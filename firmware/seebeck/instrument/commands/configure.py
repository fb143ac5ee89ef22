"""Commands that set, ask or reset settings."""

from seebeck.compat import const
from seebeck.instrument.kinds import Switch
from seebeck.instrument.sampling.statistics import Statistics
from seebeck.instrument.settings import (
    BoardSettings,
    ChannelSettings,
    ConnectionSettings,
    Corrections,
)
from seebeck.instrument.syntax import is_keyword, keyword_among, shortest_header

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request
    from seebeck.instrument.sampling.channel import Channel
    from seebeck.instrument.setting import Setting, Settings, T


class SettingCommand:
    """The command that a declaration gives."""

    def __init__(self, setting: "Setting[object]") -> None:
        self._setting = setting

    def __call__(self, request: "Request") -> str | None:
        return set_or_ask(request, self._setting)


def set_or_ask(request: "Request", setting: "Setting[T]") -> str | None:
    if setting.group is BoardSettings:
        return _of_board(request, setting, request.instrument.settings)
    if setting.group is ConnectionSettings:
        return _of_connection(request, setting)
    if request.is_query:
        answer = setting.kind.answer
        return ",".join(
            [
                answer(setting.value_in(_holder(setting, each)), each.unit)
                for each in request.channels
            ]
        )
    _set_channels(request, setting, request.take(1, 1)[0])
    return None


def unit(request: "Request") -> str | None:
    """The unit of every temperature, sent or received. With a list, only of those channels.

    Example: UNIT:TEMP F
    """
    if request.has_channel_list:
        if request.is_query:
            return ",".join([channel.unit for channel in request.channels])
        return set_or_ask(request, ChannelSettings.unit)
    answer = set_or_ask(request, BoardSettings.unit)
    if not request.is_query:
        for channel in request.instrument.channels:
            channel.settings.unit = ""
        request.instrument.apply(request.instrument.channels)
    return answer


def select(request: "Request") -> None:
    """Sets the type and selects the channels. Example: CONF:TEMP TC,K,(@1:2)"""
    parameters = request.take(0, 4)  # a meter's range and resolution may follow
    if parameters:
        keyword_among(parameters[0], ("TCouple", "DEFault"))
    if len(parameters) > 1 and not is_keyword(parameters[1].upper(), "DEFault"):
        _set_channels(request, ChannelSettings.type, parameters[1])
    request.connection.selected = request.channels
    request.connection.has_initiated = False


def configuration(request: "Request") -> str:
    """What each channel measures. Example: CONF?"""
    return ",".join(['"TEMP TC,%s"' % channel.settings.type for channel in request.channels])


def stream(request: "Request") -> str | None:
    """Whether readings are sent unasked. Example: stream on"""
    connection = request.connection
    if request.is_query:
        return Switch().answer(connection.stream.is_on, "")
    connection.stream.switch(Switch().parse(request.take(1, 1)[0], ""))
    connection.has_set_stream = True
    return None


def remote(request: "Request") -> None:
    """Stops the stream. Example: <header>"""
    connection = request.connection
    connection.was_streaming = connection.was_streaming or connection.stream.is_on
    connection.stream.switch(False)
    connection.has_set_stream = True


def local(request: "Request") -> None:
    """Puts the stream back as it was at power-on, or before SYSTem:REMote. Example: SYST:LOC"""
    connection = request.connection
    connection.stream.switch(connection.was_streaming or connection.settings.starts_streaming)
    connection.was_streaming = False
    connection.has_set_stream = True


def clear_statistics(request: "Request") -> None:
    """Starts the statistics again. Example: CALC:AVER:CLE"""
    for channel in request.channels:
        channel.statistics = Statistics()


def clear_alarm(request: "Request") -> None:
    """Clears a latched alarm. Example: CALC:LIM:CLE"""
    for channel in request.channels:
        channel.alarm.clear(channel.reading.millicelsius)


def reset(request: "Request") -> None:
    """Goes back to the profile's settings. Calibration stays. Example: *RST"""
    instrument, connection = request.instrument, request.connection
    request.channels = instrument.channels
    instrument.settings.reset()
    connection.settings.reset()
    connection.meter = None
    connection.has_initiated = False
    connection.selected = instrument.channels[:1]
    for channel in instrument.channels:
        channel.settings.reset()
    instrument.store.has_changes = True
    instrument.apply(instrument.channels)
    clear_alarm(request)
    clear_statistics(request)


def _of_board(request: "Request", setting: "Setting[T]", holder: "Settings") -> str | None:
    instrument = request.instrument
    if request.is_query:
        return setting.kind.answer(setting.value_in(holder), instrument.settings.unit)
    value = setting.kind.parse(request.take(1, 1)[0], instrument.settings.unit)
    setattr(holder, setting.name, value)
    instrument.apply([])
    if request.connection.wants_confirmation or setting.name != ConnectionSettings.format.name:
        _note_change(request, setting, "The board", value, instrument.settings.unit)
    return None


def _of_connection(request: "Request", setting: "Setting[T]") -> str | None:
    connection = request.connection
    answer = _of_board(request, setting, connection.settings)
    if not request.is_query and setting.name == ConnectionSettings.format.name:
        # A stream that runs goes on, with a new header if it needs one.
        connection.has_set_stream = connection.stream.is_on
        connection.stream.switch(connection.stream.is_on)
    return answer


def _set_channels(request: "Request", setting: "Setting[T]", text: str) -> None:
    values: dict[str, T] = {}  # by unit
    for channel in request.channels:  # all are checked before any is changed
        if channel.unit not in values:
            values[channel.unit] = setting.kind.parse(text, channel.unit)
        if setting.check:
            setting.check(channel, values[channel.unit], request.instrument.channels)
    for channel in request.channels:
        setattr(_holder(setting, channel), setting.name, values[channel.unit])
        _note_change(request, setting, channel.settings.name, values[channel.unit], channel.unit)
    request.instrument.apply(request.channels)


def _note_change(
    request: "Request", setting: "Setting[T]", whose: str, value: "T", unit: str
) -> None:
    request.instrument.store.has_changes = True
    if request.connection.wants_confirmation:
        phrase = setting.in_status or shortest_header(setting.header) + " %s"
        is_off = value is None  # a limit, whose phrase names it and then says where it is
        words = (
            phrase.split(" at ")[0] + " off" if is_off else phrase % setting.kind.plain(value, unit)
        )
        request.connection.confirm("%s: %s. Not yet saved: type `save`." % (whose, words))


def _holder(setting: "Setting[T]", channel: "Channel") -> "Settings":
    return channel.corrections if setting.group is Corrections else channel.settings
