"""Runs beside Home Assistant. Reads payloads by topic, and prints each sensor's state by name."""

import asyncio
import json
import sys
import tempfile

from homeassistant.components.mqtt import discovery, sensor
from homeassistant.components.mqtt.const import PAYLOAD_NONE
from homeassistant.components.mqtt.models import MqttValueTemplate
from homeassistant.components.mqtt.schemas import DEVICE_DISCOVERY_SCHEMA
from homeassistant.components.sensor.const import DEVICE_CLASS_UNITS
from homeassistant.const import __version__
from homeassistant.core import HomeAssistant


def state_of(hass, device, component, payloads):
    discovery._merge_common_device_options(component, device)
    assert component.pop("platform") == "sensor"
    config = sensor.DISCOVERY_SCHEMA(component)
    assert component.keys() <= config.keys(), "a key that it does not know is dropped unsaid"
    assert payloads[config["availability_topic"]] == config["payload_available"]
    if unit := config.get("unit_of_measurement"):
        assert unit in DEVICE_CLASS_UNITS[config["device_class"]]
    config["value_template"].hass = hass
    template = MqttValueTemplate(config["value_template"])
    state = template.async_render_with_possible_json_value(payloads[config["state_topic"]])
    assert state in config.get("options", [state])
    return config["name"], "unknown" if state == PAYLOAD_NONE else state


async def main():
    payloads = json.load(sys.stdin)
    (topic,) = [each for each in payloads if each.startswith("homeassistant/")]
    assert discovery.TOPIC_MATCHER.match(topic.removeprefix("homeassistant/"))
    device = json.loads(payloads[topic])
    with tempfile.TemporaryDirectory() as folder:
        hass = HomeAssistant(folder)
        discovery._replace_all_abbreviations(device)
        DEVICE_DISCOVERY_SCHEMA(device)
        components = device["components"].values()
        states = dict(state_of(hass, device, each, payloads) for each in components)
    print(json.dumps([__version__, states]))


asyncio.run(main())
