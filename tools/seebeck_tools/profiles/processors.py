"""The supported processors, and what their pins can do."""

from collections.abc import Mapping
from dataclasses import dataclass, field

_FLASH, _CONSOLE, _USB = "wired to the flash chip", "the serial console", "the USB port"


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

    def pin_name(self, pin: int) -> str:
        return f"GP{pin}" if self.port == "rp2" else f"GPIO{pin}"

    def objection(self, pin: int, role: str, bus_id: int | None) -> str | None:
        """Why the pin cannot serve in that role, if it cannot."""
        if pin not in self.pins:
            return f"does not exist on the {self.name}"
        if pin in self.reserved:
            return f"is {self.reserved[pin]}"
        if pin in self.input_only and role != "miso":
            return "is an input only"
        if pin in self.low_at_boot and role not in ("sck", "mosi", "miso"):
            return "must be low at boot"
        if self.port == "rp2" and bus_id is not None and _rp2_function(pin, role) != (role, bus_id):
            return f"cannot be {role} of that bus"
        return None

    def pins_for(self, role: str, bus_id: int | None) -> list[int]:
        return [pin for pin in sorted(self.pins) if not self.objection(pin, role, bus_id)]


def _rp2_function(pin: int, role: str) -> tuple[str, int]:
    if role in ("sda", "scl"):
        return ("sda", "scl")[pin & 1], pin >> 1 & 1
    return ("miso", "cs", "sck", "mosi")[pin & 3], pin >> 3 & 1


PROCESSORS = {
    processor.name: processor
    for processor in (
        Processor("rp2040", "rp2", frozenset(range(30)), (0, 1), (0, 1)),
        Processor("rp2350", "rp2", frozenset(range(48)), (0, 1), (0, 1)),
        Processor(
            "esp32",
            "esp32",
            frozenset(range(40)) - {20, 24, 28, 29, 30, 31},
            (1, 2),
            (0, 1),
            reserved=dict.fromkeys(range(6, 12), _FLASH) | dict.fromkeys((1, 3), _CONSOLE),
            input_only=frozenset(range(34, 40)),
            low_at_boot=frozenset({12}),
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
