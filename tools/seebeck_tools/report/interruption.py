"""Stops a board's firmware for a while, and then puts it back as it was."""

import contextlib
from collections.abc import Iterator

from seebeck_tools.attached.calibration import settings_of
from seebeck_tools.attached.link import Link, NotRunning
from seebeck_tools.attached.serial_ports import close_port, is_pseudo_terminal, open_port
from seebeck_tools.deploy.repl import Repl, raw_repl
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile
from seebeck_tools.report.recording import as_running

_LEAVE_RAW_REPL, _SOFT_RESET = b"\r\x02", b"\x04"
_REBOOT_S = 30
# The serial number on the runtimes that have no REPL, where Ctrl-C would end the simulation.
_HOSTED_SERIAL_NUMBER = "0" * 16


class Interruption:
    """Making one only asks questions. `profile` is None if the firmware is not running."""

    def __init__(self, port: str) -> None:
        self._port = port
        self.profile: Profile | None = None
        self._settings: list[str] = []
        try:
            link = Link(port)
        except NotRunning:
            return
        with link:
            if is_pseudo_terminal(port) and _HOSTED_SERIAL_NUMBER in link.identity.split(","):
                raise UserError(
                    "A report needs MicroPython's REPL, which this simulated board lacks. "
                    "Simulate it with --runtime rp2040."
                )
            letters, mains_hz = link.fields("TEMP:TRAN:TC:TYPE?"), int(link.ask("SYST:LFR?"))
            self.profile = as_running(link.profile(), letters, mains_hz)
            self._settings = settings_of(link)

    @contextlib.contextmanager
    def repl(self) -> Iterator[Repl]:
        try:
            with raw_repl(self._port) as repl:
                yield repl
        finally:
            self._resume()

    def _resume(self) -> None:
        try:
            _restart(self._port)
            if self.profile:
                with Link(self._port) as link:
                    _put_back(link, self._settings)
        except UserError as error:
            lost = f"The board has not started again as it was. {error}"
            if self._settings:
                lost += " These were its settings:\n" + "\n".join(self._settings)
            raise UserError(lost) from error


def _restart(name: str) -> None:
    """Waits for no reading, since a board may be set to start silent, or not start at all."""
    with raw_repl(name):  # afresh, as Ctrl-C may have come in mid-job
        pass
    port = open_port(name, _REBOOT_S)
    try:
        port.write(_LEAVE_RAW_REPL + _SOFT_RESET)
        port.read_until(b"soft reboot\r\n")
    except OSError as error:
        raise UserError(f"Lost the board on {name}. Check its cable, and try again.") from error
    finally:
        close_port(port)


def _put_back(link: Link, settings: list[str]) -> None:
    """Saves nothing. Clearing the calibration would also end a warning that it has been lost."""
    saved = settings_of(link)
    if saved == settings:
        return
    link.tell("*RST")
    if any(line.startswith("CAL:") for line in saved):
        link.tell(f"CAL:CLE (@1:{len(link.channels)})")
    for line in settings:
        link.tell(line)
