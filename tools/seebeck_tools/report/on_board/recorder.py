"""Runs the board's own drivers, and notes all that passes between them and their buses.

It is sent over the raw REPL, so the firmware carries none of it. The replay imports it too, so
that both describe an exchange in the same way. Seebeck is imported late: that may be what fails.
"""

import gc
import sys
import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from seebeck.chips.base import Chip

    Json = dict[str, Any]

# The calls that fill a buffer, and which of their arguments that is.
RECEIVING = {"readinto": 0, "write_readinto": 1, "readfrom_into": 1, "readfrom_mem_into": 2}
_MEASURED = ("status", "nanovolts", "hot_millicelsius", "cold_millicelsius", "warning_bits")
_TIMED_CONVERSIONS = 200


def about() -> "Json":
    import machine

    python: Any = sys.implementation
    return {
        "python": sys.version.split("; ")[-1],
        "machine": getattr(python, "_machine", ""),
        "mpy": getattr(python, "_mpy", 0),
        "clock_hz": machine.freq(),
    }


def text_of(path: str) -> str:
    with open(path) as file:
        return str(file.read())


def digest_of(path: str) -> str:
    import hashlib

    with open(path, "rb") as file:
        return str(hashlib.sha256(file.read()).digest().hex())


def raise_alarms(levels: "list[tuple[int, int]]") -> None:
    """The firmware has done so on stopping, unless it never began."""
    from machine import Pin

    for pin, level in levels:
        Pin(pin, Pin.OUT, value=level)


def check_kernel(letter: str) -> "Json":
    """The firmware's own check, with the answer that it would not tell."""
    from seebeck.thermocouple import Thermocouple

    found: Json = {"passed": False}
    question: list[int] = []

    class Watched(Thermocouple):
        def _answers(self, known_points: "tuple[int, int, int, int]") -> bool:
            cold, cold_nanovolts, hot, hot_nanovolts = known_points
            question.extend((hot_nanovolts - cold_nanovolts, cold))
            found["expected_millicelsius"] = hot
            found["millicelsius"] = self.millicelsius(*question)
            found["passed"] = Thermocouple._answers(self, known_points)
            return bool(found["passed"])

    try:
        convert = Watched(letter).millicelsius
    except Exception as error:  # noqa: BLE001  wrong code can raise anything
        found["error"] = repr(error)
    else:
        if question:
            found["conversion_ns"] = _conversion_ns(convert, *question)
        else:
            found["error"] = "this firmware has no check"
    return found


def _conversion_ns(convert: "Callable[[int, int], int]", nanovolts: int, cold: int) -> int:
    began_us = time.ticks_us()
    for _ in range(_TIMED_CONVERSIONS):
        convert(nanovolts, cold)
    return 1000 * time.ticks_diff(time.ticks_us(), began_us) // _TIMED_CONVERSIONS


def sent_by(method: str, arguments: "tuple[Any, ...]", keywords: "Json") -> "list[Any]":
    """Bytes are given in hex, and a buffer that is to be filled by its length."""
    sent = [plain(argument) for argument in arguments]
    if method in RECEIVING:
        sent[RECEIVING[method]] = len(arguments[RECEIVING[method]])
    return sent + [f"{key}={plain(keywords[key])}" for key in sorted(keywords)]


def plain(value: object) -> object:
    return bytes(value).hex() if isinstance(value, (bytes, bytearray, memoryview)) else value


def wired_driver(chip: "Json", part: "Callable[[str], Any]") -> "Chip":
    """`part` gives each thing that the driver talks to, by the name that it has in a report."""
    model = chip["model"]
    module = __import__("seebeck.chips." + model, None, None, (model.upper(),))
    wiring: tuple[object, ...] = ()
    if "cs" in chip:
        wiring = (part("spi"), part("cs"))
    elif "address" in chip:
        wiring = (part("i2c"), chip["address"])
    elif "bus" in chip:
        wiring = (part("onewire"),)
    driver: Chip = getattr(module, model.upper())(*wiring, **chip["options"])
    if "address" in chip:
        driver.recover_bus = part("bus").recover
    driver.set_mains(chip["mains_hz"])
    return driver


class _Machine:
    """As much of `machine` as a die sensor's driver uses."""

    CORE_TEMP = None

    def __init__(self, adc: object) -> None:
        self.ADC = self
        self._adc = adc

    def __call__(self, channel: None) -> object:
        return self._adc


def die_modules(model: str, part: "Callable[[str], Any]") -> "Json":
    """A die sensor has no bus. These stand in for the modules that its driver imports."""
    if model == "rp2_die":
        return {"machine": _Machine(part("adc"))}
    return {"esp32": part("esp32")} if model == "esp32_die" else {}


def serve(
    driver: "Chip", source: int, letter: str, modules: "Json", sleep_ms: "Callable[[int], None]"
) -> "Json":
    """Takes one job to its end, and returns the reading."""
    from seebeck.chips.base import Job

    job = Job(source)
    job.type = letter
    originals = {name: sys.modules.get(name) for name in modules}
    sys.modules.update(modules)
    try:
        driver.submit(job)
        while job.queued:
            wait_ms = driver.poll()
            if job.queued:
                sleep_ms(wait_ms)
    except Exception as error:  # noqa: BLE001  the exchanges that led to it are worth having
        return {"status": "raised " + type(error).__name__}
    finally:
        for name, original in originals.items():
            if original:
                sys.modules[name] = original
            else:
                del sys.modules[name]
    return {name: getattr(job, name) for name in _MEASURED}


class _Tap:
    """Passes every call on, and notes it."""

    def __init__(self, name: str, target: object, notes: "list[Any]") -> None:
        self._name = name
        self._target = target
        self._notes = notes

    def __getattr__(self, method: str) -> "Any":
        function = getattr(self._target, method)
        if method == "crc8":  # arithmetic, though the bus offers it
            return function

        def tapped(*arguments: "Any", **keywords: "Any") -> object:
            sent = sent_by(method, arguments, keywords)
            failure = result = None
            began_us = time.ticks_us()
            try:
                result = function(*arguments, **keywords)
            except OSError as error:
                failure = error
            took_us = time.ticks_diff(time.ticks_us(), began_us)
            answer = plain(arguments[RECEIVING[method]] if method in RECEIVING else result)
            if failure:
                answer = {"errno": failure.args[0] if failure.args else None}
            self._notes.append([began_us, took_us, f"{self._name}.{method}", sent, answer])
            if failure:
                raise failure
            return result

        return tapped


class Recorder:
    """One chip at a time, on buses that are opened as the firmware opens them."""

    def __init__(self, processor: str, buses: "Json", chip_selects: "list[int]") -> None:
        from machine import Pin

        from seebeck.instrument.board import open_bus
        from seebeck.ports import port_of

        for pin in chip_selects:  # before the clock first moves
            Pin(pin, Pin.OUT, value=1)
        port = port_of(processor)
        self._buses: Json = {name: open_bus(bus, port) for name, bus in buses.items()}
        self._notes: list[Any] = []

    def use(self, chip: "Json") -> None:
        self._chip = chip
        self._driver = wired_driver(chip, self._tap)
        self._modules = die_modules(chip["model"], self._tap)

    def job(self, source: int, letter: str) -> "Json":
        self._notes.clear()
        gc.collect()  # so that none falls within an exchange
        ticks_ms, began_us = time.ticks_ms(), time.ticks_us()
        reading = serve(self._driver, source, letter, self._modules, time.sleep_ms)
        took_us = time.ticks_diff(time.ticks_us(), began_us)
        for note in self._notes:
            note[0] = time.ticks_diff(note[0], began_us)
        return {
            "ticks_ms": ticks_ms,
            "took_us": took_us,
            "reading": reading,
            "exchanges": self._notes,
        }

    def _tap(self, name: str) -> _Tap:
        machine = __import__("machine")
        target = self._buses.get(self._chip.get("bus", ""))
        if name == "cs":
            target = machine.Pin(self._chip["cs"])
        elif name == "i2c":
            target = self._buses[self._chip["bus"]].i2c
        elif name == "adc":
            target = machine.ADC(machine.ADC.CORE_TEMP)
        elif name == "esp32":
            target = __import__("esp32")
        return _Tap(name, target, self._notes)
