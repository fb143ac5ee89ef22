"""Flashing, as far as it can be shown without an emulator."""

import contextlib
import errno
import io
import json
import os
import struct
import subprocess
import sys
from types import SimpleNamespace

import pytest
import serial
from mpremote.transport import TransportError

from seebeck_tools.attached import serial_ports
from seebeck_tools.deploy import blank, bundle, uf2
from seebeck_tools.deploy.install import architecture_of, first_reading, install
from seebeck_tools.deploy.repl import Repl
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import load_profile
from seebeck_tools.simulator.on_micropython import unix_port_command
from support.emulated import image, needs_pty, needs_unix_port
from support.harness import refusal

PICO = ("micropython", (1, 24, 0), "Raspberry Pi Pico with RP2040", 0x1306)


@pytest.mark.parametrize(
    ("architecture", "number"), [("armv6m", 4), ("armv7m", 5), ("xtensawin", 10), ("rv32imc", 11)]
)
def test_every_module_compiles_for_every_processor(architecture, number):
    files = bundle.compiled(bundle.firmware_sources(), architecture)
    assert len(files) > 60
    assert files["lib/seebeck/kernel.mpy"][:3] == bytes([ord("M"), 6, number << 2 | 3])


def test_a_board_gets_only_what_its_profile_needs():
    def optional(name):
        sources = [s.removeprefix("instrument/") for s in bundle.sources_for(load_profile(name))]
        return " ".join(s[:-3] for s in sources if s.startswith(("chips", "tables", "i2c", "cpy")))

    assert optional("pico-max6675") == (
        "chips/__init__ chips/base chips/buses chips/max6675 tables/__init__ tables/k"
    )
    assert "chips/mcp3424 chips/mcp9800 i2c_bus tables/__init__ tables/b" in optional(
        "pico-mcp3424"
    )


@pytest.mark.parametrize(("board", "port"), [("pico2-ads1220", "rp2"), ("esp32-ads1220", "esp32")])
def test_a_board_gets_only_its_own_port(board, port):
    sources = bundle.sources_for(load_profile(board))
    assert [s for s in sources if s.startswith("ports/")] == [
        "ports/__init__.py",
        f"ports/{port}.py",
    ]


class Answering:
    def __init__(self, about):
        self.exec, self.eval = lambda source: "", lambda expression: about


@pytest.mark.parametrize(
    ("board", "machine", "mpy", "architecture"),
    [
        ("pico-ads1220", "Raspberry Pi Pico W with RP2040", 0x1306, "armv6m"),
        ("pico2-ads1220", "Raspberry Pi Pico2 with RP2350", 0x1F06, "armv7m"),
        ("pico2-ads1220", "Raspberry Pi Pico2 with RP2350-RISCV", 0x2F06, "rv32imc"),
        ("esp32-ads1220", "Generic ESP32 module with SPIRAM with ESP32", 0x2B06, "xtensawin"),
        ("esp32-ads1220", "TinyPICO with ESP32-PICO-D4", 0x2B06, "xtensawin"),
        ("esp32s3-max31856", "Generic ESP32S3 module with ESP32S3", 0x2B06, "xtensawin"),
        ("esp32c3-mcp9600", "LOLIN_C3_MINI with ESP32-C3FH4", 0x12F06, "rv32imc"),
    ],
)
def test_the_board_says_what_to_compile_for(board, machine, mpy, architecture):
    repl = Answering(("micropython", (1, 28, 0), machine, mpy))
    assert architecture_of(repl, load_profile(board)) == architecture


@pytest.mark.parametrize(
    ("about", "message"),
    [
        (
            ("micropython", (1, 23, 0), *PICO[2:]),
            "has micropython 1.23.0. Install MicroPython 1.24",
        ),
        (("circuitpython", (9, 0, 0), *PICO[2:]), "has circuitpython 9"),
        ((*PICO[:2], "Generic ESP32 module with ESP32", 0x2B06), "is for an rp2040"),
        ((*PICO[:3], 0x0306), "cannot load native code"),
        ((*PICO[:3], 0x1007), "cannot load native code"),
    ],
)
def test_the_wrong_board_is_refused(about, message):
    with pytest.raises(UserError, match=message):
        architecture_of(Answering(about), load_profile("pico-ads1220"))


@pytest.fixture
def unix_board(tmp_path, monkeypatch):
    """A REPL on MicroPython's Unix port, with a folder for its flash. It can be cut off."""
    monkeypatch.setattr("seebeck_tools.deploy.install.architecture_of", lambda *_: "armv6m")
    loop = "import json,sys\nwhile 1:\n exec(json.loads(sys.stdin.readline()))\n print('\\x04')"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with subprocess.Popen([*unix_port_command(), "-c", loop], cwd=tmp_path, **pipes) as guest:

        def exec_raw(source, timeout):
            transport.calls_left -= 1
            if transport.calls_left == 0:
                raise TransportError
            guest.stdin.write(json.dumps(source) + "\n")
            return "".join(iter(guest.stdout.readline, "\x04\n")).encode(), b""

        transport = SimpleNamespace(exec_raw=exec_raw, calls_left=-1)
        yield transport
        guest.kill()


def files_in(folder):
    return {
        p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()
    }


@needs_unix_port
def test_a_cut_off_flash_never_runs_mixed_and_is_mended_by_the_next(unix_board, tmp_path):
    old, new = load_profile("pico-max6675"), load_profile("pico-max31855")
    users = {"seebeck_settings.txt": b"mine", "lib/seebeck/notes.txt": b"mine too"}
    expected = [bundle.board_files(profile, "armv6m") | users for profile in (old, new)]
    install(Repl(unix_board), old, print)
    for name, content in users.items():
        (tmp_path / name).write_bytes(content)
    for calls in range(1, 45, 3):
        unix_board.calls_left = calls
        with contextlib.suppress(TransportError):
            install(Repl(unix_board), new, print)
        present = files_in(tmp_path)
        assert not present.get("seebeck_board.json") or present in expected
        for profile, files in zip((new, old), reversed(expected), strict=True):
            unix_board.calls_left = -1
            install(Repl(unix_board), profile, print)
            assert files_in(tmp_path) == files
    said = []
    install(Repl(unix_board), old, said.append)
    assert said == ["The board is up to date."]


@needs_unix_port
def test_a_file_that_arrives_damaged_is_noticed(unix_board, monkeypatch, tmp_path):
    write_file = Repl.write_file
    monkeypatch.setattr(
        Repl, "write_file", lambda repl, path, data: write_file(repl, path, data[1:])
    )
    with pytest.raises(UserError, match="did not arrive whole"):
        install(Repl(unix_board), load_profile("pico-max6675"), print)
    assert not (tmp_path / "seebeck_board.json").exists()


def test_a_firmware_that_dies_is_no_reading():
    lines = ["# note", "Traceback (most recent call last):", "MemoryError: 1.5 KB", ">>> "]
    with pytest.raises(UserError, match=r"no reading.*MemoryError"):
        first_reading(SimpleNamespace(restart=lambda: iter(lines)))


def plug_in(monkeypatch, *vendors):
    ports = [
        serial.tools.list_ports_common.ListPortInfo(f"COM{n}", True) for n in range(len(vendors))
    ]
    for port, vendor in zip(ports, vendors, strict=True):
        port.vid = vendor
    monkeypatch.setattr(serial_ports, "comports", lambda: ports)


def test_finding_the_port(monkeypatch):
    plug_in(monkeypatch, None)
    with pytest.raises(UserError, match="No board found"):
        serial_ports.find_port(None)
    plug_in(monkeypatch, None, 0x1234, 0x2E8A)
    assert serial_ports.find_port(None) == "COM2"
    plug_in(monkeypatch, 0x2E8A, 0x303A)
    monkeypatch.setattr(sys, "stdin", io.StringIO("2\n"))
    with pytest.raises(UserError, match=r"COM0, COM1. Choose one with --port"):
        serial_ports.find_port(None)
    sys.stdin.isatty = lambda: True
    assert serial_ports.find_port(None) == "COM1"


@needs_pty
def test_each_trouble_with_a_port_is_one_line(tmp_path, monkeypatch):
    def message(port):
        (line,) = refusal("flash", "--board", "pico-ads1220", "--port", port).splitlines()
        return line

    assert "There is no port" in message(tmp_path / "ttyACM9")
    ours, theirs = os.openpty()
    with serial.Serial(os.ttyname(theirs), exclusive=True):
        assert "is busy. Close" in message(os.ttyname(theirs))
    assert "No MicroPython answers" in message(os.ttyname(theirs))
    assert os.read(ours, 64).startswith(b"\r\x03")

    def forbidden(*arguments):  # root may open anything
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(os, "open", forbidden)
    with pytest.raises(UserError, match=r"No permission.*dialout"):
        serial_ports.open_port(os.ttyname(theirs), 0)


def test_the_uf2_keeps_the_boot_roms_rules(tmp_path):
    blank.write_uf2(load_profile("pico-max6675"), image(), tmp_path / "out.uf2")
    blocks = list(struct.iter_unpack("<8I480x", (tmp_path / "out.uf2").read_bytes()))
    for number, (*_, address, size, own_number, total, _) in enumerate(blocks):
        assert (own_number, total, size) == (number, len(blocks), 256)
        assert address % 4096 == number % 16 * 256  # it erases by block number
    assert len(blocks) % 16 == 0
    original, combined = uf2.read_pages(image()), uf2.read_pages(tmp_path / "out.uf2")
    assert original.items() <= combined.items()
    assert uf2.file_system_extent(original) == (0x1020_0000 - 352 * 4096, 352 * 4096)


def test_a_wrong_image_is_refused(tmp_path):
    path, whole = tmp_path / "image.uf2", image().read_bytes()
    for content, message in ((whole[:5120], "not a whole UF2"), (bytes(512), "not a UF2")):
        path.write_bytes(content)
        assert message in refusal(
            "flash", "--board", "pico-ads1220", "--image", path, "--uf2", tmp_path / "o"
        )
    assert "--image" in refusal("flash", "--board", "pico-ads1220", "--uf2", tmp_path / "o")
    assert "for RP2040" in refusal(
        "flash", "--board", "esp32-ads1220", "--image", path, "--uf2", path
    )


@pytest.mark.parametrize("board", ["esp32-ads1220", "esp32s3-max31856", "esp32c3-mcp9600"])
def test_esptool_gets_a_command_line_that_it_accepts(board, tmp_path, monkeypatch, capfd):
    from esptool.targets import CHIP_DEFS

    profile, path = load_profile(board), tmp_path / "micropython.bin"
    chip = CHIP_DEFS[profile.processor.name]
    header = struct.pack("<B11xH", 0xE9, chip.IMAGE_CHIP_ID)
    path.write_bytes(header)
    with pytest.raises(UserError, match="not a whole image"):
        blank.write_esp32(profile, path, "none", erase=False)

    path.write_bytes(header.ljust(0x8000 - chip.BOOTLOADER_FLASH_OFFSET, b"\xff") + b"\xaa\x50")
    commands, run = [], subprocess.run
    monkeypatch.setattr(
        subprocess, "run", lambda c, **options: (commands.append(c), run(c, **options))[1]
    )
    with pytest.raises(UserError, match="Hold BOOT"):
        blank.write_esp32(profile, path, str(tmp_path / "no-port"), erase=True)
    assert commands[0][-3:] == ["--erase-all", hex(chip.BOOTLOADER_FLASH_OFFSET), str(path)]
    assert "Could not open" in capfd.readouterr().err  # so it got past its arguments
