"""Asks for pins, offers free ones, and refuses any that cannot serve or is taken."""

import re
from collections.abc import Mapping
from functools import partial

from seebeck_tools.errors import UserError
from seebeck_tools.profiles.processors import Processor, pin_numbered
from seebeck_tools.starter.questions import Questions

_ROLES = ("sck", "mosi", "miso", "cs", "sda", "scl", "data")
_OPTIONS = (*_ROLES, "alarm_pin", "display_sda", "display_scl")
_USUAL_PINS = {
    "rp2040": (18, 19, 16, 17, 4, 5, 22),
    "rp2350": (18, 19, 16, 17, 4, 5, 22),
    "esp32": (18, 23, 19, 25, 21, 22, 4),
    "esp32s3": (12, 11, 13, 10, 8, 9, 4),
    "esp32c3": (6, 7, 1, 10, 4, 5, 3),
}
# Offered last: what is wired to these decides how the processor starts.
_STRAPPING_PINS = {"esp32": (0, 2, 5, 12, 15), "esp32s3": (0, 3, 45, 46), "esp32c3": (2, 8, 9)}
_OTHER_LABELS = {"sck": "CLK", "mosi": "MOSI", "miso": "MISO or DO"}  # as modules have them


class Pins:
    def __init__(self, questions: Questions, processor: Processor) -> None:
        self._questions = questions
        self._processor = processor
        self._users: dict[int, str] = {}

    def ask(
        self, part: str, bus_kind: str, labels: Mapping[str, str], key_prefix: str = ""
    ) -> dict[str, str]:
        """`labels` gives the part's own name for each role. Returns each role's pin, as "GP5"."""
        chosen: dict[str, int] = {}
        for role, label in labels.items():
            user = f"the {part}'s {label}"
            other = f" ({_OTHER_LABELS[role]})" if role in _OTHER_LABELS else ""
            usual = self._processor.pin_name(self._usual(bus_kind, role, chosen))
            claim = partial(self.claim, role, user)
            question = f"Pin for {user}{other}"
            chosen[role] = self._questions.ask(key_prefix + role, question, claim, usual)
        return {role: self._processor.pin_name(pin) for role, pin in chosen.items()}

    def claim(self, role: str, user: str, answer: str) -> int:
        processor, pin = self._processor, _pin_number(answer)
        if pin is None:
            raise UserError(
                f"{answer!r} will not do. Give the GPIO number, as 5 or {processor.pin_name(5)}, "
                "and not the pin's place on the board's edge."
            )
        objection = processor.objection(pin, role)
        if not objection and pin in self._users:
            objection = f"is already for {self._users[pin]}"
        if objection:
            free = ", ".join(str(p) for p in processor.pins_for(role) if p not in self._users)
            raise UserError(f"{processor.pin_name(pin)} {objection}. Use one of {free}.")
        self._users[pin] = user
        return pin

    def _usual(self, bus_kind: str, role: str, chosen: dict[str, int]) -> int:
        """A free one, which if possible lets a hardware bus serve those already chosen."""
        processor = self._processor
        usual = _USUAL_PINS[processor.name][_ROLES.index(role)]
        spoken_for = self._users.keys() | set(map(_pin_number, self._questions.given(_OPTIONS)))

        def drawbacks(pin: int) -> tuple[object, ...]:
            is_line = bus_kind != "onewire" and role != "cs"
            misfits = is_line and not processor.controllers_for(bus_kind, chosen | {role: pin})
            is_strapping = pin in _STRAPPING_PINS.get(processor.name, ())
            return misfits, is_strapping, pin in processor.input_only, abs(pin - usual)

        return min((p for p in processor.pins_for(role) if p not in spoken_for), key=drawbacks)


def _pin_number(answer: str) -> int | None:
    return int(answer) if re.fullmatch(r"\s*[0-9]{1,3}\s*", answer) else pin_numbered(answer)
