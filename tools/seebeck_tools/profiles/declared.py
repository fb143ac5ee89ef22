"""Reads the profile keys that the firmware's declarations of settings offer."""

from seebeck.instrument import kinds
from seebeck.instrument.errors import CommandError
from seebeck.instrument.setting import Setting, Settings
from seebeck.instrument.settings import ChannelSettings, ConnectionSettings
from seebeck_tools.profiles.section import Section

_FORMAT, _PERIOD = ConnectionSettings.format.kind, ChannelSettings.period_ms.kind
assert isinstance(_FORMAT, kinds.Choice) and isinstance(_PERIOD, kinds.Number)
FORMATS = tuple(map(_FORMAT.value_of, _FORMAT.keywords))
SHORTEST_PERIOD_MS, LONGEST_PERIOD_MS = _PERIOD.low, _PERIOD.high


def offered(*groups: type[Settings]) -> "dict[str, Setting[object]]":
    """By their keys in a profile."""
    return {each.profile_key: each for g in groups for each in g.declared if each.profile_key}


def given_in(
    section: Section, settings: "dict[str, Setting[object]]", unit: str
) -> dict[str, object]:
    """By their names in the board file. Temperatures are written in `unit`."""
    given = {
        setting.name: _value(section, key, setting.kind, unit)
        for key, setting in settings.items()
        if section.get(key, None) is not None
    }
    low_limit, high_limit = ChannelSettings.low_millicelsius, ChannelSettings.high_millicelsius
    low, high = given.get(low_limit.name), given.get(high_limit.name)
    if isinstance(low, int) and isinstance(high, int) and low >= high:
        raise section.error(low_limit.profile_key, f"it must be below {high_limit.profile_key}.")
    return given


def _value(section: Section, key: str, kind: object, unit: str) -> object:
    match kind:
        case kinds.Choice():
            return section.choice(key, list(dict.fromkeys(map(kind.value_of, kind.keywords))))
        case kinds.Among():
            return section.choice(key, kind.allowed)
        case kinds.Switch():
            return section.choice(key, (False, True))
        case kinds.Number() | kinds.OrOff() | kinds.Name():
            try:
                return kind.parse(str(section.get(key)) or " ", unit)
            except CommandError as error:
                raise section.error(
                    key, f"{section.get(key)!r} will not do: {error.detail}."
                ) from error
    raise TypeError(f"a profile cannot give a {type(kind).__name__}")
