"""Puts settings to work. Sampling needs none of this, so it is loaded only for a change."""

import json

from seebeck.compat import const
from seebeck.probe import thermocouple_for
from seebeck.sampling.statistics import Rate, Statistics
from seebeck.transient import borrow

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.instrument import Instrument
    from seebeck.probe import Probe
    from seebeck.sampling.channel import Channel

FORMATS = ("text", "csv", "jsonl", "plot")
NAME_BYTES = const(16)
SHORTEST_PERIOD_MS = const(100)
LONGEST_PERIOD_MS = const(3_600_000)
_LONGEST_RECORD_BYTES = const(288)
_LONGEST_PLOT_FIELD_BYTES = const(32)
_CSV_HEADER = "time_ms,channel,name,type,temperature,unit,cold,status,alarm,warnings"


def is_name(text: str) -> bool:
    printable = all(sign >= " " and not "\x7f" <= sign < "\xa0" for sign in text)
    return printable and 0 < len(text.encode()) <= NAME_BYTES and text == text.strip()


def shortest_period_ms(probe: "Probe", all_probes: "list[Probe]") -> int:
    """How long this probe's chips need to serve everything that shares them, once each."""
    longest_ms = SHORTEST_PERIOD_MS
    for chip in (probe.chip, probe.cold_chip):
        if chip:
            busy_ms = sum(chip.input_ms for other in all_probes if other.chip is chip)
            if any(other.cold_chip is chip and other.converts_cold for other in all_probes):
                busy_ms += chip.cold_ms
            longest_ms = max(longest_ms, busy_ms)
    return longest_ms


def defaults_of(channel: "Channel") -> "dict[str, Any]":
    name, letter, period_ms, fixed_cold = channel.from_profile
    return {
        "name": name,
        "type": letter,
        "period": period_ms,
        "cold": "INT" if fixed_cold is None else "FIX",
        "fixed_cold": fixed_cold or 0,
        "median": 1,
        "smoothing": 0,
        "rate_window": 30_000,
        "high": None,
        "low": None,
        "hysteresis": 1000,
        "latch": False,
    }


def use_defaults(instrument: "Instrument") -> None:
    instrument.settings = instrument.defaults.copy()
    for channel in instrument.channels:
        channel.settings = defaults_of(channel)


def apply(instrument: "Instrument") -> None:
    """Call it after changing the instrument's settings, a channel's, or its calibration."""
    mains_hz = instrument.settings["mains"]
    for chip in instrument.sampler.chips:
        if chip.mains_hz != mains_hz:
            chip.set_mains(mains_hz)
    for channel in instrument.channels:
        _apply_to_channel(channel)
    _apply_to_stream(instrument)
    instrument.sampler.reschedule()


def _apply_to_channel(channel: "Channel") -> None:
    """Readings and summaries that the change outdates are dropped."""
    settings, probe, alarm = channel.settings, channel.probe, channel.alarm
    channel.period_ms = settings["period"]
    fixed_cold = settings["fixed_cold"] if settings["cold"] == "FIX" else None
    applied = (
        settings["median"],
        settings["smoothing"],
        settings["rate_window"],
        settings["type"],
        fixed_cold,
        channel.calibration,
    )
    if applied[:3] != channel.applied[:3]:
        channel.filters = []
        if settings["median"] > 1 or settings["smoothing"]:
            from seebeck.sampling.filters import Median, Smoothing

            channel.filters += [Median(settings["median"])] if settings["median"] > 1 else []
            channel.filters += [Smoothing(settings["smoothing"])] if settings["smoothing"] else []
        channel.rate = Rate(settings["rate_window"])
    if applied[3:] != channel.applied[3:]:
        probe.fixed_cold_millicelsius = fixed_cold
        probe.use(thermocouple_for(probe.chip, settings["type"]))
        probe.calibration = None
        if channel.calibration:
            from seebeck.calibration import Calibration

            probe.calibration = Calibration(channel.calibration, settings["type"])
        channel.statistics = Statistics()
        channel.start_over()
    channel.applied = applied
    alarm.high_millicelsius = settings["high"]
    alarm.low_millicelsius = settings["low"]
    alarm.hysteresis_millicelsius = settings["hysteresis"]
    alarm.latching = settings["latch"]
    alarm.update(channel.reading.millicelsius)


def _apply_to_stream(instrument: "Instrument") -> None:
    stream, channels = instrument.stream, instrument.channels
    line_format, unit = instrument.settings["format"], instrument.settings["unit"]
    if line_format != stream.format:
        module = "records" if line_format in ("csv", "jsonl") else line_format
        stream.put_line = borrow("console." + module).put_line
    stream.format, stream.unit = line_format, unit
    plot_bytes = _LONGEST_PLOT_FIELD_BYTES * len(channels) + 2
    stream.longest_line_bytes = plot_bytes if line_format == "plot" else _LONGEST_RECORD_BYTES
    stream.header = _CSV_HEADER if line_format == "csv" else ""
    name_width = max(len(channel.settings["name"]) for channel in channels)
    stream.labels = [_label(line_format, channel, name_width).encode() for channel in channels]
    middles = {"csv": "," + unit + ",", "jsonl": ',"unit":"' + unit + '","cold":'}
    stream.after_temperature = middles.get(
        line_format, " K " if unit == "K" else " °" + unit
    ).encode()


def _label(line_format: str, channel: "Channel", name_width: int) -> str:
    """The part of a channel's line that does not change, with the name made harmless."""
    name: str = channel.settings["name"]
    letter = channel.settings["type"]
    if line_format == "text":
        return " s  %s%s  %s" % (name, " " * (name_width - len(name)), letter)
    if line_format == "plot":
        return "".join("_" if sign in " ,:#" else sign for sign in name) + ":"
    if line_format == "jsonl":
        fields = (channel.number, json.dumps(name), letter)
        return ',"channel":%d,"name":%s,"type":"%s","temperature":' % fields
    if name[0] in "=+-@":  # a spreadsheet would run it as a formula
        name = "'" + name
    if any(sign in name for sign in ',;"'):
        name = '"' + name.replace('"', '""') + '"'
    return ",%d,%s,%s," % (channel.number, name, letter)
