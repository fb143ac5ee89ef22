"""Reads the profile keys that the firmware's declarations of settings offer."""

from seebeck.instrument import kinds
from seebeck.instrument.settings import ChannelSettings, ConnectionSettings

_FORMAT, _PERIOD = ConnectionSettings.format.kind, ChannelSettings.period_ms.kind
assert isinstance(_FORMAT, kinds.Choice) and isinstance(_PERIOD, kinds.Number)
FORMATS = tuple(map(_FORMAT.value_of, _FORMAT.keywords))
SHORTEST_PERIOD_MS, LONGEST_PERIOD_MS = _PERIOD.low, _PERIOD.high
