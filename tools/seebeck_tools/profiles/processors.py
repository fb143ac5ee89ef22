"""The supported processors and boards, and what their pins can do."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from seebeck_tools.errors import UserError, suggest

_FLASH, _CONSOLE, _USB = "wired to the flash chip", "the serial console", "the USB port"
_PICO_INNER_PINS, _PICO_LED = (23, 24, 25, 29), 25
_ON_ANY_PICO = dict.fromkeys(
    _PICO_INNER_PINS, "is wired to the radio on a Pico W, and is on no Pico's edge"
) | {_PICO_LED: 'is wired to the radio on a Pico W. On a "pico" or "pico2" it is the LED'}


@dataclass(frozen=True)
class Processor:
    name: str
    port: str
    pins: frozenset[int]
    spi_ids: tuple[int, ...]
    i2c_ids: tuple[int, ...]
    reserved: Mapping[int, str] = field(default_factory=dict)
    input_only: frozenset[int] = frozenset()
    low_at_boot: frozenset[int] = frozenset()
    # Pins that are free on the chip, but not on some of the boards that carry it.
    cautions: Mapping[int, str] = field(default_factory=dict)
    board: str | None = None
    led_pin: int | None = None  # reserved, but it can show an alarm

    @property
    def has_radio(self) -> bool:
        return self.port == "esp32" or self.board in ("pico_w", "pico2_w")

    def pin_name(self, pin: int) -> str:
        return f"GP{pin}" if self.port == "rp2" else f"GPIO{pin}"

    def objection(self, pin: int, role: str) -> str | None:
        """Why the pin cannot serve in that role, if it cannot."""
        if pin not in self.pins:
            return f"does not exist on the {self.board or self.name}"
        if pin in self.reserved and (pin, role) != (self.led_pin, "alarm_pin"):
            return f"is {self.reserved[pin]}"
        if pin in self.input_only and role != "miso":
            return "is an input only"
        if pin in self.low_at_boot and role not in ("sck", "mosi", "miso"):
            return "must be low at boot"
        return None

    def pins_for(self, role: str) -> list[int]:
        """Those that serve on any board."""
        safe = sorted(self.pins - self.cautions.keys())
        return [pin for pin in safe if not self.objection(pin, role)]

    def controllers_for(self, kind: str, pins: Mapping[str, int]) -> list[int]:
        """The hardware buses that can reach those pins, which are given by role."""
        ids = self.spi_ids if kind == "spi" else self.i2c_ids
        if self.port != "rp2":
            return list(ids)
        return [n for n in ids if all(_rp2_function(p, r) == (r, n) for r, p in pins.items())]


def pin_numbered(label: str) -> int | None:
    """From a label such as GP13, GPIO13 or IO13. Not D13, whose meaning depends on the board."""
    match = re.fullmatch(r"(?:gpio|gp|io)[ _-]?([0-9]{1,2})", label.strip().lower())
    return int(match[1]) if match else None


def _rp2_function(pin: int, role: str) -> tuple[str, int]:
    if role in ("sda", "scl"):
        return ("sda", "scl")[pin & 1], pin >> 1 & 1
    return ("miso", "cs", "sck", "mosi")[pin & 3], pin >> 3 & 1


PROCESSORS = {
    processor.name: processor
    for processor in (
        Processor("rp2040", "rp2", frozenset(range(30)), (0, 1), (0, 1), cautions=_ON_ANY_PICO),
        Processor(
            "rp2350",
            "rp2",
            frozenset(range(48)),
            (0, 1),
            (0, 1),
            cautions=dict.fromkeys(range(30, 48), "exists on an RP2350B, but not on a Pico 2")
            | _ON_ANY_PICO,
        ),
        Processor(
            "esp32",
            "esp32",
            frozenset(range(40)) - {20, 24, 28, 29, 30, 31},
            (1, 2),
            (0, 1),
            reserved=dict.fromkeys(range(6, 12), _FLASH) | dict.fromkeys((1, 3), _CONSOLE),
            input_only=frozenset(range(34, 40)),
            low_at_boot=frozenset({12}),
            cautions=dict.fromkeys((16, 17), "is wired to the PSRAM on a WROVER or the like"),
        ),
        Processor(
            "esp32s3",
            "esp32",
            frozenset(range(49)) - {22, 23, 24, 25},
            (1, 2),
            (0, 1),
            reserved=dict.fromkeys(range(26, 33), _FLASH)
            | dict.fromkeys((19, 20), _USB)
            | dict.fromkeys((43, 44), _CONSOLE),
            cautions=dict.fromkeys(range(33, 38), "is wired to octal PSRAM, as on an N8R8 module"),
        ),
        Processor(
            "esp32c3",
            "esp32",
            frozenset(range(22)),
            (1,),
            (0,),
            reserved=dict.fromkeys(range(11, 18), _FLASH)
            | dict.fromkeys((18, 19), _USB)
            | dict.fromkeys((20, 21), _CONSOLE),
        ),
    )
}


def _pico(board: str, chip: str, has_radio: bool) -> Processor:
    use = "wired to the radio" if has_radio else "used inside the board, and is not on its edge"
    return replace(
        PROCESSORS[chip],
        board=board,
        pins=frozenset(range(30)),
        reserved=dict.fromkeys(_PICO_INNER_PINS, use),
        cautions={},
        led_pin=None if has_radio else _PICO_LED,
    )


BOARDS = {
    board: _pico(board, chip, has_radio)
    for board, chip, has_radio in (
        ("pico", "rp2040", False),
        ("pico_w", "rp2040", True),
        ("pico2", "rp2350", False),
        ("pico2_w", "rp2350", True),
    )
}


def processor_named(name: str) -> Processor:
    """A chip or a board, however it is spaced: "Raspberry Pi Pico 2 W" and "ESP32-S3" will do."""
    known = BOARDS | PROCESSORS
    letters = re.sub(r"[\s_-]", "", name.lower())
    letters = re.sub(r"^(?:raspberrypi|rpi|pi)?(pico2?w?)h?$", r"\1", letters)  # H has headers
    for key, processor in known.items():
        if letters == key.replace("_", ""):
            return processor
    raise UserError(f"{name!r} will not do. {suggest(name, known)}")
