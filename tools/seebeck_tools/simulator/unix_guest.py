"""Runs in MicroPython's Unix port: replaces `machine`, `time` and the port, then runs main.py."""

import json
import sys
import time

_PIPE_IN, _PIPE_OUT = sys.stdin, sys.stdout
_ERRORS = {"OSError": OSError, "ValueError": ValueError, "KeyboardInterrupt": KeyboardInterrupt}
_TICKS_PERIOD = 1 << 30
_SIMULATED = ("ticks_ms", "ticks_us", "sleep_ms", "sleep_us")


class Remote:
    """An object in the simulator's process."""

    def __init__(self, number: int) -> None:
        self.number = number

    def __getattr__(self, name: str) -> object:
        member = _ask(self.number, name, None, {})
        setattr(self, name, member)
        return member

    def __call__(self, *arguments: object, **keywords: object) -> object:
        return _ask(self.number, "", arguments, keywords)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Remote) and other.number == self.number

    def __hash__(self) -> int:
        return self.number

    def __getitem__(self, key: object) -> object:
        return _ask(self.number, "__getitem__", (key,), {})

    def __setitem__(self, key: object, value: object) -> None:
        _ask(self.number, "__setitem__", (key, value), {})


def _encode(value: object) -> object:
    if isinstance(value, Remote):
        return {"object": value.number}
    if isinstance(value, (bytes, bytearray, memoryview)):
        return {"bytes": bytes(value).hex()}
    return value


def _ask(
    target: int, name: str, arguments: "tuple[object, ...] | None", keywords: "dict[str, object]"
) -> object:
    encoded = None if arguments is None else [_encode(argument) for argument in arguments]
    request = [target, name, encoded, {key: _encode(value) for key, value in keywords.items()}]
    try:
        _PIPE_OUT.write(json.dumps(request) + "\n")
        error, result, buffers = json.loads(_PIPE_IN.readline())
    except (OSError, ValueError):  # the simulator has gone
        sys.exit()
    if error:
        raise _ERRORS.get(error, OSError)(*result)
    for index, content in enumerate(buffers):
        if arguments and isinstance(buffer := arguments[index], bytearray):
            buffer[:] = bytes.fromhex(content)
    return _decode(result)


def _decode(result: object) -> object:
    if isinstance(result, list):
        return [_decode(item) for item in result]
    if not isinstance(result, dict):
        return result
    return bytes.fromhex(result["bytes"]) if "bytes" in result else Remote(result["object"])


class _Time:
    """Ticks wrap at 2^30 on a board, and far later on this port."""

    def __getattr__(self, name: str) -> object:
        return getattr(_HARDWARE if name in _SIMULATED else time, name)

    def sleep(self, seconds: float) -> None:
        _ask(_HARDWARE.number, "sleep_ms", (1000 * seconds,), {})

    def ticks_add(self, ticks: int, delta: int) -> int:
        return (ticks + delta) % _TICKS_PERIOD

    def ticks_diff(self, later: int, earlier: int) -> int:
        return (later - earlier + _TICKS_PERIOD // 2) % _TICKS_PERIOD - _TICKS_PERIOD // 2


class _Sys:
    def __getattr__(self, name: str) -> object:
        return _SERIAL if name in ("stdin", "stdout") else getattr(sys, name)


_HARDWARE, _SERIAL, _STACK = Remote(0), Remote(1), Remote(2)
_, _firmware_folder, _main_path, _microdot_folder, *_module_names = sys.argv
_stand_ins = {name: Remote(3 + index) for index, name in enumerate(_module_names)}
sys.modules.update(_stand_ins, time=_Time(), sys=_Sys(), select=_SERIAL)  # type: ignore[call-overload]
sys.path.insert(0, _firmware_folder)
if _microdot_folder:  # the board has a network
    sys.path.append(_microdot_folder)
    sys.modules.update(socket=_STACK, select=_STACK)  # type: ignore[call-overload]
for _source in json.loads(_PIPE_IN.readline()):  # curve files' tables, which a board has on flash
    _names: "dict[str, object]" = {}
    exec(_source, _names)
    __import__("seebeck").Thermocouple(type("Generated", (), _names))
with open(_main_path) as _main:
    exec(_main.read(), {})
