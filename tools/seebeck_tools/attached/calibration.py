"""Takes a probe through known temperatures, and backs a board's settings up."""

import contextlib
import csv
import re
import statistics
import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path

from seebeck.instrument.store import MOST_FILE_BYTES, sealed, unsealed
from seebeck_tools.attached.link import Disconnected, Link
from seebeck_tools.errors import UserError
from seebeck_tools.files.drafts import draft_of
from seebeck_tools.files.textfile import read_text
from seebeck_tools.reference import units

_STEADY_CELSIUS = 0.1
_FEWEST_READINGS = 4


def reading_celsius(link: Link, channel: int) -> float:
    (celsius,) = link.celsius("READ?", [channel])
    _refuse_after_a_restart(link)
    if celsius is None:
        (status,) = link.fields("FETC:STAT?", [channel])
        raise UserError(f"Channel {channel} reads {status}. Run `seebeck doctor`.")
    return celsius


def steady_celsius(
    link: Link, channel: int, steady_s: float, patience_s: float, show: Callable[[float], None]
) -> float:
    """The mean, once the readings have stayed within 0.1 °C, or two of the ADC's steps."""
    profile = link.profile()
    step_microvolts = profile.chips[profile.channels[channel - 1].chip].step_microvolts
    curve = profile.curve(link.fields("TEMP:TRAN:TC:TYPE?", [channel])[0])
    window: deque[tuple[float, float]] = deque()
    deadline_s = time.monotonic() + patience_s
    while time.monotonic() < deadline_s:
        celsius = reading_celsius(link, channel)
        show(celsius)
        window.append((time.monotonic(), celsius))
        step = step_microvolts / curve.seebeck_microvolts_per_celsius(curve.within(celsius))
        while max(c for _, c in window) - min(c for _, c in window) > max(
            _STEADY_CELSIUS, 2.1 * step
        ):
            window.popleft()
        if len(window) >= _FEWEST_READINGS and window[-1][0] - window[0][0] >= steady_s:
            return statistics.fmean(c for _, c in window)
    raise UserError(
        f"The reading did not settle in {patience_s:g} s, so nothing is changed. "
        "Stir the bath, and keep the tip off its sides."
    )


def correct_probe(link: Link, channel: int, pairs: list[tuple[float, float]]) -> None:
    """Each pair is a measured and a true temperature, in °C."""
    numbers = ",".join(f"{celsius:.3f}CEL" for pair in pairs for celsius in pair)
    command = f"CAL:PROB {numbers},(@{channel})"
    try:
        link.tell(command)
    except Disconnected:
        raise
    except UserError as error:
        readings = ", ".join(
            " at ".join(units.temperature_words(celsius, link.unit, 2) for celsius in pair)
            for pair in pairs
        )
        # The board's limits are all differences, in °C.
        reason = re.sub(
            r"\b(\d+) C\b",
            lambda found: units.difference_words(int(found[1]), link.unit, 0),
            str(error).replace(command, "that"),
        )
        raise UserError(f"The probe read {readings}. {reason}") from error


@contextlib.contextmanager
def undone_on_failure(link: Link) -> Iterator[None]:
    """Puts the running settings and calibration back. What is saved has not been touched."""
    link.has_restarted()  # only those from here on count
    before = settings_of(link)
    try:
        yield
    except BaseException:
        with contextlib.suppress(UserError):
            link.resynchronise()
            link.tell("*CLS")  # or word of a watchdog's reset would pass for a refusal, half way
            _replace_settings(link, before)
        raise


def settings_of(link: Link) -> list[str]:
    return [line for line in next(csv.reader([link.ask("SYST:SETT?")])) if line]


def back_up(link: Link, path: Path) -> None:
    if path.exists():
        raise UserError(f"{path} exists, and may be your only backup. Choose another name.")
    with draft_of(path) as draft:
        draft.write_bytes(sealed(settings_of(link)))


def read_backup(path: Path) -> list[str]:
    lines = [line.strip() for line in read_text(path, MOST_FILE_BYTES).split("\n") if line.strip()]
    try:
        return unsealed("".join(f"{line}\n" for line in lines).encode())
    except ValueError as error:
        raise UserError(
            f"{path} {error}, or is no backup. Use one as --backup wrote it."
        ) from error


def restore(link: Link, lines: list[str]) -> None:
    with undone_on_failure(link):
        _replace_settings(link, lines)
        save(link, "SYST:SAVE FORCE")


def save(link: Link, command: str = "SYST:SAVE") -> None:
    _refuse_after_a_restart(link)
    link.tell(command)


def save_over_what_did_not_load(link: Link, may_set_aside: Callable[[], bool]) -> None:
    """Such as the correction for a curve that has since been edited. The board keeps a copy."""
    try:
        save(link)
    except UserError as error:
        if "SAVE FORCE" not in str(error) or not may_set_aside():
            raise
        save(link, "SYST:SAVE FORCE")


def _refuse_after_a_restart(link: Link) -> None:
    """A restart brings the saved correction back, and drops whatever was not yet saved."""
    if link.has_restarted():
        raise UserError(
            "The board restarted on the way, so nothing is changed. "
            "Check its cable and supply, and start again."
        )


def _replace_settings(link: Link, lines: list[str]) -> None:
    for line in ("*RST", f"CAL:CLE (@1:{len(link.channels)})", *lines):
        link.tell(line)
