"""Profiles: the shipped ones load, and each mistake is named with its file, key and mend."""

import pytest

from seebeck_tools import paths
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import load_profile, shipped_names
from support.harness import refusal, seebeck

PICO, ESP32, I2C = "pico-ads1220", "esp32-ads1220", "pico-ads1115"


def edited(tmp_path, board, old, new):
    text = (paths.BOARDS / f"{board}.toml").read_text("utf-8")
    assert old in text
    path = tmp_path / "mine.toml"
    path.write_text(text.replace(old, new, 1), "utf-8")
    return path


@pytest.mark.parametrize(
    ("board", "old", "new", "message"),
    [
        (PICO, "gain =", "gian =", r"chips\.adc\.gian: unknown key\. Did you mean gain\?"),
        (PICO, "model =", "modle =", r"chips\.adc\.modle: unknown key\. Did you mean model\?"),
        (PICO, "processor", "procesor", r"procesor: unknown key\. Did you mean processor\?"),
        (PICO, '"ads1220"', '"ads1202"', r"chips\.adc\.model: .* Did you mean ads1220\?"),
        (PICO, "sck = 18", "sck = 10", r"spi0\.sck: pin 10 cannot be sck .* 2, 6, 18, 22\."),
        (PICO, "cs = 17", "cs = 18", r"adc\.cs: pin 18 is already buses\.spi0\.sck\. Use one of"),
        (PICO, "cs = 17", "cs = 30", "pin 30 does not exist on the rp2040"),
        (PICO, "cs = 17", 'cs = "17"', r"adc\.cs: .* whole number .* unquoted"),
        (PICO, "cs = 17", "", r"adc\.cs: this key is missing"),
        (PICO, "alarm_pin = 15", "alarm_pin = 17", r"alarm_pin: pin 17 is already chips\.adc\.cs"),
        (PICO, "gain = 16", "gain = 64", r"adc\.gain: type K reaches 54 mV.* 32 mV: use a lower"),
        (PICO, "4_000_000", "8_000_000", r"frequency_hz: too fast for the ads1220\. Use 6600000"),
        (PICO, "[buses.spi0]", "[buses.spi2]", r"buses\.spi2: .* no such bus\. Use spi0, spi1"),
        (PICO, "input = 1", "input = 0", r"channels\[2\]\.input: channel 1 has that input"),
        (PICO, "input = 1", "input = 2", r"channels\[2\]\.input: .* from 0 to 1"),
        (PICO, '"T2"', '"T1"', r"channels\[2\]\.name: channel 1 has that name"),
        (PICO, '"T2"', '"a name that is too long"', "1 to 16 bytes"),
        (PICO, 'type = "K"', 'type = "X"', r"channels\[1\]\.type: .* B, C, E"),
        (PICO, "period_ms = 1000", "period_ms = 100", r"period_ms: .* cannot keep up .* or more"),
        (PICO, "format = 1", "format = 2", "format: this release reads format 1. Upgrade"),
        (PICO, "sck = 18", "sck 18", r"not valid TOML: .*line \d+"),
        (ESP32, "mosi = 23", "mosi = 34", "mosi: pin 34 is an input only"),
        (ESP32, "cs = 25", "cs = 6", "cs: pin 6 is wired to the flash chip"),
        (ESP32, "cs = 25", "cs = 12", "cs: pin 12 must be low at boot"),
        (I2C, "sda = 4", "sda = 6", "sda: pin 6 cannot be sda of that bus"),
        (I2C, "0x49", "0x48", r"terminals\.address: 0x48 is taken by chips\.adc\. Use 0x49"),
        (I2C, "0x49", "0x50", r"terminals\.address: 0x50 is not one of this chip's"),
        (I2C, 'cold = "terminals"', "", r"channels\[1\]\.cold: no cold-junction sensor"),
        (I2C, 'cold = "terminals"', 'cold = "adc"', r"\[1\]\.cold: no cold-junction sensor"),
        (I2C, 'cold = "terminals"', "cold = nan", r"channels\[1\]\.cold: .* -50 to 150"),
    ],
)
def test_mistakes(tmp_path, board, old, new, message):
    with pytest.raises(UserError, match=rf"mine\.toml: .*{message}"):
        load_profile(edited(tmp_path, board, old, new))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_profile_saved_on_windows_reads_the_same(tmp_path, encoding):
    text = (paths.BOARDS / f"{I2C}.toml").read_text("utf-8").replace("gain", "Gain")
    path = tmp_path / f"{I2C}.toml"
    path.write_text(text.replace('"K"', '"k"'), encoding, newline="\r\n")
    assert load_profile(path) == load_profile(I2C)


def test_the_command_takes_a_users_own_profile(tmp_path):
    path = edited(tmp_path, PICO, '"T1"', '"Kiln"')
    assert "Kiln  K  300.000 °C" in seebeck("simulate", "--board", path, "--count", 1).stdout


def test_the_command_refuses_cleanly(tmp_path):
    assert "Did you mean pico-ads1220?" in refusal("simulate", "--board", "pico-ads122")
    assert "Cannot read" in refusal("simulate", "--board", tmp_path / "absent.toml")
    path = edited(tmp_path, PICO, "gain = 16", "gain = 32")
    assert "chips.adc.gain: type J" in refusal("simulate", "--board", path, "--type", "J")


def test_shipped_profiles_describe_themselves():
    assert {PICO, ESP32, I2C, "esp32-ads1115"} <= set(shipped_names())
    assert all(load_profile(name).description for name in shipped_names())
