"""Finds a board's serial port, and says why one will not open."""

import errno
import os
import re
import sys

import click
import serial
from serial.tools.list_ports import comports

from seebeck_tools.errors import UserError

BAUD = 115_200
# Raspberry Pi, Espressif, and the USB bridges on ESP32 boards: Silicon Labs, WCH and FTDI.
_BOARD_VENDORS = (0x2E8A, 0x303A, 0x10C4, 0x1A86, 0x0403)


def find_port(named: str | None) -> str:
    if named:
        return named
    on_usb = [port for port in sorted(comports()) if port.vid is not None]
    ports = [port for port in on_usb if port.vid in _BOARD_VENDORS] or on_usb
    if not ports:
        raise UserError(
            "No board found. Plug it in with a data cable, or name its --port; "
            "a blank Pico has no port until it has MicroPython (see flash --uf2)."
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


def open_port(name: str, timeout_s: float) -> serial.Serial:
    try:
        return serial.serial_for_url(name, BAUD, timeout=timeout_s, write_timeout=5, exclusive=True)
    except (OSError, ValueError) as error:
        raise UserError(_why_it_will_not_open(name, error)) from error


def _why_it_will_not_open(name: str, error: Exception) -> str:
    number = getattr(error, "errno", None)
    # On Windows pyserial keeps only the words, and a port in use is "access denied".
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return f"{name} is busy. Close Thonny, Artisan or any terminal that has it open."
    if number in (errno.EACCES, errno.EPERM):
        return (
            f"No permission to open {name}. Join its group (`sudo usermod -aG dialout $USER` "
            "on Debian or Ubuntu), then log in again."
        )
    if number == errno.ENOENT or "FileNotFoundError" in str(error):
        return f"There is no port {name}. Plug the board in, or leave out --port to search."
    return f"{name} will not open as a serial port ({error}). Check the name."
