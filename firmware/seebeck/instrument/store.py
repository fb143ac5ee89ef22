"""Saved settings: a line with the format and a checksum, then the commands that restore them."""

from binascii import crc32

import seebeck.instrument.files as files
from seebeck.compat import const
from seebeck.instrument.errors import CommandError
from seebeck.instrument.files import SETTINGS_PATH
from seebeck.instrument.restoring import commands_for
from seebeck.reading import CALIBRATION_LOST

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from seebeck.instrument.commands.interpreter import Steps
    from seebeck.instrument.connections.connection import Connection
    from seebeck.instrument.core import Instrument

FORMAT = const(1)
MOST_FILE_BYTES = const(16_384)
_TITLE = "# seebeck settings "
_SETS_A_TYPE = "TEMP:TRAN:TC:TYPE"
_CALIBRATION_LOST = const(-313)
_CONFIGURATION_LOST = const(-315)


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


class Store:
    def __init__(self, instrument: "Instrument") -> None:
        self._instrument = instrument
        self.must_keep_file = False  # it did not load, so it holds what the board does not
        self.has_changes = False  # since the last save or recall
        self.recalling_for: Connection | None = None

    def save(self) -> None:
        """Raises OSError, and then the old file stands."""
        if self.must_keep_file and files.exists(SETTINGS_PATH):
            files.keep_a_copy(SETTINGS_PATH)
        files.replace(SETTINGS_PATH, sealed(commands_for(self._instrument)))
        self.must_keep_file = self.has_changes = False
        for channel in self._instrument.channels:
            channel.warning_bits = 0

    def recall_now(self) -> None:
        self.recalling_for = None
        if files.exists(SETTINGS_PATH):
            for _ in self.recall(self._instrument.console):
                pass

    def recall(self, asker: "Connection") -> "Steps":
        """Yields between lines. What cannot be loaded is reported, and its file is kept."""
        instrument, lines, failures = self._instrument, [], []
        try:
            lines = unsealed(files.read(SETTINGS_PATH, MOST_FILE_BYTES))
        except (OSError, ValueError) as error:
            cause = str(error) if type(error) is ValueError else "cannot be read"
            detail = "%s %s: no settings or calibration" % (SETTINGS_PATH, cause)
            failures.append((_CALIBRATION_LOST, detail))
        is_calibration_lost = bool(failures)
        self.recalling_for = asker
        instrument.settings.reset()
        instrument.console.settings.reset()
        for channel in instrument.channels:
            channel.settings.reset()
            channel.corrections.reset()
        for line in lines:
            try:
                for _ in instrument.console.run_saved(line):  # at boot it would wait for ever
                    raise CommandError(_CONFIGURATION_LOST, "it is no setting")
            except CommandError as error:
                code = _CALIBRATION_LOST if line.startswith("CAL:") else _CONFIGURATION_LOST
                failures.append((code, "cannot load %s: %s" % (line[:40], error.detail)))
                # A channel that has lost its saved type or curve reads by the profile's.
                is_calibration_lost |= code == _CALIBRATION_LOST or line.startswith(_SETS_A_TYPE)
            yield
        self.recalling_for = None
        self.must_keep_file = bool(failures)
        self.has_changes = False
        for code, detail in failures:
            instrument.report(code, detail)
        for channel in instrument.channels:
            channel.warning_bits = CALIBRATION_LOST if is_calibration_lost else 0
        instrument.apply(instrument.channels)
