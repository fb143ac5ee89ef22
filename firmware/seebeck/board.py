"""Builds the instrument from a profile that the host has checked. Freed once it has."""

import json

from machine import SPI, Pin

from seebeck.compat import const
from seebeck.console.port import Port
from seebeck.instrument import Instrument
from seebeck.probe import Probe
from seebeck.sampling.alarm import Alarm
from seebeck.sampling.channel import Channel
from seebeck.transient import borrow, load

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from seebeck.chips.base import Chip

PROFILE_PATH = "seebeck_board.json"
_PROFILE_FORMAT = const(1)


def load_profile() -> "dict[str, Any]":
    with open(PROFILE_PATH) as file:
        profile: dict[str, Any] = json.load(file)
    if profile["format"] != _PROFILE_FORMAT:
        raise ValueError("format %r is not %d" % (profile["format"], _PROFILE_FORMAT))
    return profile


def build() -> Instrument | None:
    try:
        profile = load_profile()
    except (OSError, ValueError, KeyError) as error:
        print("# Cannot read %s (%r). Run `seebeck flash` again." % (PROFILE_PATH, error))
        return None
    rows = profile["channels"]
    alarms = [_alarm(row["alarm_pin"], row["alarm_level"]) for row in rows]
    for chip in profile["chips"].values():
        if "cs" in chip:  # before the clock first moves
            Pin(chip["cs"], Pin.OUT, value=1)
    buses = {name: _bus(bus) for name, bus in profile["buses"].items()}
    chips = {name: _chip(chip, buses) for name, chip in profile["chips"].items()}
    channels = []
    for index, row in enumerate(rows):
        cold = chips.get(row["cold"], row["cold"])
        probe = Probe(
            chips[row["chip"]], row["type"], row["input"], cold, row.get("lead_ohms") or 0
        )
        channels.append(Channel(index + 1, probe, alarms[index], row["name"], row["period_ms"]))
    processor = profile["processor"]
    port = Port(288 + 192 * len(rows), processor.startswith("rp2"))
    instrument = Instrument(profile["name"], processor, profile["settings"], channels, port)
    configure = borrow("configure")
    configure.use_defaults(instrument)
    configure.apply(instrument)
    return instrument


def _alarm(pin: int | None, level: int) -> Alarm:
    return Alarm(None if pin is None else Pin(pin, Pin.OUT, value=level), level)


def _bus(settings: "dict[str, Any]") -> "Any":
    if "sda" in settings:
        from seebeck.i2c_bus import I2cBus

        return I2cBus(**settings)
    if "sck" in settings:
        sck, mosi = Pin(settings["sck"]), Pin(settings["mosi"])
        # With its chip gone, a floating line could spell a legal MAX6675 or MAX31855 frame.
        miso = Pin(settings["miso"], Pin.IN, Pin.PULL_UP)
        return SPI(settings["id"], baudrate=settings["frequency_hz"], sck=sck, mosi=mosi, miso=miso)
    from onewire import OneWire

    return OneWire(Pin(settings["data"]))


def _chip(settings: "dict[str, Any]", buses: "dict[str, Any]") -> "Chip":
    model = settings["model"]
    driver = getattr(load("chips." + model), model.upper())
    bus: Any = buses.get(settings.get("bus", ""))
    wiring: tuple[object, ...] = () if bus is None else (bus,)
    if "cs" in settings:
        wiring = (bus, Pin(settings["cs"]))
    elif "address" in settings:
        wiring = (bus.i2c, settings["address"])
    chip: Chip = driver(*wiring, **settings["options"])
    if "address" in settings:
        chip.recover_bus = bus.recover
    return chip
