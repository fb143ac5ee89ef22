"""The lines that reset an ESP32, and a board that comes back as another USB device."""

import contextlib
import os
from types import SimpleNamespace

import pytest
import serial
from click.testing import CliRunner
from mpremote import transport_serial
from mpremote.transport import TransportError

from seebeck_tools.attached import serial_ports
from seebeck_tools.attached.link import Link
from seebeck_tools.cli import seebeck
from seebeck_tools.deploy.repl import Repl, raw_repl
from seebeck_tools.errors import UserError

CP210X, ESPRESSIF, RASPBERRY_PI = 0x10C4, 0x303A, 0x2E8A


class BridgedEsp32(serial.SerialBase):
    """The usual two transistors, which hold EN low while RTS is on and DTR is off.

    Windows raises a CP210x's RTS first, and drops DTR first. Linux moves both at once.
    """

    def __init__(self, platform):
        super().__init__()
        self.is_windows = platform == "win32"
        self.resets, self.dtr_line, self.rts_line = 0, False, False

    def _drive(self, **lines):
        vars(self).update(lines)
        self.resets += self.rts_line and not self.dtr_line

    def _update_dtr_state(self):
        self._drive(dtr_line=self.dtr)

    def _update_rts_state(self):
        self._drive(rts_line=self.rts)

    def open(self):
        self.is_open = True
        self._drive(rts_line=self.rts if self.is_windows else True, dtr_line=not self.is_windows)
        self._update_dtr_state()
        self._update_rts_state()

    def close(self):
        if self.is_windows:
            self._drive(dtr_line=False)
        self._drive(dtr_line=False, rts_line=False)
        self.is_open = False

    def _reconfigure_port(self):
        pass

    def write(self, data):
        assert self.dtr_line, "a Pico, or an S3 on its own USB, answers only while DTR is on"


@pytest.fixture(params=["win32", "linux"])
def board(request, monkeypatch):
    board = BridgedEsp32(request.param)

    def serial_for_url(*_, do_not_open=False, **options):
        if not do_not_open:
            board.open()
        return board

    system = SimpleNamespace(name="nt" if board.is_windows else "posix", stat=os.stat)
    monkeypatch.setattr(serial, "serial_for_url", serial_for_url)
    monkeypatch.setattr(serial.tools.list_ports, "grep", lambda _: [SimpleNamespace(vid=CP210X)])
    monkeypatch.setattr(serial_ports, "sys", SimpleNamespace(platform=request.param))
    monkeypatch.setattr(transport_serial, "os", system)
    return board


def fail_with(error):
    def fail(*_):
        raise error

    return fail


def test_pyserial_left_to_itself_resets_the_model_twice_on_windows(board):
    serial.serial_for_url("COM3").close()
    assert board.resets == 2 * board.is_windows


@pytest.mark.parametrize("greet", [lambda _: "Seebeck,a,b,1.0", fail_with(UserError())])
def test_a_link_resets_no_board(board, monkeypatch, greet):
    monkeypatch.setattr(Link, "resynchronise", greet)
    monkeypatch.setattr(Link, "ask", lambda _, query: "C;1" if "UNIT" in query else "0")
    with contextlib.suppress(UserError), Link("COM3"):
        assert board.is_open
    assert (board.resets, board.is_open) == (0, False)


@pytest.mark.parametrize("greet", [lambda _: None, fail_with(TransportError())])
def test_the_raw_repl_resets_no_board(board, monkeypatch, greet):
    monkeypatch.setattr(Repl, "soft_reset", greet)
    with contextlib.suppress(UserError), raw_repl("COM3"):
        assert board.is_open
    assert (board.resets, board.is_open) == (0, False)


@pytest.mark.parametrize(
    ("named", "afterwards", "outcome"),
    [
        ("COM5", [[], [], ["COM9"]], "opened COM9"),
        ("com5", [["COM9"]], "opened COM9"),
        ("COM5", [["COM5", "COM9"]], "opened COM5"),
        ("rfc2217://bench", [["COM9"]], "opened rfc2217://bench"),
        ("COM5", [[]], "Press its reset button"),
        ("COM5", [["COM8", "COM9"]], "Press its reset button"),
    ],
)
def test_flash_finds_an_s3_again_and_never_the_pico_beside_it(
    monkeypatch, named, afterwards, outcome
):
    looks = [["COM5"]]

    def comports():
        names = looks.pop(0) if len(looks) > 1 else looks[0]
        ours = [SimpleNamespace(device=name, vid=ESPRESSIF) for name in names]
        return [SimpleNamespace(device="COM1", vid=RASPBERRY_PI), *ours]

    def write_esp32(*_):
        looks[:] = afterwards

    def opened(port):
        raise UserError(f"opened {port}")

    monkeypatch.setattr("time.sleep", lambda seconds: None)
    monkeypatch.setattr(serial_ports, "comports", comports)
    monkeypatch.setattr("seebeck_tools.deploy.blank.write_esp32", write_esp32)
    monkeypatch.setattr("seebeck_tools.deploy.repl.raw_repl", opened)
    command = ["flash", "--board", "esp32s3-max31856", "--image", "s3.bin", "--port", named]
    assert outcome in CliRunner().invoke(seebeck, command).stderr
