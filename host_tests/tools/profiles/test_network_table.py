import tomllib

import pytest

from seebeck_tools import paths
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import parse_profile


def with_network(processor="pico_w", **network):
    table = tomllib.loads((paths.BOARDS / "pico-max31856.toml").read_text("utf-8"))
    return parse_profile(table | {"processor": processor, "network": network})


def test_an_empty_table_serves_only_the_page():
    options = with_network().outputs["network"]
    assert (options["name"], options["scpi"], options["mqtt"]) == ("seebeck", False, None)


@pytest.mark.parametrize(
    ("text", "host", "port"),
    [("mqtt://127.0.0.1:1884", "127.0.0.1", 1884), (" MQTT://Pi.local/ ", "pi.local", 1883)],
)
def test_a_brokers_address(text, host, port):
    assert with_network(mqtt=text).outputs["network"]["mqtt"] == {"host": host, "port": port}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"processor": "rp2040"}, 'network: this needs a board with a radio. Write processor = "'),
        ({"name": "kiln.local"}, "leave out .local"),
        ({"name": "my kiln"}, "letters, digits"),
        ({"name": "k" * 33}, "up to 32"),
        ({"mqtt": "mqtt://me:hush@pi"}, "leave out the user and password"),
        ({"mqtt": "mqtts://pi"}, "no TLS"),
        ({"mqtt": "pi:65536"}, "write it like"),
        ({"mqtt": True}, "write it like"),
        ({"password": "hush"}, "holds no secrets"),
        ({"time_server": "http://pi"}, "host's name"),
        ({"spci": True}, "scpi"),
    ],
)
def test_a_mistake_is_named_and_no_secret_is_repeated(keys, words):
    with pytest.raises(UserError) as raised:
        with_network(**keys)
    assert words in str(raised.value) and "hush" not in str(raised.value)


def test_a_small_esp32_is_warned_of_its_memory():
    table = tomllib.loads((paths.BOARDS / "esp32-max31856.toml").read_text("utf-8"))
    (warning,) = parse_profile(table | {"network": {}}).warnings
    assert "PSRAM" in warning
