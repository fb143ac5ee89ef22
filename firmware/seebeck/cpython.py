"""CPython's equivalents of MicroPython's built-ins. Never copied to a board."""

import sys
from time import monotonic_ns, sleep
from types import SimpleNamespace

_TICKS_PERIOD = 1 << 30


def const(value: object) -> object:
    return value


def collect_garbage() -> None:
    """CPython frees as it goes."""


def collect_after(allocated_bytes: int) -> None:
    """Likewise."""


def free_bytes() -> int:
    return sys.maxsize


def ptr8(buffer: bytes | bytearray | str) -> bytes | bytearray:
    return buffer.encode() if isinstance(buffer, str) else buffer


def ptr32(words: bytes) -> memoryview:
    return memoryview(words)


class uint:
    """The address of some words. Adding bytes to it gives the words from there on."""

    def __init__(self, words: memoryview) -> None:
        self._words = words

    def __add__(self, offset_bytes: int) -> memoryview:
        return self._words[offset_bytes // 4 :]


def _ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2


micropython = SimpleNamespace(viper=const)
time = SimpleNamespace(
    ticks_ms=lambda: monotonic_ns() // 1_000_000 % _TICKS_PERIOD,
    ticks_add=lambda ticks, delta: (ticks + delta) % _TICKS_PERIOD,
    ticks_diff=_ticks_diff,
    sleep_ms=lambda ms: sleep(ms / 1e3),
    sleep_us=lambda us: sleep(us / 1e6),
)
