"""Finds the curve that a user means by a name or a path."""

import os
from pathlib import Path

from seebeck_tools.errors import UserError, suggest
from seebeck_tools.reference.curves import LEGS, MORE_TYPES, TYPES, Curve, thermocouple
from seebeck_tools.reference.legs import leg


def curve_named(name_or_path: str | os.PathLike[str]) -> Curve:
    """A shipped type or a single leg, in any letter case; or the curve in a file.

    A name wins over a file of that name. A file is read afresh at each call.
    """
    if isinstance(name_or_path, str) and name_or_path.strip().upper() in LEGS:
        return leg(name_or_path.strip().upper())
    return _type_or_file(name_or_path, Path(), TYPES + MORE_TYPES + LEGS)


def thermocouple_named(name_or_path: str, folder: Path = Path()) -> Curve:
    """Likewise, but never a single leg. A relative path starts from `folder`."""
    return _type_or_file(name_or_path, folder, TYPES + MORE_TYPES)


def _type_or_file(given: object, folder: Path, choices: tuple[str, ...]) -> Curve:
    if isinstance(given, str) and given.strip().upper() in map(str.upper, TYPES + MORE_TYPES):
        return thermocouple(given.strip())
    if isinstance(given, str | os.PathLike) and "\0" not in str(given):
        path = folder / os.path.expanduser(given)
        if given == "-" or _is_pipe_or_device(path):
            raise UserError(
                f"A curve is read more than once, so it cannot come from a pipe or a device, as "
                f"{given} is. Save it as a file, and give that file's path."
            )
        if not isinstance(given, str) or Path(given).suffix or os.path.isfile(path):
            from seebeck_tools.reference.curve_files import read_curve

            return read_curve(path)
    raise UserError(
        f"There is no thermocouple type {given!r}. {suggest(str(given), choices)} "
        "Or give the path of a curve file."
    )


def _is_pipe_or_device(path: Path) -> bool:
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
