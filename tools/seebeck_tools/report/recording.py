"""Makes a report through a board's raw REPL.

The report is built from chosen fields, and the board is sent no name that the user gave but a
curve's, which is then taken out everywhere. So not even an error's words can hold one.
"""

import contextlib
import hashlib
import json
import platform
from collections.abc import Iterator
from dataclasses import replace
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from mpremote.transport import TransportError, TransportExecError

from seebeck import __version__
from seebeck.chips.base import COLD
from seebeck_tools import paths
from seebeck_tools.deploy import compiler
from seebeck_tools.deploy.bundle import PACKAGE_FOLDER
from seebeck_tools.deploy.repl import Repl
from seebeck_tools.errors import UserError
from seebeck_tools.profiles import Profile
from seebeck_tools.profiles.profile import BOARD_FILE
from seebeck_tools.report.stored import Json

READINGS = 3
_RECORDER = Path(__file__).with_name("on_board") / "recorder.py"


def record(repl: Repl, origin: str, running: Profile | None = None) -> Json:
    """`running` is the profile with the types and mains filter that were in use, if known."""
    recording = _Recording(repl, origin)
    try:
        recording.make(running)
    except (TransportError, OSError):
        recording.report["failures"].append(f"{recording.stage}: the board stopped answering")
    text = json.dumps(recording.report)
    for number, name in enumerate(recording.curve_names, 1):
        text = text.replace(name, f"curve{number}")
    anonymous: Json = json.loads(text)
    return anonymous


class _Recording:
    def __init__(self, repl: Repl, origin: str) -> None:
        self._repl = repl
        self.stage = ""
        self.curve_names: list[str] = []
        self.report: Json = {
            "origin": origin,
            "versions": {"host": _host_versions(), "board": {}},
            "failures": [],
            "kernel": {},
            "processor": None,
            "buses": {},
            "chips": [],
        }

    def make(self, profile: Profile | None) -> None:
        with self._trying("Starting the recorder"):
            self._repl.exec(_RECORDER.read_text("utf-8"))
        if profile := profile or self._held_profile():
            self.curve_names = list(profile.curves)
            with self._trying("Raising the alarms"):
                rows = [row for row in profile.channels if row.alarm_pin is not None]
                self._repl.exec(f"raise_alarms({[(r.alarm_pin, r.alarm_level) for r in rows]})")
        self._board_versions()
        if profile:
            self._chips(profile)
        # Last, since wrong machine code may stop the processor.
        for letter in sorted({row.type for row in profile.channels}) if profile else "K":
            with self._trying(f"Checking the kernel on type {letter}"):
                self.report["kernel"][letter] = self._ask(f"check_kernel({letter!r})")

    @contextlib.contextmanager
    def _trying(self, stage: str) -> Iterator[None]:
        """What fails on the board is noted, and the rest goes on."""
        self.stage = stage
        try:
            yield
        except TransportExecError as error:
            last_line = error.error_output.strip().splitlines()[-1]
            self.report["failures"].append(f"{stage}: {last_line}")

    def _ask(self, expression: str) -> Json:
        return dict(sorted(self._repl.eval(expression).items()))  # MicroPython keeps no order

    def _held_profile(self) -> Profile | None:
        with self._trying("Reading the profile"):
            text = self._repl.eval(f"text_of({BOARD_FILE!r})")
            try:
                profile = Profile.from_board(json.loads(text))
                _anonymous_chips(profile)
            except (UserError, ValueError, LookupError, TypeError, AttributeError, ImportError):
                self.report["failures"].append(f"{self.stage}: it is damaged, or too new")
            else:
                return profile
        return None

    def _board_versions(self) -> None:
        board = self.report["versions"]["board"]
        with self._trying("Asking for the versions"):
            board |= self._ask("about()")
            mpy = board.pop("mpy")
            board["mpy_format"] = f"{mpy & 0xFF}.{mpy >> 8 & 3}"
            board["architecture"] = compiler.ARCHITECTURES.get(mpy >> 10 & 15)
            board["kernel_is_hosts_build"] = self._has_hosts_kernel(board["architecture"])
        with self._trying("Importing Seebeck"):
            board["seebeck"] = self._repl.eval("__import__('seebeck').__version__")

    def _has_hosts_kernel(self, architecture: str | None) -> bool | None:
        """A .mpy file does not say which compiler made it. None if there is nothing to compare."""
        if architecture:
            with contextlib.suppress(UserError, TransportExecError):
                ours = compiler.compile_file(paths.FIRMWARE_PACKAGE / "kernel.py", architecture)
                theirs: str = self._repl.eval(f"digest_of('{PACKAGE_FOLDER}/kernel.mpy')")
                return theirs == hashlib.sha256(ours).hexdigest()
        return None

    def _chips(self, profile: Profile) -> None:
        chips, buses = _anonymous_chips(profile), json.loads(profile.board_json())["buses"]
        self.report |= {"processor": profile.processor.name, "buses": buses}
        selects = [chip["cs"] for chip in chips.values() if "cs" in chip]
        with self._trying("Opening the buses"):
            self._repl.exec(f"recorder = Recorder({profile.processor.name!r}, {buses}, {selects})")
            for number, (name, chip) in enumerate(chips.items(), 1):
                with self._trying(f"Recording chip {number}"):
                    self._jobs(chip, _requests(profile, name))

    def _jobs(self, chip: Json, requests: list[tuple[int, str]]) -> None:
        self._repl.exec(f"recorder.use({chip})")
        jobs: list[Json] = []
        self.report["chips"].append(chip | {"jobs": jobs})
        for source, letter in READINGS * requests:
            job = self._ask(f"recorder.job({source}, {letter!r})")
            job["reading"] = dict(sorted(job["reading"].items()))
            jobs.append({"source": source, "type": letter, **dict(reversed(job.items()))})
            if job["reading"]["status"].startswith("raised"):  # the driver's state is now unknown
                return


def _anonymous_chips(profile: Profile) -> dict[str, Json]:
    """By their names, which are not to go further. Raises if an option is not the driver's own."""
    chips = {}
    for name, chip in profile.chips.items():
        chip.unwired_driver()
        wiring = {"bus": chip.bus, "cs": chip.cs, "address": chip.address}
        chips[name] = {
            "model": chip.model,
            **{key: value for key, value in wiring.items() if value is not None},
            "options": chip.options,
            "mains_hz": profile.settings.get("mains", 0),
        }
    return chips


def _requests(profile: Profile, name: str) -> list[tuple[int, str]]:
    """Each input that has a probe, and the chip's own temperature."""
    requests = [(row.input, row.type) for row in profile.channels if row.chip == name]
    letter = requests[0][1] if requests else "K"
    if profile.chips[name].unwired_driver().cold_ms:
        requests.append((COLD, letter))
    return requests or [(0, letter)]


def as_running(profile: Profile, letters: list[str], mains_hz: int) -> Profile:
    rows = zip(profile.channels, letters, strict=True)
    channels = tuple(replace(row, type=letter) for row, letter in rows)
    return replace(profile, channels=channels, settings=profile.settings | {"mains": mains_hz})


def _host_versions() -> Json:
    return {
        "seebeck": __version__,
        "compiler": _compiler_version(),
        "python": platform.python_version(),
        "system": platform.system(),
    }


def _compiler_version() -> str | None:
    try:
        return version("mpy-cross")
    except PackageNotFoundError:
        return None
