"""The kinds of value that a setting can have, with their limits."""

from seebeck.compat import const
from seebeck.instrument.errors import CommandError
from seebeck.instrument.quantities import COUNT, Degrees, Quantity
from seebeck.instrument.syntax import keyword_among, quoted, unquoted

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol, TypeVar

    T = TypeVar("T")

    class Kind(Protocol[T]):
        """`unit` is the one for temperatures."""

        def parse(self, text: str, unit: str) -> T: ...  # raises CommandError, with the mend
        def answer(self, value: T, unit: str) -> str: ...  # for a program
        def plain(self, value: T, unit: str) -> str: ...  # for a person
        def saved(self, value: T, unit: str) -> str: ...  # as a parameter that suits any unit


NAME_BYTES = const(16)


class Name:
    def parse(self, text: str, unit: str) -> str:
        name = unquoted(text)
        if not is_name(name):
            raise CommandError(-224, "a name is 1 to %d bytes of printable text" % NAME_BYTES)
        return name

    def answer(self, value: str, unit: str) -> str:
        return quoted(value)

    plain = saved = answer


def is_name(text: str) -> bool:
    for sign in text:
        code = ord(sign)
        # MicroPython also decodes what is not UTF-8: surrogates, and forms that are too long.
        is_printable = 32 <= code < 0x7F or 0xA0 <= code < 0xD800 or 0xE000 <= code < 0x110000
        if not (is_printable and chr(code) == sign):
            return False
    return 0 < len(text.encode()) <= NAME_BYTES and text == text.strip()


class Choice:
    """What is held is `value_of` the keyword's short form."""

    def __init__(self, keywords: "tuple[str, ...]", value_of: "Callable[[str], str]" = str) -> None:
        self.keywords = keywords
        self.value_of = value_of

    def parse(self, text: str, unit: str) -> str:
        return self.value_of(keyword_among(text, self.keywords))

    def answer(self, value: str, unit: str) -> str:
        return value.upper()

    plain = saved = answer


class Types(Choice):
    """The standard types, and those other curves that the board's profile names."""

    of_profile: "tuple[str, ...]" = ()

    def parse(self, text: str, unit: str) -> str:
        names, word = self.keywords + self.of_profile, text.upper()
        for name in names:
            if name.upper() == word:
                return name
        raise CommandError(-224, "use one of " + " ".join(names))

    def answer(self, value: str, unit: str) -> str:
        return value

    plain = saved = answer


class Switch:
    def parse(self, text: str, unit: str) -> bool:
        return keyword_among(text, ("OFF", "ON", "0", "1")) in ("ON", "1")

    def answer(self, value: bool, unit: str) -> str:
        return "1" if value else "0"

    plain = saved = answer


class Number:
    def __init__(self, quantity: Quantity, low: int, high: int) -> None:
        self.quantity = quantity
        self.low = low
        self.high = high

    def parse(self, text: str, unit: str) -> int:
        return self.quantity.parse(text, self.low, self.high, unit)

    def answer(self, value: int, unit: str) -> str:
        return str(value) if self.quantity is COUNT else self.quantity.scientific(value, unit)

    def plain(self, value: int, unit: str) -> str:
        text = self.quantity.plain(value, unit)
        return text + " " + unit if isinstance(self.quantity, Degrees) else text

    def saved(self, value: int, unit: str) -> str:
        return self.quantity.plain(value, "C") + self.quantity.saved_suffix


class Among(Number):
    """One of a few whole numbers. `mend` answers any other that lies between them."""

    def __init__(self, allowed: "tuple[int, ...]", mend: str) -> None:
        super().__init__(COUNT, min(allowed), max(allowed))
        self.allowed = allowed
        self._mend = mend

    def parse(self, text: str, unit: str) -> int:
        value = super().parse(text, unit)
        if value not in self.allowed:
            raise CommandError(-224, self._mend)
        return value


class OrOff:
    """A number, or None for OFF."""

    def __init__(self, number: Number) -> None:
        self.number = number

    def parse(self, text: str, unit: str) -> int | None:
        return None if text.upper() == "OFF" else self.number.parse(text, unit)

    def answer(self, value: int | None, unit: str) -> str:
        return self.number.quantity.scientific(value, unit)

    def plain(self, value: int | None, unit: str) -> str:
        return "OFF" if value is None else self.number.plain(value, unit)

    def saved(self, value: int | None, unit: str) -> str:
        return "OFF" if value is None else self.number.saved(value, unit)
