"""`seebeck init`, from options, from a pipe and at a terminal."""

import os
import shlex
import subprocess
from itertools import product

import pytest
from click.testing import CliRunner

from seebeck_tools import cli
from seebeck_tools.facts import chip_names, facts_of
from seebeck_tools.profiles import load_profile
from seebeck_tools.profiles.processors import BOARDS, PROCESSORS
from support.curve_files import deviation_lines
from support.emulated import needs_pty
from support.harness import SEEBECK, Thermometer, seebeck

CHIPS = [name for name in chip_names() if facts_of(name).input_pins]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my kiln.toml"


def init(path, options="", typed=""):
    arguments = ["init", str(path), *shlex.split(options)]
    return CliRunner().invoke(cli.seebeck, arguments, typed, catch_exceptions=False)


def written(path, options="", typed=""):
    result = init(path, options, typed)
    assert result.exit_code == 0, result.output
    return load_profile(path)


@pytest.mark.parametrize(("board", "chip"), list(product(BOARDS | PROCESSORS, CHIPS)))
def test_the_defaults_read_every_input_each_second_on_a_hardware_bus(path, board, chip):
    count = len(facts_of(chip).input_pins)
    profile = written(path, f"--board {board} --chip {chip} --probes {count}")
    assert not profile.warnings and not any(bus.is_soft for bus in profile.buses.values())
    with Thermometer(profile, hot=100.0) as meter:
        meter.run(1990)
        read = [row["temperature"] for row in meter.readings()]
    assert meter.period_ms == 1000
    assert read == pytest.approx([100] * count, abs=1 if chip == "max6675" else 0.3)


@pytest.mark.parametrize("cold", ["tmp117", "mcp9800", "ds18b20", "rp2_die", "ice", "77F"])
@pytest.mark.parametrize("chip", ["ads1115", "mcp9600", "ads1220"])
def test_each_cold_junction(path, chip, cold):
    profile = written(path, f"--chip {chip} --cold {cold} --type j")
    assert profile.channels[0].cold == {"ice": 0, "77F": 25}.get(cold, "terminals")
    with Thermometer(profile) as meter:
        assert meter.latest(3)["temperature"] == pytest.approx(300, abs=0.5)


def test_a_kiln_on_pins_of_its_own_sounds_its_alarm(path):
    pins = "--sck GP2 --miso gpio3 --cs 4 --alarm-pin IO5"
    profile = written(path, f"--board 'pico w' --chip MAX31855 {pins} --unit °f --alarm 1222°C")
    text = path.read_text("utf-8")
    assert "alarm_high = 2231.6  # °F" in text and "#   SO to GP3\n" in text and "mosi" not in text
    assert "IEC + green, - white" in text and len(text.splitlines()) < 40
    with Thermometer(profile, hot=1220.0) as meter:
        assert (meter.latest()["unit"], meter.bench.pin_levels[5]) == ("F", 0)
        meter.bench.junctions[0].hot_celsius = 1224.0
        assert (meter.latest()["alarm"], meter.bench.pin_levels[5]) == ("high", 1)
    assert " °F" in seebeck("simulate", "--board", path, "--count", 1).stdout


def test_a_potter_gets_a_log_a_display_and_the_network_by_answering(path):
    typed = "Pico W|max31856|||||Type S||1240|15|50 Hz|often|yes|SH1106|||Kiln.local|"
    profile = written(path, typed=typed.replace("|", "\n"))
    assert (profile.channels[0].type, profile.settings["mains"]) == ("S", 50)
    assert profile.outputs["log"] == {"every_s": 10}
    assert profile.outputs["network"]["name"] == "kiln"
    text = path.read_text("utf-8")
    assert "# SH1106 display\n#   SDA to GP4\n#   SCL to GP5\n" in text and "#   GP15 goes" in text
    assert "every 10 s" in CliRunner().invoke(cli.seebeck, ["boards", str(path)]).stdout


@pytest.mark.parametrize("board", ["pico", "esp32", "esp32s3", "esp32c3"])
@pytest.mark.parametrize("chip", ["mcp9600", "ads1220 --cold tmp117"])
def test_a_display_gets_a_bus_of_its_own_beside_chips_on_i2c(path, board, chip):
    profile = written(path, f"--board {board} --chip {chip} --display ssd1306 --log 60")
    assert profile.outputs["log"] == {"every_s": 60}
    assert profile.outputs["display"]["bus"] not in {each.bus for each in profile.chips.values()}


def test_piped_answers_may_end_before_the_extras(path):
    profile = written(path, typed="pico_w\nmax31856\n" + "\n" * 7)
    assert (profile.outputs, profile.settings["mains"]) == ({}, 60)


def test_a_profile_named_without_its_ending_is_not_mistaken_for_a_shipped_one(
    tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    written("kiln.toml", "--chip max31856")
    message = CliRunner().invoke(cli.seebeck, ["boards", "kiln"]).stderr
    assert "write kiln.toml" in message and "pico-kiln" not in message


def test_default_pins_suit_those_that_were_given(path):
    profile = written(path, "--chip max31856 --sck 10 --alarm-pin 17 --cs 15")
    assert profile.buses["spi0"].words.startswith("hardware SPI1")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--defaults", "Give --chip. Chips: ads1115"),
        ("--board pico", "ended early, so nothing was written. Give --chip."),
        ("--chip max3185", "--chip: 'max3185' will not do. Did you mean max3185"),
        ("--chip tmp117", "--chip: 'tmp117' will not do"),
        ("--chip max6675 --board uno", "--board: 'uno' will not do"),
        ("--chip max6675 --type S", "--type: 'S' will not do. Choices: K."),
        ("--chip max6675 --alarm 1240", "--alarm: The MAX6675 reads type K from 0 to 1017 °C"),
        ("--chip max6675 --alarm 1,240", "'1,240' is not a temperature"),
        ("--chip max6675 --alarm nan", "'nan' is not a temperature"),
        ("--chip max6675 --mosi 19 --cold ice", "no use for --mosi or --cold"),
        ("--chip max6675 --sck 2 --cs 2", "--cs: GP2 is already for the MAX6675's SCK"),
        ("--chip max6675 --sck D5", "--sck: 'D5' will not do. Give the GPIO number"),
        ("--chip max6675 --board pico_w --alarm-pin 25", "GP25 is wired to the radio"),
        ("--chip max6675 --board esp32 --sck 34", "GPIO34 is an input only"),
        ("--chip max31855 --type S", "Give --variant."),
        ("--chip ads1115 --probes 3", "Choices: 1, 2."),
        ("--chip ads1115 --cold-address 0x48", "Use 0x49, 0x4A, 0x4B."),
        ("--chip ads1115 --cold 500", "from -50 to 150 °C"),
        ("--chip max31856 --mains 55", "--mains: '55' will not do"),
        ("--chip max31856 --log 0", "--log: '0' will not do. Give yes, no, or from 1 to 3600"),
        ("--chip max31856 --display lcd", "Choices: ssd1306, sh1106, none."),
        ("--chip max6675 --cs 4 --display sh1106 --display-sda 4", "GP4 is already for"),
        ("--chip max31856 --display-sda 4", "no use for --display-sda"),
        ("--chip max31856 --network kiln", "--network: This needs a board with a radio"),
        ("--chip max31856 --board pico_w --network 'my kiln'", "--network: 'my kiln' will not"),
    ],
)
def test_a_bad_option_is_named_and_nothing_is_written(path, options, message):
    result = init(path, options)
    assert result.exit_code == 1 and message in result.output
    assert list(path.parent.iterdir()) == []


def test_it_overwrites_only_when_told_to(path):
    path.write_text("mine")
    assert "was left alone" in init(path, "--chip max6675", "y\n").output
    assert path.read_text() == "mine"
    assert written(path, "--chip max6675 --force").chips["converter"].model == "max6675"


def test_a_bad_place_is_refused_before_any_question(tmp_path):
    assert "is a folder" in init(tmp_path).output
    assert "Cannot write in the folder" in init(tmp_path / "absent" / "kiln.toml").output
    assert "shipped profile" in init("pico-max6675").output


def test_it_asks_again_after_each_bad_answer(path):
    typed = "uno|ESP32-S3||max9999|mcp9601|19|||0x70|67|C|n|R|kelvin|9000|1000|8|none"
    profile = written(path, typed=typed.replace("|", "\r\n") + "\r\n")
    assert (profile.processor.name, profile.chips["converter"].address) == ("esp32s3", 0x67)
    assert (profile.channels[0].type, profile.channels[0].alarm_pin) == ("N", None)
    assert profile.channels[0].settings == {"high_millicelsius": 726_850}


@needs_pty
@pytest.mark.parametrize(("typed", "is_replaced"), [("\n", False), ("y" + "\n" * 10, True)])
def test_at_a_terminal_it_asks_before_replacing_and_for_what_is_left_out(path, typed, is_replaced):
    path.write_text("mine")
    ours, theirs = os.openpty()
    with open(ours, "wb", 0) as keyboard, open(theirs, "rb") as terminal:
        keyboard.write(typed.encode())
        command = [*SEEBECK, "init", path, "--chip", "max6675"]
        result = subprocess.run(command, stdin=terminal, capture_output=True, timeout=60)
    assert (path.read_text("utf-8") != "mine") == is_replaced == (result.returncode == 0)
    assert (b"Pin for the MAX6675's SO (MISO or DO) [GP16]: " in result.stderr) == is_replaced


def test_a_curve_file_is_named_from_the_profiles_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cért.toml").write_text("\n".join(deviation_lines()), "utf-8")
    (path := tmp_path / "boards" / "kiln.toml").parent.mkdir()
    profile = written(path, "--chip ads1220 --type cért.toml")
    assert 'type = "../cért.toml"' in path.read_text("utf-8")
    assert profile.curve(profile.channels[0].type).high_celsius == 1000
    assert "will not do" in init(tmp_path / "no.toml", "--chip mcp9600 --type cért.toml").stderr


def test_a_curve_that_ends_below_a_rooms_temperature_gets_an_ice_bath(path):
    assert written(path, "--chip ads1220 --type aufe").channels[0].cold == 0
