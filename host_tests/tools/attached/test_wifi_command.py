import contextlib
import json

import pytest

from seebeck_tools.attached import network_state
from seebeck_tools.attached.link import Link
from seebeck_tools.errors import UserError
from support.counterparts import AlertReceiver
from support.emulated import needs_pty, on_a_port
from support.harness import refusal, seebeck, simulated_port
from support.networked import Networked

pytestmark = needs_pty
WIFI = ('Café "2.4";', " hush, it's (@1) ")


@contextlib.contextmanager
def plugged_in(**secrets):
    with Networked(secrets=secrets) as board:
        board.lan.credentials = WIFI
        with on_a_port(board.board) as port:
            yield port, board.board.flash / "seebeck_secrets.json"


def answers(*lines):
    return "".join(line + "\n" for line in lines)


def test_it_stores_the_answers_and_prints_the_address():
    with AlertReceiver() as closed:
        url = closed.url + "-hush"
    with plugged_in() as (port, path):
        result = seebeck("wifi", "--port", port, input=answers(*WIFI, url, "hush-hush"))
        assert (result.returncode, result.stdout) == (0, "http://127.0.0.1/\n")
        assert "Clock: working" in result.stderr and "Alerts: no answer" in result.stderr
        assert "hush" not in result.stderr
        stored = {"format": 1, "wifi_name": WIFI[0], "wifi_password": WIFI[1]}
        assert json.loads(path.read_bytes()) == stored | {
            "alert_url": url,
            "scpi_password": "hush-hush",
        }
        assert seebeck("wifi", "--port", port, input=answers("", "", "-", "-")).returncode == 0
        assert json.loads(path.read_bytes()) == stored | {"alert_url": "", "scpi_password": ""}
        assert seebeck("wifi", "--port", port, "--forget").returncode == 0
        assert b"hush" not in path.read_bytes()
        assert "no network to join" in refusal("wifi", "--port", port, "--status")


def test_it_says_why_the_board_did_not_join(monkeypatch):
    with plugged_in() as (port, _):
        said = refusal("wifi", "--port", port, input=answers(WIFI[0], "not-the-hush"))
        assert "refused the password" in said and "hush" not in said
    monkeypatch.setattr(network_state, "_JOIN_S", 6)
    with (
        plugged_in(wifi_name="Elsewhere") as (port, _),
        Link(port) as link,
        pytest.raises(UserError, match="finds no network of that name"),
    ):
        network_state.settled_state(link)


def test_a_bad_answer_is_refused_and_nothing_is_stored():
    cases = {
        "Give the network's name": [""],
        "at most 32 bytes": ["é" * 17],
        "from 8 to 63": ["Studio", "hush"],
        "control character": ["Studio", "hush\thush"],
        "no TLS": ["Studio", "", "https://localhost/hush"],
        "write it like": ["Studio", "", "http://me:hush@localhost/x"],
        "under 200 bytes": ["Studio", "", "http://localhost/" + "hush" * 50],
        "8 characters or more": ["Studio", "", "", "hush"],
    }
    with plugged_in() as (port, path):
        for words, lines in cases.items():
            said = refusal("wifi", "--port", port, input=answers(*lines))
            assert words in said and "hush" not in said
        assert not path.exists()


def test_a_board_with_no_network_is_told_how_to_get_one():
    with simulated_port() as port:
        assert "[network]" in refusal("wifi", "--port", port, input="")
