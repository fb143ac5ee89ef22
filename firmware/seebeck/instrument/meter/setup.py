"""Commands that choose what a scan measures, when, and how its readings are written."""

from seebeck.compat import const
from seebeck.instrument.commands.configure import select, set_or_ask
from seebeck.instrument.errors import CommandError
from seebeck.instrument.kinds import Switch
from seebeck.instrument.meter import meter_of
from seebeck.instrument.quantities import COUNT, SECONDS, TEMPERATURE, Quantity
from seebeck.instrument.syntax import channel_numbers, is_header, keyword_among, unquoted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Request
    from seebeck.instrument.setting import Setting

SLOT = const(100)
_MOST_SWEEPS = const(50_000)
_LONGEST_INTERVAL_MS = const(359_999_000)
_INFINITY = const("+9.90000200E+37")  # as the meter writes it
_RANGE_MICROVOLTS = Quantity(6, {"V": 0, "MV": 3, "UV": 6})


def configure_temperature(request: "Request") -> None:
    """Makes the channels the scan list, and resets the trigger and the format.

    Example: CONF:TEMP TC,K,(@101:102)
    """
    select(request)
    _choose_function(request, False)
    meter_of(request).configure(request.channels)


def configure_voltage(request: "Request") -> None:
    """Does the same as CONF:TEMP, but for readings in volts.

    Example: CONF:VOLT:DC 0.1,0.000001,(@101)
    """
    for text in request.take(0, 2):
        if text.upper() not in ("AUTO", "DEF", "DEFAULT"):
            _RANGE_MICROVOLTS.parse(text, 0, 300_000_000)
    _choose_function(request, True)
    request.connection.selected = request.channels
    meter_of(request).configure(request.channels)


def function(request: "Request") -> str | None:
    """What channels measure, with nothing else reset. Example: FUNC "VOLT:DC",(@101)"""
    if request.is_query:
        in_volts = meter_of(request).in_volts
        return ",".join(['"VOLT"' if each in in_volts else '"TEMP"' for each in request.channels])
    words = unquoted(request.take(1, 1)[0]).upper().split(":")
    is_voltage = is_header(words, "VOLTage[:DC]")
    if not (is_voltage or is_header(words, "TEMPerature")):
        raise CommandError(-224, "use TEMPerature or VOLTage:DC")
    _choose_function(request, is_voltage)
    return None


def configuration(request: "Request") -> str:
    """What each channel measures. Example: CONF? (@101)"""
    in_volts = meter_of(request).in_volts
    voltage = '"VOLT +1.000000E-01,+1.000000E-06"'
    return ",".join(
        [voltage if c in in_volts else '"TEMP TC,%s"' % c.settings.type for c in request.channels]
    )


def scan_list(request: "Request") -> str | None:
    """The channels of a sweep. Example: ROUT:SCAN (@101:102)"""
    if request.is_query:
        numbers = [str(SLOT + channel.number) for channel in meter_of(request).scan_list]
        text = "(@%s)" % ",".join(numbers)
        return block_header(len(text)) + text
    text, channels = request.take(1, 1)[0], request.instrument.channels
    chosen = [] if text == "(@)" else channel_numbers(text, len(channels))
    meter = meter_of(request)
    meter.set_scan_list([channels[number - 1] for number in chosen])
    request.connection.selected = meter.scan_list or channels[:1]
    return None


def scan_size(request: "Request") -> str:
    """How many channels a sweep has. Example: ROUT:SCAN:SIZE?"""
    return "%+d" % len(meter_of(request).scan_list)


def trigger_source(request: "Request") -> str | None:
    """What starts each sweep: the end of the last, the timer, or *TRG. Example: TRIG:SOUR TIM"""
    trigger = meter_of(request).trigger
    if request.is_query:
        return trigger.source
    trigger.source = keyword_among(request.take(1, 1)[0], ("IMMediate", "TIMer", "BUS"))
    return None


def trigger_timer(request: "Request") -> str | None:
    """The time from the start of one sweep to the next. Example: TRIG:TIM 10"""
    trigger = meter_of(request).trigger
    if request.is_query:
        return SECONDS.scientific(trigger.interval_ms)
    trigger.interval_ms = SECONDS.parse(request.take(1, 1)[0], 0, _LONGEST_INTERVAL_MS)
    return None


def trigger_count(request: "Request") -> str | None:
    """How many sweeps a scan has, up to 50,000. Example: TRIG:COUN 3"""
    trigger = meter_of(request).trigger
    if request.is_query:
        return _INFINITY if trigger.count is None else COUNT.scientific(trigger.count)
    text = request.take(1, 1)[0]
    is_endless = text.upper() in ("INF", "INFINITY", _INFINITY)
    trigger.count = None if is_endless else COUNT.parse(text, 1, _MOST_SWEEPS)
    return None


class Field:
    """Whether each reading carries the field that the command names. Example: <header> ON"""

    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, request: "Request") -> str | None:
        meter = meter_of(request)
        if request.is_query:
            return Switch().answer(self._name in meter.fields, "")
        is_on = Switch().parse(request.take(1, 1)[0], "")
        meter.fields = [name for name in meter.fields if name != self._name] + [self._name] * is_on
        return None


def time_type(request: "Request") -> str | None:
    """Seconds since the scan began, or the date and time. Example: FORM:READ:TIME:TYPE ABS"""
    meter = meter_of(request)
    if request.is_query:
        return "ABS" if meter.has_absolute_times else "REL"
    meter.has_absolute_times = (
        keyword_among(request.take(1, 1)[0], ("RELative", "ABSolute")) == "ABS"
    )
    return None


class Limit:
    """As without a scan, but refused for a channel that is read in volts.

    Example: <header> 100,(@101)
    """

    def __init__(self, setting: "Setting[int | None]") -> None:
        self._setting = setting

    def __call__(self, request: "Request") -> str | None:
        meter, name = meter_of(request), self._setting.name
        if any(channel in meter.in_volts for channel in request.channels):
            raise CommandError(-221, "alarms take only temperatures")
        if not request.is_query:
            return set_or_ask(request, self._setting)
        answers = []
        for channel in request.channels:
            value = self._setting.value_in(channel.settings)
            if value is None:
                value = meter.parked_limits.get((channel.number, name))
            answers.append(TEMPERATURE.scientific(value, channel.unit))
        return ",".join(answers)


class LimitState:
    """Turns a limit off, or on again. Setting a limit turns it on too. Example: <header> ON"""

    def __init__(self, setting: "Setting[int | None]") -> None:
        self._setting = setting

    def __call__(self, request: "Request") -> str | None:
        setting, parked = self._setting, meter_of(request).parked_limits
        limits = [(channel, setting.value_in(channel.settings)) for channel in request.channels]
        if request.is_query:
            return ",".join([Switch().answer(value is not None, "") for _, value in limits])
        if Switch().parse(request.take(1, 1)[0], ""):
            limits = [
                (channel, parked.get((channel.number, setting.name)) if value is None else value)
                for channel, value in limits
            ]
        else:
            for channel, value in limits:
                if value is not None:
                    parked[channel.number, setting.name] = value
            limits = [(channel, None) for channel, _ in limits]
        for channel, value in limits:  # all are checked before any is changed
            if setting.check:
                setting.check(channel, value, request.instrument.channels)
        for channel, value in limits:
            setattr(channel.settings, setting.name, value)
        request.instrument.apply(request.channels)
        return None


def block_header(length: int) -> str:
    """Of IEEE 488.2's definite-length block."""
    return "#%d%d" % (len(str(length)), length)


def _choose_function(request: "Request", in_volts: bool) -> None:
    for channel in request.channels:
        if in_volts and channel.probe.chip.hides_cold:
            raise CommandError(-221, "channel %d: its chip gives no voltage" % channel.number)
    meter = meter_of(request)
    others = [channel for channel in meter.in_volts if channel not in request.channels]
    meter.in_volts = others + request.channels if in_volts else others
