"""How a setting is declared. The declarations themselves are in `settings`."""

from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping
    from typing import Generic, TypeVar, overload

    from seebeck.instrument.kinds import Kind
    from seebeck.instrument.sampling.channel import Channel

    T = TypeVar("T")
    G = TypeVar("G", bound="type[Settings]")

    class _Attribute(Generic[T]):
        """Tells the type checker what `Settings` does: each holds a plain value under the name."""

        @overload
        def __get__(self, holder: None, group: type) -> "Setting[T]": ...
        @overload
        def __get__(self, holder: "Settings", group: type) -> T: ...
        def __get__(self, holder: object, group: type) -> object: ...
        def __set__(self, holder: "Settings", value: T) -> None: ...
else:
    T = None
    _Attribute = {T: object}  # MicroPython has no generic classes

TOPICS = ("Readings", "Probes", "Statistics", "Alarms", "Calibration", "Stream")
DECLARED: "list[Setting[object]]" = []


class Setting(_Attribute[T]):
    """`check` raises CommandError if one of the channels cannot take a value.

    `profile_key` lets a profile give the default, and `in_status` is its phrase in `status`.
    """

    name: str
    group: "type[Settings]"

    def __init__(
        self,
        topic: str,
        header: str,
        kind: "Kind[T]",
        default: "T",
        check: "Callable[[Channel, T, list[Channel]], None] | None" = None,
        profile_key: str = "",
        in_status: str = "",
    ) -> None:
        self.topic = topic
        self.header = header
        self.kind = kind
        self.default = default
        self.check = check
        self.profile_key = profile_key
        self.in_status = in_status
        DECLARED.append(self)  # type: ignore[arg-type]

    def value_in(self, holder: "Settings") -> "T":
        value: T = getattr(holder, self.name)
        return value


class Settings:
    """A group's values. They start as the board file has them, or else as declared."""

    declared: "list[Setting[object]]"

    def __init__(self, from_profile: "Mapping[str, object]") -> None:
        self.from_profile = from_profile
        self.reset()

    def default_of(self, setting: "Setting[object]") -> object:
        return self.from_profile.get(setting.name, setting.default)

    def reset(self) -> None:
        for setting in self.declared:
            setattr(self, setting.name, self.default_of(setting))


def group(holder: "G") -> "G":
    """Tells each setting of a class its name, which MicroPython does not before 1.26."""
    for name, setting in holder.__dict__.items():
        if isinstance(setting, Setting):
            setting.name, setting.group = name, holder
    holder.declared = [setting for setting in DECLARED if setting.group is holder]
    return holder
