"""Looks up a host's address by DNS (RFC 1035), or by multicast DNS if it ends in .local."""

from os import urandom

from seebeck.compat import const
from seebeck.instrument.network.sockets import ask_by_udp
from seebeck.instrument.syntax import is_digits

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.network.wifi import Wifi

_ONE_RECURSIVE_QUESTION = b"\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00"
_IPV4_ADDRESS = b"\x00\x01\x00\x01"  # its type and class
_HEADER_BYTES = const(12)
_IS_ANSWER = const(0x80)
_POINTER = const(0xC0)


class UnknownName(Exception):
    """The name server gave no address, or no answer."""


def is_numeric(host: str) -> bool:
    parts = host.split(".")
    return len(parts) == 4 and all(is_digits(part) for part in parts)


async def address_of(host: str, wifi: "Wifi") -> str:
    return host if is_numeric(host) else await look_up(host, wifi)


async def look_up(host: str, wifi: "Wifi") -> str:
    ticket = urandom(2)
    name = b"".join([bytes((len(label),)) + label for label in host.encode().split(b".")])
    question = ticket + _ONE_RECURSIVE_QUESTION + name + b"\x00" + _IPV4_ADDRESS
    server, port = ("224.0.0.251", 5353) if host.endswith(".local") else (wifi.name_server, 53)
    try:
        answer = await ask_by_udp(server, port, question, lambda data: data[:2] == ticket)
        wifi.has_heard = True
        return _first_address(answer)
    except (OSError, IndexError):
        raise UnknownName


def _first_address(answer: bytes) -> str:
    """Aliases come before it. Raises IndexError if the answer is cut short."""
    at = _HEADER_BYTES
    for _ in range(answer[5]):  # the questions, repeated
        at = _after_name(answer, at) + 4
    for _ in range(answer[7] if answer[2] & _IS_ANSWER else 0):
        at = _after_name(answer, at)
        kind, size = answer[at : at + 2], answer[at + 8] << 8 | answer[at + 9]
        at += 10
        if kind == _IPV4_ADDRESS[:2] and size == 4:
            return ".".join([str(answer[at + index]) for index in range(4)])
        at += size
    raise UnknownName


def _after_name(answer: bytes, at: int) -> int:
    while 0 < answer[at] < _POINTER:
        at += 1 + answer[at]
    return at + (2 if answer[at] else 1)
