"""A profile for a Pico that meets a Pico W, and the other way round."""

from types import SimpleNamespace

import pytest

from seebeck_tools.deploy.install import architecture_of
from seebeck_tools.deploy.radio import check_image, check_radio_pins
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import parse_profile
from support.own_pins import MIXED

PICO, PICO_W = "Raspberry Pi Pico with RP2040", "Raspberry Pi Pico W with RP2040"


def profile(processor, alarm_pin):
    channels = [{"type": "K", "chip": "soft", "alarm_pin": alarm_pin}]
    return parse_profile(MIXED | {"processor": processor, "channels": channels})


@pytest.mark.parametrize(
    ("board", "machine"), [("pico", PICO_W), ("pico2", "Raspberry Pi Pico 2 W with RP2350")]
)
def test_the_led_of_a_pico_is_refused_on_a_board_with_a_radio(board, machine):
    message = rf'channels\[1\]\.alarm_pin is GP25, .* radio, .* processor = "{board}_w"'
    with pytest.raises(UserError, match=message):
        check_radio_pins(profile(board, 25), machine)
    with pytest.raises(UserError, match=message):
        check_image(profile(board, 25), b"\0%b\0" % machine.encode())


def test_nothing_is_said_where_nothing_clashes(capsys):
    check_radio_pins(profile("pico", 25), PICO)
    check_radio_pins(profile("pico", 15), PICO_W)
    check_image(profile("pico_w", 15), PICO_W.encode())
    assert capsys.readouterr().err == ""


def test_a_profile_that_names_only_the_chip_still_flashes(capsys):
    check_radio_pins(profile("rp2040", 25), PICO_W)
    assert "Warning: profile: channels[1].alarm_pin is GP25" in capsys.readouterr().err


def test_a_plain_picos_image_for_a_pico_w_gets_a_warning(capsys):
    check_image(profile("pico_w", 15), PICO.encode())
    assert "RPI_PICO_W" in capsys.readouterr().err


def test_flash_asks_before_it_compiles_anything():
    about = ("micropython", (1, 27, 0), PICO_W, 0x1306)
    repl = SimpleNamespace(exec=lambda source: "", eval=lambda expression: about)
    assert architecture_of(repl, profile("pico", 15)) == "armv6m"
    with pytest.raises(UserError, match="radio"):
        architecture_of(repl, profile("pico", 25))
