"""A profile's [network] table."""

import re
from typing import Any

from seebeck_tools.profiles.section import Section
from seebeck_tools.profiles.wiring import Wiring

_LABEL = r"[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?"
HOST = rf"(?=.{{1,100}}$){_LABEL}(?:\.{_LABEL})*"
USUAL_NAME = "seebeck"
_MOST_NAME_CHARACTERS = 32
_MQTT_PORT = 1883
_NEEDS_PSRAM = ("esp32", "esp32c3")


def options_in(section: Section, wiring: Wiring) -> dict[str, Any]:
    _check_processor(section, wiring)
    _refuse_secrets(section)
    section.allow("name", "scpi", "mqtt", "time_server")
    name = section.text("name", USUAL_NAME).lower()
    if objection := objection_to_name(name):
        raise section.error("name", objection)
    time_server = section.text("time_server", "pool.ntp.org").lower()
    if not re.fullmatch(HOST, time_server):
        raise section.error("time_server", "give a host's name, or its numeric address.")
    return {
        "name": name,
        "scpi": section.choice("scpi", (False, True), False),
        "mqtt": _broker(section),
        "time_server": time_server,
    }


def objection_to_name(name: str) -> str | None:
    if len(name) <= _MOST_NAME_CHARACTERS and re.fullmatch(_LABEL, name):
        return None
    return (
        f"{name!r} will not do. Use up to {_MOST_NAME_CHARACTERS} letters, digits and inner "
        "hyphens, and leave out .local."
    )


def _check_processor(section: Section, wiring: Wiring) -> None:
    processor = wiring.processor
    if not processor.has_radio:
        raise section.error(
            "", 'this needs a board with a radio. Write processor = "pico_w" or "pico2_w".'
        )
    if processor.name in _NEEDS_PSRAM:
        words = (
            f"beside Wi-Fi, an {processor.name} is unlikely to have the memory for this, unless it "
            "has PSRAM and MicroPython's SPIRAM build. An esp32s3 has."
        )
        wiring.warnings.append(section.remark("", words))


def _refuse_secrets(section: Section) -> None:
    for key in ("ssid", "password", "wifi_name", "wifi_password", "mqtt_password", "alert_url"):
        if section.get(key, None) is not None:
            raise section.error(key, "a profile holds no secrets. Remove it: see `seebeck wifi`.")


def _broker(section: Section) -> dict[str, Any] | None:
    """No complaint repeats the text, which may hold a password."""
    text = section.get("mqtt", "")
    if text in ("", False):
        return None
    text = str(text).strip().lower()
    if "@" in text:
        raise section.error("mqtt", "leave out the user and password. `seebeck wifi` stores them.")
    if text.startswith(("mqtts:", "ssl:", "wss:")):
        raise section.error("mqtt", "the board has no TLS. Use mqtt://, on a trusted network.")
    place, _, port = text.removeprefix("mqtt://").removesuffix("/").partition(":")
    is_port = re.fullmatch("[0-9]{0,5}", port) and 0 < int(port or _MQTT_PORT) < 65_536
    if text == "true" or not (re.fullmatch(HOST, place) and is_port):
        raise section.error("mqtt", 'write it like "mqtt://homeassistant.local:1883".')
    return {"host": place, "port": int(port or _MQTT_PORT)}
