"""Builds the instrument from the board file, a profile that the host has checked."""

import json

from machine import Pin

import seebeck.instrument.files as files
from seebeck.compat import const
from seebeck.instrument.core import Instrument
from seebeck.instrument.files import PROFILE_PATH
from seebeck.instrument.sampling.alarm import Alarm
from seebeck.instrument.sampling.channel import Channel
from seebeck.instrument.settings import TYPE, BoardSettings, ChannelSettings
from seebeck.ports import Port, port_of
from seebeck.probe import Probe

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.chips.base import Chip

    Json = dict[str, Any]

_PROFILE_FORMAT = const(1)


def build() -> Instrument | None:
    """None once it has said why there can be no instrument."""
    try:
        profile: Json = json.loads(files.read(PROFILE_PATH))
        if profile["format"] != _PROFILE_FORMAT:
            raise ValueError("format %r is not %d" % (profile["format"], _PROFILE_FORMAT))
    except (OSError, ValueError, KeyError) as error:
        print("# Cannot read %s (%r). Run `seebeck flash` again." % (PROFILE_PATH, error))
        return None
    rows = profile["channels"]
    alarms = [_alarm(row["alarm_pin"], row["alarm_level"]) for row in rows]
    TYPE.of_profile = tuple(sorted({row["type"] for row in rows} - set(TYPE.keywords)))
    port = port_of(profile["processor"])
    buses = _buses(profile, port)
    chips = {name: _chip(chip, buses) for name, chip in profile["chips"].items()}
    try:
        channels = [_channel(at + 1, row, chips, alarms[at]) for at, row in enumerate(rows)]
    except RuntimeError as error:  # a table has failed its check, and the alarms stay on
        print("#", error)
        return None
    instrument = Instrument(profile["name"], port, BoardSettings(profile["settings"]), channels)
    instrument.store.recall_now()
    outputs = profile.get("outputs", {})
    for name in sorted(outputs):  # the network last, to take what room is left
        options = outputs[name]
        package = "seebeck.instrument." if name == "network" else "seebeck.instrument.outputs."
        module = __import__(package + name, None, None, ("create",))
        if "bus" in options:
            options["bus"] = buses[options["bus"]]
        if output := module.create(instrument, options):
            instrument.subscribe(output)
    return instrument


def _alarm(pin: int | None, level: int) -> Alarm:
    return Alarm(None if pin is None else Pin(pin, Pin.OUT, value=level), level)


def _channel(number: int, row: "Json", chips: "dict[str, Chip]", alarm: Alarm) -> Channel:
    cold = chips.get(row["cold"], row["cold"])
    probe = Probe(chips[row["chip"]], row["type"], row["input"], cold, row.get("lead_ohms") or 0)
    given = dict(row.get("settings", {}), name=row["name"], type=row["type"])
    given["period_ms"] = row["period_ms"]
    if probe.fixed_cold_millicelsius is not None:
        given.update(cold_source="FIX", fixed_cold_millicelsius=probe.fixed_cold_millicelsius)
    return Channel(number, probe, alarm, ChannelSettings(given))


def _buses(profile: "Json", port: Port) -> "dict[str, object]":
    for chip in profile["chips"].values():
        if "cs" in chip:  # before the clock first moves
            Pin(chip["cs"], Pin.OUT, value=1)
    return {name: open_bus(bus, port) for name, bus in profile["buses"].items()}


def open_bus(settings: "Json", port: Port) -> object:
    if "sda" in settings and settings["id"] < 0:
        from seebeck.instrument.soft_i2c_bus import SoftI2cBus

        return SoftI2cBus(port, settings["frequency_hz"], settings["sda"], settings["scl"])
    if "sda" in settings:
        from seebeck.instrument.i2c_bus import I2cBus

        return I2cBus(port, **settings)
    if "sck" in settings:
        return port.open_spi(**settings)
    from onewire import OneWire

    return OneWire(Pin(settings["data"]))


def _chip(settings: "Json", buses: "Json") -> "Chip":
    model = settings["model"]
    driver = getattr(
        __import__("seebeck.chips." + model, None, None, (model.upper(),)), model.upper()
    )
    options = settings["options"]
    if "bus" not in settings:
        chip: Chip = driver(**options)
    elif "cs" in settings:
        chip = driver(buses[settings["bus"]], Pin(settings["cs"]), **options)
    elif "address" in settings:
        bus = buses[settings["bus"]]
        chip = driver(bus.i2c, settings["address"], **options)
        chip.recover_bus = bus.recover
    else:
        chip = driver(buses[settings["bus"]], **options)
    return chip
