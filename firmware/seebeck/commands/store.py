"""Saved settings: a line with the format and a checksum, then the commands that restore them."""

import os
from binascii import crc32

from seebeck.commands.answers import plain
from seebeck.commands.calibrate import commands_for
from seebeck.commands.syntax import CommandError, short_form
from seebeck.commands.table import rows
from seebeck.commands.values import answer, parse
from seebeck.compat import const
from seebeck.configure import defaults_of, use_defaults
from seebeck.instrument import SETTINGS_PATH
from seebeck.reading import CALIBRATION_LOST

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Any

    from seebeck.commands.interpreter import Interpreter, Request
    from seebeck.instrument import Instrument

FORMAT = const(1)
MOST_FILE_BYTES = const(16_384)
_TITLE = "# seebeck settings "
_DRAFT_PATH = SETTINGS_PATH + ".new"


def sealed(lines: list[str]) -> bytes:
    body = "".join(line + "\n" for line in lines).encode()
    return ("%s%d %08x\n" % (_TITLE, FORMAT, crc32(body))).encode() + body


def unsealed(content: bytes) -> list[str]:
    """Raises ValueError, saying what is wrong with the file."""
    title, _, body = content.partition(b"\n")
    fields = title[len(_TITLE) :].split() if title.startswith(_TITLE.encode()) else []
    if fields and fields[0].isdigit() and int(fields[0]) > FORMAT:
        raise ValueError("is from a newer release")
    if fields != [b"%d" % FORMAT, b"%08x" % crc32(body)]:
        raise ValueError("is damaged")
    return body.decode().split("\n")[:-1]


def save(request: "Request") -> None:
    """The rename is atomic on littlefs, so a power cut leaves the old file or the new."""
    interpreter, words = request.interpreter, request.take(0, 1)
    is_forced = bool(words) and parse(words[0], ["choice"] + request.spec, "") == "FORC"
    if interpreter.must_keep_file and not is_forced:
        raise CommandError(-221, "the saved file did not load. SYST:SAVE FORCE sets it aside")
    try:
        if interpreter.must_keep_file and SETTINGS_PATH in os.listdir():
            _keep_a_copy()
        with open(_DRAFT_PATH, "wb") as file:
            file.write(sealed(_commands_for(request.instrument)))
        os.rename(_DRAFT_PATH, SETTINGS_PATH)
    except OSError as error:
        raise CommandError(-250, "nothing was saved (%s). Free some flash" % error)
    interpreter.must_keep_file = False
    for channel in request.instrument.channels:
        channel.warning_bits = 0


def recall(request: "Request") -> "Generator[None, None, None]":
    for word in request.take(0, 1):
        parse(word, ["choice", "0"], "")
    if SETTINGS_PATH not in os.listdir():
        raise CommandError(-256, "nothing has been saved")
    return load(request.interpreter)


def export(request: "Request") -> str:
    request.take(0, 0)
    return ",".join(answer(line, "text", "") for line in _commands_for(request.instrument) or [""])


def load(interpreter: "Interpreter") -> "Generator[None, None, None]":
    """Yields between lines. What cannot be loaded is reported, and its file is kept."""
    instrument, lines, failures = interpreter.instrument, [], []
    try:
        with open(SETTINGS_PATH, "rb") as file:
            lines = unsealed(file.read(MOST_FILE_BYTES))
    except (OSError, ValueError) as error:
        cause = str(error) if type(error) is ValueError else "cannot be read"
        failures.append((-313, "%s %s: no settings or calibration" % (SETTINGS_PATH, cause)))
    use_defaults(instrument)
    for channel in instrument.channels:
        channel.calibration = {}
    interpreter.is_recalling = True
    for line in lines:
        try:
            yield from interpreter.run(line, [], False)
        except CommandError as error:
            code = -313 if line.startswith("CAL") else -315
            failures.append((code, "cannot load %s: %s" % (line[:40], error.detail)))
        yield
    interpreter.is_recalling = False
    interpreter.must_keep_file = bool(failures)
    for code, detail in failures:
        instrument.report(code, detail)
    for channel in instrument.channels:
        channel.warning_bits = CALIBRATION_LOST * any(code == -313 for code, _ in failures)
    interpreter.apply()


def _keep_a_copy() -> None:
    """Not a rename: a power cut would then leave no file, and no word of the loss."""
    number = 1
    while "%s.%d" % (SETTINGS_PATH, number) in os.listdir():
        number += 1
    with open(SETTINGS_PATH, "rb") as old, open("%s.%d" % (SETTINGS_PATH, number), "wb") as copy:
        while chunk := old.read(512):
            copy.write(chunk)


def _commands_for(instrument: "Instrument") -> list[str]:
    """Only what differs from the profile, so that a change to the profile shows through."""
    lines = []
    channels = [(str(row.number), row.settings, defaults_of(row)) for row in instrument.channels]
    owners = {
        "settings.of_board": [("", instrument.settings, instrument.defaults)],
        "settings.of_channel": channels,
    }
    for row in rows():
        action = row[1].split()
        numbers: dict[str, list[str]] = {}  # channels that agree share a line
        for number, settings, defaults in owners.get(action[0], ()):
            if settings[action[1]] != defaults[action[1]]:
                numbers.setdefault(_parameter(settings[action[1]], action[2]), []).append(number)
        for value in sorted(numbers):
            where = ",".join(numbers[value])
            lines.append("%s %s%s" % (_shortest(row[0]), value, where and ",(@%s)" % where))
    return lines + [line for each in instrument.channels for line in commands_for(each)]


def _shortest(header: str) -> str:
    required = "".join(part.split("]")[-1] for part in header.split("["))
    return ":".join(short_form(keyword) for keyword in required.split(":"))


def _parameter(value: "Any", kind: str) -> str:
    if kind in ("text", "choice", "switch", "count"):
        return answer(value, kind, "C")
    return plain(value, kind, "C") + ("" if kind == "seconds" else "CEL")
