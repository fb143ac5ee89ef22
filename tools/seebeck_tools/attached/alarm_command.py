"""Runs the command of `--on-alarm`, and never waits for it."""

import io
import os
import subprocess
import threading
import time
from collections.abc import Callable, Hashable, Mapping

_KEPT_BYTES = 400
_FAREWELL_S = 5


class _Run:
    """A thread drains its output, which must neither block it nor land among our own."""

    def __init__(self, command: str, details: Mapping[str, str]) -> None:
        self.process = subprocess.Popen(
            command,
            shell=True,
            env=os.environ | {name: text.replace("\0", "") for name, text in details.items()},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            bufsize=0,
            start_new_session=True,  # so Ctrl-C does not cut a message short
        )
        self._tail = b""
        self._reader = threading.Thread(target=self._drain, daemon=True)
        self._reader.start()

    def outcome(self) -> str | None:
        """Once it has ended. None if it went well, and said nothing."""
        self._reader.join(0.05)  # what it has left running may hold the pipe open
        text = self._tail.decode(errors="replace")
        said = " ".join("".join(c if c.isprintable() else " " for c in text).split())
        if code := self.process.returncode:
            return f"--on-alarm failed with exit code {code}{': ' if said else '.'}{said}"
        return f"--on-alarm said: {said}" if said else None

    def _drain(self) -> None:
        assert self.process.stdout
        with self.process.stdout as output:
            while data := output.read(io.DEFAULT_BUFFER_SIZE):
                self._tail = (self._tail + data)[-_KEPT_BYTES:]


class AlarmCommand:
    """One run at a time for each cause, so a loose wire cannot start thousands.

    If a cause comes again meanwhile, the command then runs once more, with the latest details.
    """

    def __init__(self, command: str, say: Callable[[str], None]) -> None:
        self._command = command
        self._say = say
        self._runs: dict[Hashable, _Run] = {}
        self._waiting: dict[Hashable, Mapping[str, str]] = {}

    def run(self, cause: Hashable, details: Mapping[str, str]) -> None:
        self._waiting[cause] = details
        self.poll()

    def poll(self) -> None:
        for cause, run in list(self._runs.items()):
            if run.process.poll() is not None:
                del self._runs[cause]
                if outcome := run.outcome():
                    self._say(outcome)
        for cause in [each for each in self._waiting if each not in self._runs]:
            try:
                self._runs[cause] = _Run(self._command, self._waiting.pop(cause))
            except (OSError, ValueError) as error:
                self._say(f"--on-alarm could not be started: {error}")

    def close(self) -> None:
        deadline_s = time.monotonic() + _FAREWELL_S
        while self._runs and time.monotonic() < deadline_s:
            time.sleep(0.05)
            self.poll()
        if self._runs:
            self._say("--on-alarm has not ended, and is left running.")
