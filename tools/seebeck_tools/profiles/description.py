"""A profile in words: what to connect, and what to expect of it."""

from collections.abc import Iterator
from typing import Any

from seebeck_tools.profiles.outputs import display
from seebeck_tools.profiles.profile import ChipEntry, Profile
from seebeck_tools.reference import Curve, units
from seebeck_tools.reference.standard import lead_colours, typical_celsius

Rows = list[tuple[str, ...]]


def connections(profile: Profile, chip_name: str) -> list[tuple[str, str]]:
    """Each of the chip's bus pins, and the processor's pin that it goes to."""
    chip = profile.chips[chip_name]
    pins = dict(profile.buses[chip.bus].pins) if chip.bus else {}
    if chip.cs is not None:
        pins["cs"] = chip.cs
    named = chip.facts.bus_pins.items()
    return [(name, profile.processor.pin_name(pins[role])) for role, name in named]


def range_celsius(chip: ChipEntry, curve: Curve) -> tuple[float, float]:
    """What the chip reads of a type that it takes: all of it, unless the chip stops sooner."""
    low, high = chip.facts.range_celsius(chip.options, curve.name)
    return max(low, curve.inverse_low_celsius), min(high, curve.high_celsius)


def sections(profile: Profile) -> Iterator[tuple[str, Rows]]:
    unit = profile.settings["unit"]
    for name, chip in profile.chips.items():
        facts = chip.facts
        rows: Rows = list(connections(profile, name))
        if chip.bus:
            rows.append(("Bus", profile.buses[chip.bus].words))
        if chip.address is not None:
            rows.append(("Address", f"0x{chip.address:02X}, with 4.7 kΩ pull-ups on SDA and SCL"))
        rows.append(("Also", units.reworded(facts.other_wiring, unit)))
        for channel in profile.channels:
            if channel.chip == name:
                plus, minus = facts.input_pins[channel.input]
                leads = (f"{channel.name}'s + and - leads", lead_colours(channel.type))
                rows.append((f"{plus}, {minus}", ": ".join(filter(None, leads))))
        if facts.input_network:
            rows.append(("Each input", units.reworded(facts.input_network, unit)))
        rows += [("Cannot see", units.reworded(fault, unit)) for fault in facts.unseen.values()]
        yield f"{name}: {chip.model.upper()}", rows
    if options := profile.outputs.get("display"):
        yield f"display: {options['model'].upper()}", _display_rows(profile, options)
    if options := profile.outputs.get("log"):
        yield "Log", [("Entries", f"every {options['every_s']} s, for `seebeck download` to fetch")]
    if options := profile.outputs.get("network"):
        yield "Network", _network_rows(options)
    yield "Channels", [_channel_row(profile, index) for index in range(len(profile.channels))]


def display_connections(profile: Profile) -> list[tuple[str, str]]:
    """Each of the display's bus pins, and the processor's pin that it goes to."""
    pins = profile.buses[profile.outputs["display"]["bus"]].pins
    named = display.FACTS.bus_pins.items()
    return [(name, profile.processor.pin_name(pins[role])) for role, name in named]


def _display_rows(profile: Profile, options: dict[str, Any]) -> Rows:
    return [
        *display_connections(profile),
        ("Address", f"0x{options['address']:02X}. Most modules have their own pull-ups."),
        ("Size", f"128 by {options['height']} pixels"),
        ("Also", display.FACTS.other_wiring),
    ]


def _network_rows(options: dict[str, Any]) -> Rows:
    broker = options["mqtt"]
    return [
        ("Page", f"http://{options['name']}.local/, once `seebeck wifi` has been run"),
        ("SCPI", "on port 5025" if options["scpi"] else "over USB only"),
        ("MQTT", f"{broker['host']}, port {broker['port']}" if broker else "off"),
    ]


def _channel_row(profile: Profile, index: int) -> tuple[str, ...]:
    channel, unit = profile.channels[index], profile.settings["unit"]
    curve = profile.curve(channel.type)
    celsius = typical_celsius(curve)
    step_microvolts = profile.chips[channel.chip].step_microvolts
    step = step_microvolts / curve.seebeck_microvolts_per_celsius(celsius)
    resolution = f"{units.difference_in(max(step, 0.001), unit):.2g} {units.symbol(unit)}"
    if isinstance(channel.cold, int | float):
        cold = f"fixed at {units.temperature_words(channel.cold, unit)}"
    else:
        cold = f"from {profile.cold_sensor(channel)}"
    notes = [
        units.span_words(*range_celsius(profile.chips[channel.chip], curve), unit),
        f"every {channel.period_ms} ms",
        f"resolution {resolution} at {units.temperature_words(celsius, unit, 0)}",
        f"cold junction {cold}",
    ]
    if channel.lead_ohms:
        notes.append(f"leads of {channel.lead_ohms:g} Ω")
    for side in ("high", "low"):
        if isinstance(limit := (channel.settings or {}).get(f"{side}_millicelsius"), int):
            notes.append(f"{side} alarm at {units.temperature_words(limit / 1000, unit)}")
    if channel.alarm_pin is not None:
        pin = profile.processor.pin_name(channel.alarm_pin)
        notes.append(f"{pin} {'high' if channel.alarm_level else 'low'} on alarm")
    return str(index + 1), channel.name, f"type {channel.type}", ", ".join(notes)
