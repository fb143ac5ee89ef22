"""A conversation with a running board, in SCPI."""

import contextlib
import csv
import json
import time
from collections.abc import Iterable
from typing import Self

from seebeck_tools.attached.serial_ports import (
    close_port,
    find_port,
    is_pseudo_terminal,
    open_port,
    port_with,
    usb_serial_number,
)
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile
from seebeck_tools.reference import units

_POLL_S = 0.1
_GREETINGS = 8  # a second apart: opening the port resets some ESP32 boards
_EMULATOR_GREETING_S = 180  # it may still be booting, at a fiftieth of real speed
_ANSWER_S = 20
_RETRY_S = 0.5
_MOST_LINE_BYTES = 65_536
_NOT_A_READING = 9e37
_OUT_OF_RANGE = -222
_POWER_ON_EVENT = 128  # IEEE 488.2's bit


class Disconnected(UserError):
    """The board has gone, or has restarted."""


class NotRunning(Disconnected):
    """The port is there, but the firmware does not answer on it."""


class Link:
    """Stops the board's stream, and sets the clock of its log, if it keeps one.

    When it is closed the stream starts again, unless the board is set to start silent.
    """

    def __init__(self, port: str | None) -> None:
        self.port = find_port(port)
        self._serial = open_port(self.port, _POLL_S)
        self.usb_serial_number = usb_serial_number(self.port)
        self._received = b""
        try:
            began_s = time.monotonic()
            self.identity = self.resynchronise()
            # A board that is slow to greet, as an emulated one is, will be slow at everything.
            self.extra_patience_s = 3 * (time.monotonic() - began_s)
            self.unit, count = self.ask("UNIT:TEMP?;:SYST:CHAN?").split(";")
            self.channels = range(1, int(count) + 1)
            self.earlier_errors = list(iter(self.next_error, None))
            self._farewell = "STR OFF" if self._starts_silent() else "STR ON"
            self.has_log = self._keeps_a_log()
            if self.has_log:
                self._set_clock()
        except BaseException:
            close_port(self._serial)
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._serial.is_open:
            with contextlib.suppress(Disconnected):
                self.send(self._farewell)
        close_port(self._serial)

    def send(self, line: str) -> None:
        try:
            self._serial.write(line.encode() + b"\n")
        except OSError as error:
            raise self.lost() from error

    def receive(self, patience_s: float) -> str | None:
        deadline_s = time.monotonic() + patience_s
        while b"\n" not in self._received:
            if time.monotonic() > deadline_s:
                return None
            try:
                self._received += self._serial.read(max(1, self._serial.in_waiting))
            except OSError as error:
                raise self.lost() from error
            self._received = self._received[-_MOST_LINE_BYTES:]
        line, _, self._received = self._received.partition(b"\n")
        return line.decode(errors="replace").rstrip("\r")

    def ask(self, query: str) -> str:
        """The marker at the end tells the answer from anything else that the board has sent."""
        self.send(f"{query};:SYST:VERS?")
        deadline_s = time.monotonic() + _ANSWER_S + self.extra_patience_s
        while (line := self.receive(deadline_s - time.monotonic())) is not None:
            if line.endswith(";1999.0"):
                return line.removesuffix(";1999.0")
        raise self.lost()

    def tell(self, command: str) -> None:
        self.send(command)
        if error := self.next_error():
            raise UserError(f"The board refused {command}: {error[1]}.")

    def fields(self, query: str, channels: Iterable[int] | None = None) -> list[str]:
        return next(csv.reader([self.ask(f"{query} {self._listed(channels)}")]))

    def numbers(self, query: str, channels: Iterable[int] | None = None) -> list[float | None]:
        return list(map(_number, self.fields(query, channels)))

    def celsius(
        self, query: str, channels: Iterable[int] | None = None, is_difference: bool = False
    ) -> list[float | None]:
        """Asks for the units in the same line, so that no reset can come between the two."""
        listed = self._listed(channels)
        answers = self.ask(f"{query} {listed};:UNIT:TEMP? {listed}").split(";")
        fields, letters = (answer.split(",") for answer in answers)
        if len(letters) == 1:  # release 1.0 has one unit for every channel
            letters *= len(fields)
        return [
            _in_celsius(_number(field), unit, is_difference)
            for field, unit in zip(fields, letters, strict=True)
        ]

    def has_restarted(self) -> bool:
        """Since this was last asked. A USB bridge keeps the port open through a reset."""
        return bool(int(self.ask("*ESR?")) & _POWER_ON_EVENT)

    def stream_json(self) -> None:
        """Until the link is closed."""
        self._farewell = f"STR:FORM {self.ask('STR:FORM?')};:{self._farewell}"
        self.send("STR:FORM JSONL;:STR ON")

    def profile(self) -> Profile:
        return Profile.from_board(json.loads(self.ask("SYST:BOAR?")))

    def _starts_silent(self) -> bool:
        self.send("STR:AUTO?")  # release 1.0 lacks it, and would leave `ask` waiting
        return not self.next_error() and self.ask("STR:AUTO?") == "0"

    def _keeps_a_log(self) -> bool:
        """Trying one of its commands would make a board without it load a bench meter's."""
        match json.loads(self.ask("SYST:BOAR?")):
            case {"outputs": {"log": _}}:
                return True
        return False

    def _set_clock(self) -> None:
        self.send(f"LOG:CLOC {time.time():.3f}")
        for code, words in iter(self.next_error, None):
            if code == _OUT_OF_RANGE:
                words = "this computer's date is wrong, so the board's clock is not set"
            self.earlier_errors.append((code, words))

    def _listed(self, channels: Iterable[int] | None) -> str:
        return f"(@{','.join(map(str, channels or self.channels))})"

    def next_error(self) -> tuple[int, str] | None:
        code, _, text = self.ask("SYST:ERR?").partition(",")
        return (int(code), text.strip('"').replace(";", ": ", 1)) if int(code) else None

    def resynchronise(self) -> str:
        """Lets whatever was on its way go by. Returns the board's identity."""
        last_wait_s = _EMULATOR_GREETING_S if is_pseudo_terminal(self.port) else 1
        for wait_s in [1] * (_GREETINGS - 1) + [last_wait_s]:
            self.send("\r\n*IDN?\r")  # MicroPython 1.24's prompt heeds only CR
            deadline_s = time.monotonic() + wait_s
            while (line := self.receive(deadline_s - time.monotonic())) is not None:
                if line.startswith("Seebeck,"):
                    return line
                if line.startswith(">>>"):
                    raise NotRunning(
                        f"The board on {self.port} is at MicroPython's prompt. "
                        "Reset it, or run `seebeck flash`."
                    )
        raise NotRunning(
            f"No Seebeck answers on {self.port}. Check --port, or run `seebeck flash`."
        )

    def lost(self) -> Disconnected:
        return Disconnected(f"Lost the board on {self.port}. Check its cable, and try again.")


def _number(field: str) -> float | None:
    return value if abs(value := float(field)) < _NOT_A_READING else None


def _in_celsius(value: float | None, unit: str, is_difference: bool) -> float | None:
    if value is None:
        return None
    zero = units.to_celsius(0.0, unit) if is_difference else 0.0
    return float(units.to_celsius(value, unit) - zero)


def reconnect(lost: Link) -> Link | None:
    """One try at the same board, which may have come back under another name."""
    time.sleep(_RETRY_S)
    with contextlib.suppress(UserError):
        link = Link(port_with(lost.usb_serial_number) or lost.port)
        if link.identity.split(",")[2] == lost.identity.split(",")[2]:
            return link
        link.__exit__()
    return None
