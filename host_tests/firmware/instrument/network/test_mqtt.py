"""Against Debian's mosquitto."""

import contextlib
import json
import socket
import struct

import pytest

from seebeck import reading
from seebeck.instrument.sampling import alarm
from support.counterparts import Mosquitto
from support.networked import Networked, everything_on

LOGIN = ("kiln", 'pässword "x"')
DEVICE = "seebeck0000000000000000"


@contextlib.contextmanager
def publishing(broker, host="127.0.0.1", **options):
    profile = everything_on(without=("display",), mqtt=f"mqtt://{host}:{broker.port}")
    with Networked(profile, **options) as board:
        board.lan.addresses["homeassistant.local"] = "127.0.0.1"
        board.companions.append(broker)
        yield board.start()


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path) as mosquitto:
        yield mosquitto


def test_discovery_comes_first_and_names_what_is_published(tmp_path, runtime):
    secrets = dict(zip(("mqtt_user", "mqtt_password"), LOGIN, strict=True))
    with (
        Mosquitto(tmp_path, login=LOGIN) as broker,
        publishing(broker, "homeassistant.local", secrets=secrets, runtime=runtime) as board,
    ):
        board.tell("UNIT:TEMP F")
        board.wait_for(lambda: len(broker.readings(2)) > 1)
        assert board.network_state()["mqtt"] == "ok"
    first = broker.messages[0]
    assert first.topic == f"homeassistant/device/{DEVICE}/config"
    device = json.loads(first.payload)
    assert broker.payloads(device["avty_t"])[0] == "online"
    sensor = device["cmps"]["temperature2"]
    assert (sensor["name"], sensor["unit_of_meas"]) == ("Flue", "°C")
    published = json.loads(broker.payloads(sensor["stat_t"])[-1])
    assert published["temperature"] == pytest.approx(300, abs=0.05)
    for field, module in (("status", reading), ("alarm", alarm)):
        words = {
            value for name, value in vars(module).items() if name.isupper() and type(value) is str
        }
        assert set(device["cmps"][field + "1"]["ops"]) == words


def test_a_fault_is_published_at_once_with_no_temperature(broker):
    with publishing(broker) as board:
        board.wait_for(lambda: broker.readings(1))
        began_ms = board.bench.world.now_us / 1000
        board.bench.inject("open")
        board.wait_for(lambda: broker.readings(1)[-1]["status"] == "open")
    faulted = next(each for each in broker.readings(1) if each["status"] == "open")
    assert faulted["temperature"] is None and faulted["time_ms"] < began_ms + 2000


def test_it_announces_again_at_a_birth_and_for_a_new_name(broker):
    with publishing(broker) as board:
        board.wait_for(lambda: broker.readings(1))
        for noise in ("offline", "x" * 5000 + "online"):
            broker.client.publish("homeassistant/status", noise)
        board.pass_time(6000)
        count = len(broker.payloads("/config"))
        broker.client.publish("homeassistant/status", "online")
        board.wait_for(lambda: len(broker.payloads("/config")) > count)
        board.tell('ROUT:CHAN:LAB "#/+""{{1}}\\é",(@1)')
        board.wait_for(lambda: "Kiln" not in broker.payloads("/config")[-1])
    assert count == len(broker.payloads("/config")) - 2
    assert json.loads(broker.payloads("/config")[-1])["cmps"]["status1"]["name"] == (
        '#/+"{{1}}\\é status'
    )
    assert not [each.topic for each in broker.messages if "{{" in each.topic]


def test_a_stopped_board_is_offline_and_leaves_no_temperature_behind(broker):
    with publishing(broker) as board:
        board.wait_for(lambda: broker.readings(2))
        board.board.write(b"\x03")
        board.wait_for(lambda: broker.payloads("/availability")[-1] == "offline")
        broker.messages.clear()
        broker.client.subscribe("#")  # as a newcomer would
        board.wait_for(lambda: len(broker.messages) == 2)
        board.pass_time(2000)
    assert {each.topic.rpartition("/")[2] for each in broker.messages} == {"config", "availability"}
    assert broker.payloads("/availability") == ["offline"]


def test_it_comes_back_to_a_broker_that_restarts(tmp_path):
    broker = Mosquitto(tmp_path)
    with publishing(broker) as board:
        for _ in range(2):
            board.companions.clear()
            board.pass_time(200_000, 1000)
            assert board.network_state()["mqtt"] == "no_answer"
            broker.messages.clear()
            with broker:
                board.companions.append(broker)
                board.wait_for(lambda: broker.payloads("/config") and broker.readings(1), 500)
        assert board.missed_periods() == "0,0"


def test_it_says_why_it_cannot_publish(tmp_path):
    with Mosquitto(tmp_path, login=LOGIN) as broker:
        for host, cause in (("127.0.0.1", "refused"), ("nowhere.test", "unknown_name")):
            with publishing(broker, host) as board:
                board.wait_for(lambda: board.network_state()["mqtt"] == cause)  # noqa: B023
        assert broker.messages == []


def test_a_broker_that_falls_silent_is_left_within_half_a_minute():
    with socket.create_server(("127.0.0.1", 0)) as server:
        profile = everything_on(without=("display",), mqtt=f"127.0.0.1:{server.getsockname()[1]}")
        with Networked(profile) as board, board.start() and server.accept()[0] as client:
            client.send(struct.pack("4B", 0x20, 2, 0, 0))
            board.pass_time(20_000, 500)
            assert board.network_state()["mqtt"] == "ok"
            board.pass_time(8000, 500)
            assert board.network_state()["mqtt"] == "no_answer"
