"""Finds a board's serial port, and says why one will not open."""

import contextlib
import errno
import os
import re
import sys
import time
from collections.abc import Callable
from typing import TextIO
from weakref import WeakKeyDictionary

import click
import serial
from serial.tools.list_ports import comports

from seebeck_tools.attached.port_holders import holder_words, leave_note, withdraw
from seebeck_tools.errors import UserError

BAUD = 115_200
# Raspberry Pi, Espressif, and the USB bridges on ESP32 boards: Silicon Labs, WCH and FTDI.
_BOARD_VENDORS = (0x2E8A, 0x303A, 0x10C4, 0x1A86, 0x0403)
_RETURN_S, _LOOK_EVERY_S = 20, 0.25
_notes = WeakKeyDictionary[serial.Serial, TextIO]()


def find_port(named: str | None) -> str:
    if named:
        return named
    on_usb = [port for port in sorted(comports()) if port.vid is not None]
    ports = [port for port in on_usb if port.vid in _BOARD_VENDORS] or on_usb
    if not ports:
        raise UserError(
            "No board found. Plug it in with a USB cable that carries data, or name its --port. "
            "A new Pico shows no port until it has MicroPython: see `seebeck flash --help`."
        )
    if len(ports) == 1:
        return str(ports[0].device)
    if not sys.stdin.isatty():
        devices = ", ".join(port.device for port in ports)
        raise UserError(f"Several boards are plugged in: {devices}. Choose one with --port.")
    for number, port in enumerate(ports, 1):
        click.echo(f"{number}  {port.device}  {port.description}", err=True)
    chosen = click.prompt("Which board", type=click.IntRange(1, len(ports)), err=True)
    return str(ports[chosen - 1].device)


def is_pseudo_terminal(name: str) -> bool:
    """By the names that Linux and macOS give them."""
    return bool(re.fullmatch(r"/dev/(pts/\d+|ttys\d{3,})", os.path.realpath(name)))


def usb_serial_number(name: str) -> str | None:
    return next((port.serial_number for port in comports() if port.device == name), None)


def port_with(serial_number: str | None) -> str | None:
    """None too if several share it, as some USB bridges do."""
    ports = [port.device for port in comports() if port.serial_number == serial_number]
    return ports[0] if serial_number and len(ports) == 1 else None


def port_tracker(name: str) -> Callable[[], str]:
    """Call this before a board restarts as another USB device, and the result after it has.

    An ESP32-S3 on its own USB has one product ID and serial number in its boot ROM, and others
    under MicroPython. So it is known only as the port that came when its own went.
    """
    before = _usb_ports()
    own = {device for device in before if _is_same_port(device, name)}

    def find_again() -> str:
        for _ in range(round(_RETURN_S / _LOOK_EVERY_S)):
            if len(candidates := _usb_ports() - (before - own)) == 1 or candidates & own:
                return min(candidates & own or candidates)
            time.sleep(_LOOK_EVERY_S)
        raise UserError(
            f"MicroPython is installed, but the board has not come back on {name}, nor on one new "
            "port. Press its reset button, and flash again without --image."
        )

    return find_again if own else lambda: name


def open_port(name: str, timeout_s: float) -> serial.Serial:
    """An ESP32 board resets whenever RTS is on and DTR is off, however briefly."""
    try:
        port = serial.serial_for_url(
            name, BAUD, timeout=timeout_s, write_timeout=5, exclusive=True, do_not_open=True
        )
        # Other systems raise both lines at once. A Windows driver may raise RTS first.
        is_by_hand = sys.platform == "win32"
        port.dtr = port.rts = not is_by_hand
        port.open()
        if is_by_hand:
            port.dtr = True
            port.rts = True
    except (OSError, ValueError) as error:
        raise UserError(_why_it_will_not_open(name, error)) from error
    if note := leave_note(name):
        _notes[port] = note
    return port


def close_port(port: serial.Serial) -> None:
    """Left to itself, Windows drops DTR first."""
    if note := _notes.pop(port, None):
        withdraw(note)
    with contextlib.suppress(OSError):  # the board has gone, or the port has no such lines
        port.rts = False
        port.dtr = False
    port.close()


def _usb_ports() -> set[str]:
    return {port.device for port in comports() if port.vid is not None}


def _is_same_port(one: str, other: str) -> bool:
    """Through a link such as /dev/serial/by-id has, and in any case on Windows."""
    return os.path.realpath(one).lower() == os.path.realpath(other).lower()


def _why_it_will_not_open(name: str, error: Exception) -> str:
    number = getattr(error, "errno", None)
    # On Windows pyserial keeps only the words, and a port in use is "access denied".
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        if holder := holder_words(name):
            return f"{name} is busy: {holder}"
        return f"{name} is busy. Close Thonny, Artisan or any terminal that has it open."
    if number in (errno.EACCES, errno.EPERM):
        return (
            f"No permission to open {name}. Join its group (`sudo usermod -aG dialout $USER` "
            "on Debian or Ubuntu), then log in again."
        )
    if number == errno.ENOENT or "FileNotFoundError" in str(error):
        return f"There is no port {name}. Plug the board in, or leave out --port to search."
    return f"{name} will not open as a serial port ({error}). Check the name."
