"""Profiles: the shipped ones load, and each mistake is named with its file, key and mend."""

import json
from dataclasses import replace

import pytest

from seebeck_tools import paths
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile, load_profile, shipped_names
from support.harness import DATA, Thermometer, refusal, seebeck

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
        (PICO, "mosi = 19", "", r"spi0\.mosi: the ads1220 needs it, for its DIN"),
        (PICO, "cs = 17", 'cs = "D17"', r'adc\.cs: .* "GP13", "GPIO13" or "IO13"'),
        (PICO, "cs = 17", "cs = true", r"adc\.cs: True will not do"),
        (PICO, "cs = 17", 'cs = "GP18"', r"adc\.cs: pin 18 is already"),
        (PICO, "cs = 17", "cs = 18", r"adc\.cs: pin 18 is already buses\.spi0\.sck\. Use one of"),
        (PICO, "cs = 17", "cs = 30", "pin 30 does not exist on the rp2040"),
        (PICO, "cs = 17", 'cs = "17"', r"adc\.cs: .* whole number .* unquoted"),
        (PICO, "cs = 17", "", r"adc\.cs: this key is missing"),
        (PICO, "alarm_pin = 15", "alarm_pin = 17", r"alarm_pin: pin 17 is already chips\.adc\.cs"),
        (PICO, "gain = 16", "gain = 64", r"adc\.gain: type K reaches 54 mV.* 32 mV: use a lower"),
        (PICO, "4_000_000", "8_000_000", r"frequency_hz: too fast for the ads1220\. Use 6600000"),
        (PICO, "[buses.spi0]", "[buses.spi]", r"buses\.spi: .* no such bus\. .* a digit: spi0"),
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


def on(tmp_path, processor, board, old, new):
    path = edited(tmp_path, board, old, new)
    chip = load_profile(board).processor.name
    path.write_text(path.read_text("utf-8").replace(f'"{chip}"', f'"{processor}"'), "utf-8")
    return path


@pytest.mark.parametrize(
    ("processor", "board", "old", "pins", "why"),
    [
        ("esp32", ESP32, "cs = 25", (16, 17), "PSRAM"),
        ("esp32s3", "esp32s3-max31856", "cs = 10", range(33, 38), "octal PSRAM"),
        ("rp2040", PICO, "cs = 17", (23, 24, 25, 29), "radio on a Pico W"),
        ("rp2350", PICO, "cs = 17", (23, 24, 25, 29), "radio on a Pico W"),
        ("rp2350", PICO, "alarm_pin = 15", (30, 47), "not on a Pico 2"),
    ],
)
def test_a_pin_that_some_boards_use_opens_with_a_warning(
    tmp_path, processor, board, old, pins, why
):
    key = old.split()[0]
    for pin in pins:
        (warning,) = load_profile(on(tmp_path, processor, board, old, f"{key} = {pin}")).warnings
        cause, _, advice = warning.partition("use one of ")
        assert f"{key}: pin {pin} " in cause and why in cause
        assert not set(pins) & set(map(int, advice.rstrip(".").split(",")))


def test_miso_with_no_pull_up_is_a_warning_for_the_chips_that_need_one(tmp_path):
    path = edited(tmp_path, "esp32-max31856", "miso = 19", "miso = 35")
    text = path.read_text("utf-8")
    assert load_profile(path).warnings == ()
    for model in ("max31855", "max6675"):
        chip = f'[chips.second]\nmodel = "{model}"\nbus = "{load_profile(path).buses.popitem()[0]}"'
        path.write_text(f"{text}\n{chip}\ncs = 27", "utf-8")
        (warning,) = load_profile(path).warnings
        assert f"miso: pin 35 has no pull-up, so a {model}" in warning


@pytest.mark.parametrize(
    ("processor", "old", "new", "message"),
    [
        ("pico_w", "alarm_pin = 15", "alarm_pin = 25", "pin 25 is wired to the radio"),
        ("pico2_w", "cs = 17", "cs = 29", "pin 29 is wired to the radio"),
        ("pico", "cs = 17", "cs = 25", "pin 25 is used inside the board"),
        ("pico2", "cs = 17", "cs = 30", "pin 30 does not exist on the pico2"),
        ("piko w", "cs = 17", "cs = 17", r"processor: .* Did you mean pico_w\?"),
    ],
)
def test_a_named_board_refuses_what_it_lacks(tmp_path, processor, old, new, message):
    with pytest.raises(UserError, match=message):
        load_profile(on(tmp_path, processor, PICO, old, new))


@pytest.mark.parametrize(
    ("board", "chip", "alarm_pin"),
    [
        ("pico", "rp2040", 25),
        ("Pico_W", "rp2040", 2),
        ("pico2", "rp2350", 25),
        ("pico w", "rp2040", '"GP2"'),
        ("Raspberry Pi Pico 2 WH", "rp2350", '"gpio2"'),
        ("ESP32-S3", "esp32s3", '"IO2"'),
    ],
)
def test_the_board_file_names_a_boards_chip(tmp_path, board, chip, alarm_pin):
    shipped = "esp32s3-max31856" if chip == "esp32s3" else PICO
    old = f"alarm_pin = {load_profile(shipped).channels[0].alarm_pin}"
    profile = load_profile(on(tmp_path, board, shipped, old, f"alarm_pin = {alarm_pin}"))
    assert profile.channels[0].alarm_pin == (25 if alarm_pin == 25 else 2)
    assert (json.loads(profile.board_json())["processor"], profile.warnings) == (chip, ())


@pytest.mark.parametrize(
    "command",
    [
        ("simulate", "--count", 1, "--board"),
        ("boards",),
        ("info", "K", "--at", 100, "--board"),
        ("flash", "--erase", "--board"),  # which stops once it has the profile
    ],
)
def test_every_command_shows_a_warning_once_on_standard_error(tmp_path, command):
    result = seebeck(*command, edited(tmp_path, ESP32, "cs = 25", "cs = 16"))
    assert result.stderr.count("mine.toml: chips.adc.cs: pin 16 is wired to the PSRAM") == 1
    assert "PSRAM" not in result.stdout
    assert result.returncode == (command[0] == "flash")


def test_the_board_file_has_the_released_keys_and_only_the_optional_ones_that_are_set():
    released = json.loads((DATA / "formats" / "board-1.json").read_text())
    profile = load_profile(DATA / "formats" / "profile-1.toml")
    assert json.loads(profile.board_json())["channels"] == released["channels"]
    for ohms in (0.0, 12.5):
        profile = load_profile(PICO).with_channels(lead_ohms=ohms)
        held = json.loads(profile.board_json())
        assert Profile.from_board(held) == replace(profile, description="")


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
    assert not any(load_profile(name).warnings for name in shipped_names())


def test_artisan_gets_a_new_value_from_the_tc4_profile_each_second():
    with Thermometer("pico-mcp3424", hot=lambda seconds: 100 + 2 * seconds) as meter:
        meter.board.write(b"CHAN;1234\n")
        meter.run(2000)
        answers = []
        for _ in range(12):
            meter.board.write(b"READ\n")
            (answer,) = meter.run(1000)
            answers.append(answer.split(",")[1:5])
    assert [len(set(probe)) for probe in zip(*answers, strict=True)] == [12] * 4
