"""Lets one `seebeck` command tell another that it has a port, and what for.

It leaves a note in the user's temporary folder, and holds that open. A note that nobody holds was
left by a crash. Notes only improve a message, so any failure to keep one is passed over.
"""

import contextlib
import getpass
import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import TextIO

import click

if sys.platform != "win32":
    import fcntl

_FAILURES = (OSError, ValueError, KeyError)
_MOST_NOTE_CHARACTERS = 8192


def leave_note(port: str) -> TextIO | None:
    context = click.get_current_context(silent=True)
    if context is None:  # someone's own program
        return None
    file = context.params.get("file") if context.info_name in ("log", "monitor") else None
    note = {"command": context.info_name, "log": file and os.path.abspath(file), "pid": os.getpid()}
    with contextlib.suppress(*_FAILURES), contextlib.ExitStack() as on_failure:
        held = on_failure.enter_context(_path_for(port).open("w", encoding="utf-8"))
        if sys.platform != "win32":
            fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
        json.dump(note, held)
        held.flush()
        on_failure.pop_all()
        return held
    return None


def withdraw(note: TextIO) -> None:
    with contextlib.suppress(OSError):
        note.close()
        os.unlink(note.name)


def holder_words(port: str) -> str | None:
    """Which command has the port, and what to run instead. None if it is none of ours."""
    with contextlib.suppress(*_FAILURES), (path := _path_for(port)).open(encoding="utf-8") as file:
        note = json.loads(file.read(_MOST_NOTE_CHARACTERS))
        if _is_held(path, file):
            return _words(note["command"], note["log"], note["pid"])
    return None


def _words(command: str, log: str | None, pid: int) -> str:
    holder = f"`seebeck {command}` (process {pid}) has it"
    if log:
        file = subprocess.list2cmdline([log]) if sys.platform == "win32" else shlex.quote(log)
        if command == "monitor":
            advice = "Stop that with Ctrl-C first: started again, it adds to the same file."
        else:
            advice = (
                "Stop that with Ctrl-C first. To watch and record at once, run "
                f"`seebeck monitor --log {file}`, which adds to the same file."
            )
        return f"{holder}, and is logging. {advice} `seebeck plot {file}` works meanwhile."
    if command == "monitor":
        return (
            f"{holder}. Stop that with Ctrl-C first. To watch and record at once, run "
            "`seebeck monitor --log FILE`."
        )
    return f"{holder}. Wait for that to end, or stop it with Ctrl-C."


def _is_held(path: Path, file: TextIO) -> bool:
    try:
        if sys.platform == "win32":
            file.close()
            path.unlink()  # which Windows refuses while the file is open
        else:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return True
    return False


def _path_for(port: str) -> Path:
    folder = Path(tempfile.gettempdir(), f"seebeck-ports-{getpass.getuser()}")
    folder.mkdir(0o700, exist_ok=True)
    if sys.platform != "win32" and folder.lstat().st_uid != os.getuid():
        raise PermissionError(f"{folder} is someone else's")
    device = port.upper() if sys.platform == "win32" else os.path.realpath(port)
    return folder / hashlib.sha256(os.fsencode(device)).hexdigest()[:16]
