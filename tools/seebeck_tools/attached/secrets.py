"""Asks for a networked board's secrets, and stores them on it. No message repeats one."""

import re
import sys
from collections.abc import Callable, Collection, Mapping
from typing import Any

import click

from seebeck.instrument.network.secrets import SHORTEST_PASSWORD, parts_of
from seebeck.instrument.syntax import quoted
from seebeck_tools.attached.link import Link
from seebeck_tools.errors import UserError
from seebeck_tools.profiles.outputs.network import HOST

_MOST_BYTES = 200  # with its quotes, so that the command fits a line
_MOST_NAME_BYTES = 32
_NONE = "-"


def ask_for_secrets(options: Mapping[str, Any], held: Collection[str]) -> dict[str, str]:
    """Those that are to change. `held` names the ones that the board has."""
    changes: dict[str, str] = {}

    def ask(key: str, question: str, objection: Callable[[str], str] = lambda text: "") -> bool:
        """Returns whether there is one now."""
        if key in held:
            question += f" (Enter keeps it, {_NONE} removes it)"
        elif key != "wifi_name":
            question += " (Enter for none)"
        text = _answer(question, key not in ("wifi_name", "mqtt_user"), objection)
        if text:
            changes[key] = "" if text == _NONE else text
        return bool(changes.get(key, key in held))

    if not ask("wifi_name", "Wi-Fi network's name", _objection_to_name):
        raise UserError("Nothing was changed. Give the network's name, or use --forget.")
    ask("wifi_password", "Its password", _objection_to_wifi_password)
    if options["mqtt"] and ask("mqtt_user", "User name at the MQTT broker"):
        ask("mqtt_password", "Its password")
    ask("alert_url", "Address for alerts, such as http://ntfy.sh/a-secret-topic", _objection_to_url)
    if options["scpi"]:
        ask("scpi_password", "Password for changing settings over the network", _objection_to_short)
    return changes


def store(link: Link, changes: Mapping[str, str]) -> None:
    for key, text in changes.items():
        link.send(f"NETW:SECR {key},{quoted(text)}")
        if error := link.next_error():
            raise UserError(f"The board refused its {key}: {error[1]}.")
    link.tell("NETW:JOIN")


def _answer(question: str, is_hidden: bool, objection: Callable[[str], str]) -> str:
    """From a pipe, each answer is a line, and a bad one is not asked again."""
    while True:
        if sys.stdin.isatty():
            text = str(click.prompt(question, "", is_hidden, show_default=False, err=True))
        else:
            text = sys.stdin.readline().rstrip("\r\n").removeprefix("\ufeff")
        complaint = text not in ("", _NONE) and (_objection_to_any(text) or objection(text))
        if not complaint:
            return text
        if not sys.stdin.isatty():
            raise UserError(f"{question.partition(' (')[0]}: {complaint} Nothing was changed.")
        click.echo(complaint[0].upper() + complaint[1:], err=True)


def _objection_to_any(text: str) -> str:
    if re.search("[\x00-\x1f\x7f\ud800-\udfff]", text):
        return "it has a control character, or is not UTF-8. Type it again."
    return f"keep it under {_MOST_BYTES} bytes." if len(quoted(text).encode()) > _MOST_BYTES else ""


def _objection_to_name(text: str) -> str:
    is_long = len(text.encode()) > _MOST_NAME_BYTES
    return f"a network's name has at most {_MOST_NAME_BYTES} bytes. Check it." if is_long else ""


def _objection_to_wifi_password(text: str) -> str:
    fits = 8 <= len(text.encode()) <= 63 or re.fullmatch("[0-9A-Fa-f]{64}", text)
    return "" if fits else "a Wi-Fi password has from 8 to 63 characters. Check it."


def _objection_to_short(text: str) -> str:
    return f"use {SHORTEST_PASSWORD} characters or more." if len(text) < SHORTEST_PASSWORD else ""


def _objection_to_url(text: str) -> str:
    if text.lower().startswith("https:"):
        return "the board has no TLS, which would hold up its readings. Begin it with http://."
    try:
        if re.fullmatch(HOST, parts_of(text)[0]):
            return ""
    except ValueError:
        pass
    return "write it like http://host/topic, with no spaces, and no password before the host."
