"""What a board says of its network, in words."""

import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from seebeck_tools.attached.link import Link
from seebeck_tools.errors import UserError

_JOIN_S = 35
_SERVICES_S = 25
_POLL_S = 0.5
_NOT_JOINED = {
    "unset": "It has no network to join. Run `seebeck wifi`.",
    "wrong_password": "The network refused the password. Run `seebeck wifi` again.",
    "not_found": "It finds no network of that name. Check the spelling and the distance, and that "
    "the network is on 2.4 GHz.",
}
_NO_ANSWER = "The network gave it no address. Check the password, the distance and the router."
_OF_A_SERVICE = {
    "ok": "working",
    "waiting": "nothing has been sent yet",
    "unknown_name": "its host's name is not known. Check the spelling, or use a numeric address",
    "no_answer": "no answer. Check the address and the port",
}


class NetworkState(NamedTuple):
    wifi: str
    address: str
    clock: str
    mqtt: str
    alerts: str


def network_options(link: Link) -> dict[str, Any]:
    options = link.profile().outputs.get("network")
    if options is None:
        raise UserError(
            f"The board on {link.port} has no network. Add a [network] table to its profile, or "
            "choose picow-kiln, and run `seebeck flash`."
        )
    link.send("NETW:STAT?")
    if link.next_error():
        raise UserError(
            "The board's network has not started. Reset the board, and `seebeck doctor` says why."
        )
    return options


def settled_state(link: Link) -> NetworkState:
    """Once it has joined and tried its servers. Raises UserError if it does not join."""
    state = _wait(link, _JOIN_S, lambda state: state.wifi in ("joined", "wrong_password", "unset"))
    if state.wifi != "joined":
        raise UserError(f"The board has not joined. {_NOT_JOINED.get(state.wifi, _NO_ANSWER)}")
    return _wait(link, _SERVICES_S, lambda state: "waiting" not in state)


def service_lines(state: NetworkState, options: Mapping[str, Any]) -> Iterator[str]:
    yield f"It also answers as http://{options['name']}.local/, where that kind of name works."
    for title, condition, refusal in (
        ("Clock", state.clock, "the time server does not know the time. Choose another"),
        ("MQTT", state.mqtt, "the broker refused the board. Check the user and the password"),
        ("Alerts", state.alerts, "the server refused an alert. Check the address"),
    ):
        if condition != "unset":
            yield f"{title}: {_OF_A_SERVICE.get(condition, refusal)}."


def _wait(link: Link, patience_s: float, is_done: Callable[[NetworkState], bool]) -> NetworkState:
    deadline_s = time.monotonic() + patience_s + link.extra_patience_s
    while True:
        state = NetworkState(*link.ask("NETW:STAT?").split(","))
        if is_done(state) or time.monotonic() > deadline_s:
            return state
        time.sleep(_POLL_S)
