"""The board's topics, and the message by which Home Assistant discovers it as a device."""

import json

from seebeck import __version__
from seebeck.compat import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator

    from seebeck.instrument.core import Instrument

BIRTH_TOPIC = "homeassistant/status"
_SPARE_S = const(60)
_DEVICE = (
    '{"dev":{"ids":["%s"],"name":"%s","mf":"Seebeck","mdl":"%s","sw":"%s"},'
    '"o":{"name":"Seebeck"},"avty_t":"%s","cmps":{'
)
_SENSOR = (
    '%s"%s":{"p":"sensor","uniq_id":"%s_%s","name":%s,"stat_t":"%s","exp_aft":%d,'
    '"val_tpl":"{{value_json.%s}}",%s}'
)
# Each field of a reading that is a sensor, with the end of its name and its own keys. A fault's
# temperature is null, which the template turns into Home Assistant's word for unknown.
_FIELDS = (
    (
        "temperature",
        "",
        '"dev_cla":"temperature","stat_cla":"measurement","unit_of_meas":"°C","sug_dsp_prc":1',
    ),
    (
        "status",
        " status",
        '"dev_cla":"enum","ops":["ok","starting","open","short","over_range","under_range",'
        '"cold_junction","no_device","timeout"]',
    ),
    ("alarm", " alarm", '"dev_cla":"enum","ops":["none","high","low","fast","stalled","fault"]'),
)


class Device:
    """It goes by its serial number, and a probe by its number, so no name is in a topic."""

    def __init__(self, instrument: "Instrument", name: str) -> None:
        self._instrument = instrument
        self._name = name
        serial_number = instrument.port.serial_number()
        self.client_id = "seebeck" + serial_number
        self._root = "seebeck/%s/" % serial_number
        self.availability_topic = self._root + "availability"
        self.discovery_topic = "homeassistant/device/%s/config" % self.client_id

    def topic_of(self, channel_number: int) -> str:
        return self._root + str(channel_number)

    def description(self) -> "list[tuple[str, int]]":
        """All that can change in the message: each probe's name and period."""
        return [(each.settings.name, each.period_ms) for each in self._instrument.channels]

    def discovery(self, description: "list[tuple[str, int]]") -> "Iterator[bytes]":
        device, model, comma = self.client_id, self._instrument.board_name, ""
        yield (_DEVICE % (device, self._name, model, __version__, self.availability_topic)).encode()
        for index, (name, period_ms) in enumerate(description):
            topic, expiry_s = self.topic_of(index + 1), 2 * period_ms // 1000 + _SPARE_S
            for field, ending, keys in _FIELDS:
                key, label = "%s%d" % (field, index + 1), json.dumps(name + ending)
                sensor = _SENSOR % (comma, key, device, key, label, topic, expiry_s, field, keys)
                yield sensor.encode()
                comma = ","
        yield b"}}"
